"""Offers the scorers' labels of a recording to the viewer, for their events."""

from collections.abc import Iterator
from functools import partial
from uuid import UUID

from analysis.labels import SIX_PATTERNS
from analysis.tracks import Track
from webapp.accounts.models import User
from webapp.recordings.models import Recording
from webapp.results.track_choices import TrackChoice
from webapp.scoring import access
from webapp.scoring.models import Assignment, Epoch, Scorer
from webapp.scoring.timeline import Timeline


def in_patterns(timeline: Timeline, recording_id: UUID, track: Track) -> Track:
    """From the round's timeline and scheme to the recording's time and the six patterns."""
    own = timeline.to_recording(recording_id, timeline.scheme.flattened(track))
    return own.relabelled(timeline.scheme.mapping_onto(SIX_PATTERNS))


def _labels(user: User, scorer: Scorer, recording_id: UUID) -> Track:
    timeline = Timeline(access.get_unblinded_round(user, scorer.round_id), recording=recording_id)
    return in_patterns(timeline, recording_id, timeline.scorers.get(scorer.alias, Track.of([])))


def scorers_tracks(user: User, recording: Recording) -> Iterator[TrackChoice]:
    finished = Assignment.objects.filter(done=True, epoch__recording=recording, epoch__kind=Epoch.Kind.SAMPLE)
    scorers = Scorer.objects.filter(id__in=finished.values("scorer"), round__in=access.unblinded_rounds(user))
    for scorer in scorers.select_related("round").order_by("round__created_at", "number"):
        title = f"{scorer.alias} in {scorer.round.name}"
        yield TrackChoice(str(scorer.id), title, partial(_labels, user, scorer, recording.id))
