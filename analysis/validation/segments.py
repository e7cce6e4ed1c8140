"""The thesis's figures that count segments, not samples (section 5.4)."""

import numpy as np

from analysis.agreement.timeline import excerpts
from analysis.arrays import Ints
from analysis.labels import ASYNCHRONOUS, PAUSE
from analysis.tracks import Track

LENGTH_EDGES_S = (0, 1, 2, 3, 4, 5, 7.5, 10, 15, 20, 30, 60)
"""The last bin has no end."""


def only(track: Track, label: str) -> Track:
    return track.relabelled(dict.fromkeys(track.labels) | {label: label}).joined()


def detected_segments(scored: Track, found: Track) -> tuple[int, int]:
    """How many of the `scored` segments hold one unbroken `found` stretch at least half as long; and their number."""
    # Each segment is moved a millisecond further than the last, so that neighbours cannot touch.
    starts_ms = scored.onsets_ms + np.arange(len(scored))
    inside = excerpts(found, starts_ms=scored.onsets_ms, ends_ms=scored.ends_ms, moved_to_ms=starts_ms)
    longest = np.zeros(len(scored), np.int64)
    np.maximum.at(longest, np.searchsorted(starts_ms, inside.onsets_ms, "right") - 1, inside.ends_ms - inside.onsets_ms)
    return int((2 * longest >= scored.ends_ms - scored.onsets_ms).sum()), len(scored)


def length_counts(segments: Track) -> Ints:
    counts: Ints = np.histogram((segments.ends_ms - segments.onsets_ms) / 1000, [*LENGTH_EDGES_S, np.inf])[0]
    return counts


def obstructive_events(reference: Track) -> Track:
    """The thesis's definition: asynchronous breathing together with the pauses that it touches."""
    paradox = only(reference, ASYNCHRONOUS)
    spells = reference.relabelled(
        dict.fromkeys(reference.labels) | {ASYNCHRONOUS: "obstructive", PAUSE: "obstructive"}
    ).joined()

    def holding(parts: Track) -> Ints:
        return np.searchsorted(spells.onsets_ms, parts.onsets_ms, "right") - 1

    both = np.intersect1d(holding(paradox), holding(only(reference, PAUSE)))
    return Track(spells.onsets_ms[both], spells.ends_ms[both], spells.codes[both], spells.labels)


def central_pauses(reference: Track, obstructive: Track) -> Track:
    """The pauses that share no time with an obstructive event."""
    pauses = only(reference, PAUSE)
    alone = np.searchsorted(obstructive.ends_ms, pauses.onsets_ms, "right") == np.searchsorted(
        obstructive.onsets_ms, pauses.ends_ms
    )
    return Track(pauses.onsets_ms[alone], pauses.ends_ms[alone], pauses.codes[alone], pauses.labels)
