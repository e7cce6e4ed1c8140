import numpy as np
import pytest

from analysis.agreement.timeline import excerpts
from analysis.errors import InputError
from analysis.formats.annotations.packed import pack, unpack
from analysis.tracks import UNSCORED, Track

TRACK = Track.of([(0, 10, "a"), (10, 5, "b"), (20, 10, "a")])


def test_uncovered_time_is_unscored():
    assert TRACK.codes_at(np.array([-1, 0, 10, 15, 29, 30])).tolist() == [UNSCORED, 0, 1, UNSCORED, 0, UNSCORED]


def test_samples_become_segments():
    assert list(Track.from_samples(np.array([0, 0, 1, UNSCORED, 1]), "ab", rate_hz=50)) == [
        (0, 40, "a"),
        (40, 20, "b"),
        (80, 20, "b"),
    ]


def test_a_window_cuts_segments():
    assert list(TRACK.window(5, 20)) == [(5, 5, "a"), (10, 5, "b")]


def test_relabelling_then_joining_makes_one_event():
    assert list(TRACK.relabelled({"b": "a"}).joined()) == [(0, 15, "a"), (20, 10, "a")]


def test_excerpts_are_moved():
    cut = excerpts(
        TRACK, starts_ms=np.array([22, 8, 16]), ends_ms=np.array([25, 12, 19]), moved_to_ms=np.array([0, 3, 7])
    )
    assert list(cut) == [(0, 3, "a"), (3, 2, "a"), (5, 2, "b")]


@pytest.mark.parametrize("track", [TRACK, Track.of([]), Track.of([(5, 1, "line\nbreak")])])
def test_packing_loses_nothing(track):
    assert unpack(pack(track)) == track


def test_an_empty_segment_is_refused():
    with pytest.raises(InputError, match="positive length"):
        Track.of([(0, 0, "a")])
