"""The methods' tracks on a round's timeline."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet

from analysis.agreement.timeline import combine
from analysis.methods.registry import METHODS
from analysis.tracks import Track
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


def method_tracks(timeline: Timeline) -> Iterator[MethodTrack]:
    """One method at a time, in the registry's order."""
    for method in METHODS:
        parts, versions, fitted = [], set(), 0
        for run in current_runs_of(timeline.round).filter(method=method).iterator(50):
            if run.recording_id in timeline.slots_of:
                parts.append(timeline.from_recording(run.recording_id, run.track))
                versions.add(run.software_version)
        if parts:
            yield MethodTrack(method, combine(parts), len(parts), fitted, sorted(versions))
