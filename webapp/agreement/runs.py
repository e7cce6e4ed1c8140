"""The methods' tracks on a round's timeline."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet

from analysis.agreement.timeline import combine
from analysis.methods.registry import METHODS
from analysis.tracks import Track
from webapp.results.models import Run, StudyModel
from webapp.results.study_models import fitted_itself, fitted_subjects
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


def method_tracks(timeline: Timeline) -> Iterator[MethodTrack]:
    """One method at a time, in the registry's order."""
    used = StudyModel.objects.filter(id__in=current_runs_of(timeline.round).values("study_model"))
    subjects = {stored.id: fitted_subjects(stored) for stored in used}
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
                    fitted += fitted_itself(run)
        if parts:
            yield MethodTrack(method, combine(parts), len(parts), fitted, sorted(versions))
