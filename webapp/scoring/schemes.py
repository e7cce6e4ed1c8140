"""The schemes that a study can score with: the built-in ones, and its own."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.labels import NO_DATA
from analysis.schemes import SCHEMES, Label, Scheme
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.scoring.models import StudyScheme
from webapp.studies.models import Study


def schemes_of(study: Study) -> dict[str, Scheme]:
    return SCHEMES | {str(own.id): own.label_scheme for own in study.schemes.all()}


def scheme_named(study: Study, scheme_id: str) -> Scheme:
    schemes = schemes_of(study)
    if scheme_id not in schemes:
        raise InputError(f"There is no scheme {scheme_id!r}. Choose one of {', '.join(schemes)}.")
    return schemes[scheme_id]


@transaction.atomic
def define_scheme(user: User, study: Study, *, name: str, labels: Sequence[Mapping[str, Any]]) -> StudyScheme:
    for field in ("name", "key"):
        values = [label[field].casefold() for label in labels]
        if repeated := [value for value in values if values.count(value) > 1]:
            raise InputError(f"Two labels have the {field} {repeated[0]!r}. Give each its own.")
    if any(label["name"] == NO_DATA for label in labels):
        raise InputError(f"{NO_DATA!r} marks gaps in a recording. Give the label another name.")
    if any("@@" in label["name"] for label in labels):
        raise InputError("In an EDF+ file, text after '@@' names a channel. Leave that out of the label's name.")
    identifier = uuid.uuid4()
    scheme = Scheme(str(identifier), name, tuple(Label(**label) for label in labels))
    defined = StudyScheme.objects.create(id=identifier, study=study, name=name, scheme_definition=asdict(scheme))
    audit.record(user, "created", defined, study_id=study.id)
    return defined
