"""The methods' tracks on a round's timeline."""

from collections.abc import Iterator
from dataclasses import dataclass
from uuid import UUID

from django.db.models import QuerySet

from analysis.agreement.timeline import combine
from analysis.methods.registry import METHODS
from analysis.tracks import Track
from webapp.recordings.models import Recording
from webapp.results.models import Run
from webapp.scoring.models import Round
from webapp.scoring.timeline import Timeline


@dataclass(frozen=True)
class MethodTrack:
    method: str
    track: Track
    recordings: int
    fitted_to: int
    """How many of those recordings belong to a subject that the method's model was fitted to."""
    versions: list[str]


def current_runs_of(scored: Round) -> QuerySet[Run]:
    return Run.objects.filter(recording__in=scored.epochs.values("recording"), current=True)


def _fitted_subjects(scored: Round) -> dict[UUID, set[UUID]]:
    """For each of the study's models. A subject's other recordings are not independent of those that were used."""
    rows = Recording.objects.filter(subject__site__study=scored.study_id).values_list("id", "subject")
    subject_of = {str(recording): subject for recording, subject in rows}
    models = scored.study.method_models.values_list("id", "recording_ids")
    return {model: {subject_of[one] for one in ids if one in subject_of} for model, ids in models}


def method_tracks(timeline: Timeline) -> Iterator[MethodTrack]:
    """One method at a time, in the registry's order."""
    subjects = _fitted_subjects(timeline.round)
    for method in METHODS:
        parts, versions, fitted = [], set(), 0
        for run in current_runs_of(timeline.round).filter(method=method).iterator(50):
            if run.recording_id in timeline.slots_of:
                parts.append(timeline.from_recording(run.recording_id, run.track))
                versions.add(run.software_version)
                if run.study_model_id:
                    fitted += (
                        timeline.slots[timeline.slots_of[run.recording_id][0]].subject_id
                        in subjects[run.study_model_id]
                    )
                else:
                    fitted += run.parameters.get("fit_to") == "recording"
        if parts:
            yield MethodTrack(method, combine(parts), len(parts), fitted, sorted(versions))
