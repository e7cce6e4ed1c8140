"""The models that a study has fitted for its methods, and which of them new analyses use."""

from collections.abc import Iterable, Mapping
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Max

from analysis.methods.clusters import population_model
from analysis.methods.registry import method_named
from webapp.recordings.models import Recording
from webapp.recordings.shared_files import subjects_with_a_shared_file
from webapp.results.models import Run, StudyModel
from webapp.studies.models import Study


def models_in_use(study: Study) -> dict[str, StudyModel]:
    return {stored.method: stored for stored in study.method_models.filter(in_use=True)}


@transaction.atomic
def add_model(
    study: Study, method: str, model: Mapping[str, Any], *, recording_ids: Iterable[UUID], source: Mapping[str, Any]
) -> StudyModel:
    """Stores the method's next version, not yet in use."""
    method_named(method).values(model=model)
    Study.objects.select_for_update().get(id=study.id)
    last = study.method_models.filter(method=method).aggregate(last=Max("version"))["last"] or 0
    ids = list(recording_ids)
    # The subjects are kept too, since a recording may be erased while its subject's others stay.
    subjects = Recording.objects.filter(id__in=ids).values_list("subject", flat=True)
    return study.method_models.create(
        method=method,
        version=last + 1,
        model=dict(model),
        recording_ids=sorted(map(str, ids)),
        source={**source, "subject_ids": sorted(set(map(str, subjects)))},
    )


def fitted_itself(run: Run) -> bool:
    """A method whose fit to the recording fails falls back on the population's model."""
    return bool(run.parameters.get("fit_to") == "recording" and run.model != population_model(run.method))


def fitted_subjects(stored: StudyModel) -> set[UUID]:
    """Those whose recordings are not independent of what the model was fitted to."""
    subjects = {UUID(one) for one in stored.source.get("subject_ids", [])}
    subjects.update(Recording.objects.filter(id__in=stored.recording_ids).values_list("subject", flat=True))
    shared = subjects_with_a_shared_file(stored.study_id)
    return subjects.union(*(shared.get(one, ()) for one in subjects))


@transaction.atomic
def use_model(study: Study, method: str, stored: StudyModel | None) -> None:
    """From now on, analyses use this model; with None, the method's defaults. Earlier runs are not touched."""
    Study.objects.select_for_update().get(id=study.id)
    of_method = study.method_models.filter(method=method)
    of_method.update(in_use=False)
    if stored:
        of_method.filter(id=stored.id).update(in_use=True)
