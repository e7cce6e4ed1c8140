import json
from dataclasses import asdict

import pytest

from analysis.schemes import APNEASCORE, SCHEMES, Scheme
from analysis.tracks import Track


@pytest.mark.parametrize("scheme", SCHEMES.values())
def test_a_scheme_has_its_own_key_for_each_label_and_survives_json(scheme):
    assert len({label.key for label in scheme.labels}) == len(scheme.labels)
    assert Scheme.from_json(json.loads(json.dumps(asdict(scheme)))) == scheme


@pytest.mark.parametrize(
    ("first", "second", "at_ms"),
    [
        ("pause", "obstructive-apnea", None),
        ("pause", "asynchronous", None),
        ("sigh", "glitch", 5),
        ("pause", "pause", 5),
    ],
)
def test_only_apneascores_first_four_events_may_overlap_others(first, second, at_ms):
    assert len(APNEASCORE.labels) == 18
    assert APNEASCORE.forbidden_overlap_ms(Track.of([(0, 10, first), (5, 10, second)])) == at_ms


def test_overlaps_are_flattened_by_precedence():
    track = Track.of([(0, 30, "obstructive-apnea"), (0, 20, "asynchronous"), (5, 5, "pause")])
    expected = [(0, 5, "asynchronous"), (5, 5, "pause"), (10, 10, "asynchronous"), (20, 10, "obstructive-apnea")]
    assert list(APNEASCORE.flattened(track)) == expected
