"""Agreement on one label, in schemes that allow several at once."""

from collections.abc import Sequence

import numpy as np

from analysis.agreement.ratings import Ratings, align
from analysis.arrays import Ints
from analysis.tracks import UNSCORED, Track


def presence_ratings(tracks: Sequence[Track], label: str, *, unit_edges_ms: Ints) -> Ratings:
    """`present` where a rater gave the label, and `absent` where they gave only others."""
    covered = [track.relabelled(dict.fromkeys(track.labels, "absent")).joined() for track in tracks]
    given = [track.relabelled(dict.fromkeys(track.labels) | {label: "present"}).joined() for track in tracks]
    both = align([*covered, *given], unit_edges_ms=unit_edges_ms, labels=("absent", "present"))
    anything, this = both.codes[: len(tracks)], both.codes[len(tracks) :]
    return both.with_codes(np.where(this != UNSCORED, this, anything))
