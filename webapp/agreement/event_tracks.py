"""Offers each round's consensus on a recording to the viewer, for its events."""

from collections.abc import Iterator
from functools import partial
from uuid import UUID

from analysis.tracks import Track
from webapp.accounts.models import User
from webapp.agreement.consensus import consensus_track
from webapp.agreement.options import CONSENSUS
from webapp.recordings.models import Recording
from webapp.results.track_choices import TrackChoice
from webapp.scoring import access
from webapp.scoring.event_tracks import in_patterns
from webapp.scoring.models import Epoch
from webapp.scoring.timeline import Timeline


def _labels(user: User, round_id: UUID, kind: str, recording_id: UUID) -> Track:
    timeline = Timeline(access.get_unblinded_round(user, round_id))
    return in_patterns(timeline, recording_id, consensus_track(timeline, kind))


def consensus_tracks(user: User, recording: Recording) -> Iterator[TrackChoice]:
    scored = recording.epochs.filter(kind=Epoch.Kind.SAMPLE, assignments__done=True).values("round")
    for one in access.unblinded_rounds(user).filter(id__in=scored):
        for kind, title in CONSENSUS.items():
            yield TrackChoice(
                f"{one.id}-{kind}", f"{title} in {one.name}", partial(_labels, user, one.id, kind, recording.id)
            )
