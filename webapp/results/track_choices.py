"""The tracks whose events a person may ask for: the methods', the imported ones, and those that later apps add."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from analysis.errors import InputError
from analysis.labels import APNEA, PAUSE
from analysis.methods.registry import METHODS
from analysis.tracks import Track
from webapp.accounts.models import User
from webapp.recordings.models import Recording
from webapp.results import access
from webapp.results.models import Run


@dataclass(frozen=True)
class TrackChoice:
    id: str
    title: str
    load: Callable[[], Track]
    """On the recording's timeline, in the six patterns or coarser, with one label at a time."""


TRACK_SOURCES: list[Callable[[User, Recording], Iterable[TrackChoice]]] = []
"""Each lists what this person may see of its own. It is asked only of recordings to which they are not blind."""


def run_titles(recording: Recording) -> list[tuple[Run, str]]:
    """The current runs, each followed by its method's reruns."""
    again, titled = access.reruns(recording), []
    for run in access.current_runs(recording):
        titled.append((run, run.method))
        titled += [(one, f"{one.method} #{n}") for n, one in enumerate(again, 1) if one.method == run.method]
    return titled


def track_choices(user: User, recording: Recording) -> list[TrackChoice]:
    """The default run comes first. `recording` must come from `get_unblinded_recording`."""
    runs = [(run, title) for run, title in run_titles(recording) if {PAUSE, APNEA} & set(METHODS[run.method].labels)]
    imported = [(one, f"{one.rater} (imported)") for one in recording.rater_tracks.defer("packed_track")]
    own = [TrackChoice(str(row.id), title, partial(getattr, row, "track")) for row, title in (*runs, *imported)]
    return [*own, *(choice for source in TRACK_SOURCES for choice in source(user, recording))]


def chosen_track(user: User, recording: Recording, choice_id: str | None) -> Track:
    for choice in track_choices(user, recording):
        if choice_id in (None, choice.id):
            return choice.load()
    raise InputError("The recording has no such track. Choose one from its event-tracks.")
