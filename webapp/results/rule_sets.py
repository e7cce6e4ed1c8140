"""The rule sets for events that a study can choose from, and the one that it uses."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.events.rules import RULE_SETS, RuleSet, default_rules
from analysis.profiles import profile_named
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.jobs.services import enqueue
from webapp.results.models import StudyRules
from webapp.studies.models import Study

EVENTS_JOB = "results.events"


def _profile_rules(study: Study) -> RuleSet:
    return default_rules(profile_named(study.profile))


def rule_sets(study: Study) -> dict[str, RuleSet]:
    """The built-in ones, then the study's own."""
    own = {row.name: _profile_rules(study).edited(row.name, row.values) for row in study.rule_sets.all()}
    return RULE_SETS | own


def rule_set_of(study: Study, name: str) -> RuleSet:
    if name not in (known := rule_sets(study)):
        raise InputError(f"The study has no rule set {name!r}. Choose from {', '.join(known)}.")
    return known[name]


def rules_in_use(study: Study) -> RuleSet:
    row = study.rule_sets.filter(in_use=True).first()
    return _profile_rules(study).edited(row.name, row.values) if row else _profile_rules(study)


@transaction.atomic
def save_rule_set(user: User, study: Study, *, name: str, changes: Mapping[str, Any]) -> RuleSet:
    """Makes a rule set of the study's own, or edits it. If it is in use, the study's events are found again."""
    if name in RULE_SETS:
        raise InputError(f"The rule set {name!r} is built in. Save your changes under a name of their own.")
    Study.objects.select_for_update().get(id=study.id)
    rules = rule_sets(study).get(name, _profile_rules(study)).edited(name, changes)
    row, made = StudyRules.objects.update_or_create(study=study, name=name, defaults={"values": dict(rules.values)})
    audit.record(user, "created" if made else "changed", row, study_id=study.id)
    if row.in_use:
        enqueue(EVENTS_JOB, study.id)
    return rules


@transaction.atomic
def use_rule_set(user: User, study: Study, *, name: str) -> RuleSet:
    """The study's stored events follow, by a job."""
    Study.objects.select_for_update().get(id=study.id)
    rules = rule_set_of(study, name)
    study.rule_sets.update(in_use=False)
    chosen = {"values": dict(rules.values), "in_use": True}
    row, _ = StudyRules.objects.update_or_create(study=study, name=name, defaults=chosen)
    audit.record(user, "changed", row, study_id=study.id, detail="put in use")
    enqueue(EVENTS_JOB, study.id)
    return rules
