"""Named rule sets. There is no agreed definition of an infant's apnea, so a study's clinician should confirm them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from analysis.errors import InputError
from analysis.parameters import Parameter, checked_values
from analysis.profiles import Profile

PARAMETERS = (
    Parameter("central_s", "Central apnea: a pause of (s)", 20.0, low=2, high=120),
    Parameter("short_breaths", "… or of so many breaths, with a desaturation or bradycardia (0: off)", 2.0, high=20),
    Parameter("post_sigh_s", "Post-sigh apnea: a pause after a sigh of (s)", 10.0, low=1, high=120),
    Parameter("after_sigh_breaths", "… that starts within so many breaths", 2.0, high=10),
    Parameter(
        "obstructed_breaths", "Obstructive apnea: asynchrony next to a pause of so many breaths (0: off)", 2.0, high=20
    ),
    Parameter("obstructed_s", "… the two together lasting (s)", 0.0, high=120),
    Parameter("paradox_s", "… or paradox sustained for (s; 0: off)", 10.0, high=120),
    Parameter("paradox_needs", "… which must come with", "desaturation", choices=("desaturation", "nothing")),
    Parameter("longest_paradox_s", "Paradox is a way of breathing, not an event, beyond (s)", 120.0, low=10, high=3600),
    Parameter("periodic_pauses", "Periodic breathing: so many pauses (0: off)", 3.0, high=20),
    Parameter("periodic_pause_s", "… each over (s)", 3.0, low=1, high=60),
    Parameter("periodic_apart_s", "… at most so far apart (s)", 20.0, low=1, high=120),
    Parameter("desaturation_fall", "Desaturation: a fall of (points)", 3.0, low=1, high=30),
    Parameter("response_s", "It belongs to an apnea if it starts at most so long after (s)", 20.0, high=90),
    Parameter("deep_bradycardia_bpm", "Bradycardia: a pulse under (a minute; 0: off)", 50.0, high=200),
    Parameter("deep_bradycardia_s", "… for (s)", 5.0, low=1, high=120),
    Parameter("bradycardia_bpm", "… or under (a minute; 0: off)", 60.0, high=200),
    Parameter("bradycardia_s", "… for (s)", 15.0, low=1, high=120),
)
"""The defaults are the infant's."""


@dataclass(frozen=True)
class RuleSet:
    name: str
    values: Mapping[str, Any]
    """One for each of `PARAMETERS`."""

    def edited(self, name: str, changes: Mapping[str, Any]) -> "RuleSet":
        return RuleSet(name, {**self.values, **checked_values(PARAMETERS, changes, owner="A rule set")})


_INFANT = RuleSet("infant", {parameter.name: parameter.default for parameter in PARAMETERS})
_CHILD = _INFANT.edited("child", {"deep_bradycardia_bpm": 0, "bradycardia_bpm": 0})
_ADULT = _CHILD.edited(
    "adult", {"central_s": 10, "short_breaths": 0, "obstructed_s": 10, "paradox_needs": "nothing", "periodic_pauses": 0}
)
RULE_SETS = {
    rules.name: rules
    for rules in (
        _INFANT,
        _INFANT.edited("infant-15s", {"central_s": 15}),
        _INFANT.edited("infant-thesis", {"desaturation_fall": 5, "paradox_s": 0}),
        _CHILD,
        _ADULT,
    )
}


def default_rules(profile: Profile) -> RuleSet:
    return RULE_SETS.get(profile.id, _INFANT)


def rule_set_named(name: str) -> RuleSet:
    if name not in RULE_SETS:
        raise InputError(f"There is no rule set {name!r}. Choose from {', '.join(RULE_SETS)}.")
    return RULE_SETS[name]
