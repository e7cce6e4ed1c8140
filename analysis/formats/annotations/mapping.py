"""From a file's own labels to the six patterns."""

import re
from collections.abc import Mapping

import numpy as np

from analysis.errors import InputError
from analysis.formats.text import folded
from analysis.labels import ASYNCHRONOUS, MOVEMENT, PAUSE, PRECEDENCE, SIGH, SIX_PATTERNS, SYNCHRONOUS, UNKNOWN
from analysis.tracks import UNSCORED, Track

_USUAL_NAMES = {
    PAUSE: r"pau(se)?|ca|psa|(resp)?(central|postsigh)apno?ea|apno?eacentral|a(pnee)?centrale|zentraleapnoe",
    MOVEMENT: r"mvt|mov|mouvement|bewegung|(body)?movement(artifact|artefact)?",
    ASYNCHRONOUS: r"asb|oa|asynchron(y|ous)(breathing)?|paradox\w*|(resp)?obstructiveapno?ea|apno?eaobstructive"
    r"|a(pnee)?obstructive",
    SYNCHRONOUS: r"syb|(synchronous|quiet|normal)(breathing)?",
    SIGH: r"sih|sigh|soupir",
    UNKNOWN: r"unk(nown)?|tech|poor|glitch",
}


def suggested_pattern(label: str) -> str | None:
    """A proposal for a person to confirm."""
    return next((pattern for pattern, names in _USUAL_NAMES.items() if re.fullmatch(names, folded(label))), None)


def mapped_track(labels: Track, mapping: Mapping[str, str | None], *, fill: str | None, within: Track) -> Track:
    """The labels as patterns, over the time that `within` covers. Where patterns overlap, the one with precedence wins.

    A label that maps to nothing is dropped. Time left without a pattern gets `fill`, or stays unscored.
    """
    if wrong := {*mapping.values(), fill} - {*SIX_PATTERNS, None}:
        raise InputError(f"{min(map(str, wrong))!r} is not a pattern. The patterns are {', '.join(SIX_PATTERNS)}.")
    patterns = labels.relabelled({label: mapping.get(label) for label in labels.labels})
    edges = np.unique(np.concatenate([patterns.onsets_ms, patterns.ends_ms, within.onsets_ms, within.ends_ms]))
    codes = np.full(max(len(edges) - 1, 0), SIX_PATTERNS.index(fill) if fill else UNSCORED)
    for pattern in reversed(PRECEDENCE):
        alone = patterns.relabelled({other: None for other in SIX_PATTERNS if other != pattern}).joined()
        codes[alone.codes_at(edges[:-1]) != UNSCORED] = SIX_PATTERNS.index(pattern)
    codes[within.codes_at(edges[:-1]) == UNSCORED] = UNSCORED
    return Track.from_edges(edges, codes, SIX_PATTERNS)
