import numpy as np
import pytest

from analysis.errors import InputError
from analysis.events.detection import find_events
from analysis.events.evidence import Evidence
from analysis.events.rules import RULE_SETS
from analysis.features.saturation import saturation
from analysis.series import Series
from analysis.tracks import Track

S, A, P, M = "synchronous", "asynchronous", "pause", "movement"
QUIET = (S, 100)


def by_second(level, *changes):
    values = np.full(600, float(level))
    for start, end, value in changes:
        values[start:end] = value
    return Series(np.arange(600) * 1000 + 500, values)


def events(*script, rules="infant", spo2=(), pulse=(), usable=((0, 600),)):
    """A breath lasts 1 s, and the script follows 100 s of quiet breathing. None leaves time unscored."""
    at, rows = 0, []
    for label, length_s in (QUIET, *script, QUIET):
        rows += [(at, round(length_s * 1000), label)] * bool(label)
        at += round(length_s * 1000)
    working = Track.of((round(1000 * start), round(1000 * (end - start)), "usable") for start, end in usable)
    evidence = Evidence(working, 1.0, by_second(98, *spo2), by_second(140, *pulse))
    return find_events(Track.of(rows), evidence, RULE_SETS.get(rules, rules) if isinstance(rules, str) else rules)


def found(*script, **options):
    return [(one.kind, one.onset_ms / 1000, one.end_ms / 1000) for one in events(*script, **options).events]


@pytest.mark.parametrize(
    ("script", "rules", "expected"),
    [
        ([(P, 20)], "infant", [("central-apnea", 100, 120)]),
        ([(P, 19.9)], "infant", []),
        ([(P, 15)], "infant-15s", [("central-apnea", 100, 115)]),
        ([(P, 10)], "adult", [("central-apnea", 100, 110)]),
        ([("apnea", 25)], "infant", [("central-apnea", 100, 125)]),
        ([(P, 12), (P, 12)], "infant", [("central-apnea", 100, 124)]),
        ([(P, 12), (M, 0.5), (P, 12)], "infant", []),
        ([(M, 60), ("unknown", 60), ("no-data", 60), (None, 60)], "adult", []),
        ([("sigh", 2), (S, 1.5), (P, 10)], "infant", [("post-sigh-apnea", 103.5, 113.5)]),
        ([("sigh", 2), (S, 5), (P, 10)], "infant", []),
        ([("sigh", 2), (M, 1), (P, 10)], "infant", []),
        ([(A, 3), (P, 4), (A, 2)], "infant", [("obstructive-apnea", 100, 109)]),
        ([(A, 3), (None, 0.2), (P, 4)], "infant", [("obstructive-apnea", 100, 107.2)]),
        ([(A, 3), (M, 0.5), (P, 4)], "infant", []),
        ([(A, 3), (P, 1.5)], "infant", []),
        ([(A, 60), (P, 4)], "infant", [("obstructive-apnea", 155, 164)]),
        ([(P, 22), (A, 4)], "infant", [("mixed-apnea", 100, 126)]),
        ([(P, 12), (A, 15)], "adult", [("mixed-apnea", 100, 127)]),
        ([(A, 15)], "adult", [("obstructive-apnea", 100, 115)]),
        ([(A, 15)], "infant", []),
        ([(A, 200), (P, 25)], "adult", [("central-apnea", 300, 325)]),
        ([(A, 100), (P, 4), (A, 90), (P, 25), (A, 60)], "infant", [("central-apnea", 294, 319)]),
        ([(A, 12), (P, 5)] * 12, "infant", [("periodic-breathing", 112, 304)]),
        ([(A, 100), (S, 5), (A, 30), (P, 4)], "infant", [("obstructive-apnea", 230, 239)]),
        ([("sigh", 3), (M, 0.2), (P, 10)], "infant", [("post-sigh-apnea", 103.2, 113.2)]),
        ([(P, 4), (S, 20), (P, 4), (S, 10), (P, 4)], "infant", [("periodic-breathing", 100, 142)]),
        ([(P, 4), (S, 21), (P, 4), (S, 10), (P, 4)], "infant", []),
        ([(P, 4), (S, 10), (P, 3), (S, 5), (P, 4)], "infant", []),
        ([(P, 4), (S, 10), (P, 4), (M, 10), (P, 4)], "infant", []),
    ],
)
def test_the_rules_on_labels_alone(script, rules, expected):
    assert found(*script, rules=rules) == expected


def test_a_short_pause_with_a_desaturation_is_an_apnea_that_carries_its_rule_and_figures():
    apnea, fall = events((P, 5), spo2=[(112, 125, 91)], pulse=[(104, 108, 88)]).events
    assert (apnea.kind, apnea.duration_ms, apnea.spo2_nadir, apnea.lowest_pulse_bpm) == ("central-apnea", 5000, 91, 88)
    assert apnea.rule == "pause of 2 breaths or more with a desaturation"
    assert (fall.kind, fall.onset_ms, fall.end_ms) == ("desaturation", 112_000, 125_000)


@pytest.mark.parametrize("fall", [(80, 110, 91), (130, 150, 91), (112, 125, 96), (112, 125, np.nan)])
def test_a_fall_that_is_early_late_small_or_a_dropout_makes_no_apnea(fall):
    assert not events((P, 5), spo2=[fall]).counts()["central-apnea"]


def test_an_infants_paradox_is_an_apnea_only_with_a_desaturation():
    assert found((A, 15), spo2=[(110, 125, 92)])[0] == ("obstructive-apnea", 100, 115)


@pytest.mark.parametrize(
    ("slow", "count"),
    [([(102, 107, 48)], 1), ([(102, 106, 48)], 0), ([(102, 116, 58)], 0), ([(102, 120, 45), (110, 112, np.nan)], 1)],
)
def test_bradycardia_is_an_event_and_makes_an_infants_short_pause_an_apnea(slow, count):
    counts = events((P, 5), pulse=slow).counts()
    assert (counts["bradycardia"], counts["central-apnea"]) == (count, count)
    assert found((P, 5), pulse=slow, rules="child") == []


def test_bad_signal_is_no_apnea_whoever_called_it_a_pause_and_is_not_in_the_hour():
    result = events((P, 30), (S, 100), (P, 30), usable=[(0, 110), (120, 600)])
    assert [event.onset_ms for event in result.events] == [230_000]
    assert result.usable_s == 350
    assert result.per_hour()["central-apnea"] == pytest.approx(3600 / 350)
    assert events((P, 30), usable=[]).per_hour()["central-apnea"] is None


def test_an_edited_rule_set_is_checked_and_applied():
    assert found((P, 8), rules=RULE_SETS["infant"].edited("ours", {"central_s": 8})) == [("central-apnea", 100, 108)]
    with pytest.raises(InputError, match="central_s must be a number from 2 to 120"):
        RULE_SETS["infant"].edited("ours", {"central_s": -1})


def test_an_oximeters_codes_and_spikes_are_not_readings():
    values = saturation(np.array([97, 97, 97, 0, 97, 97, 127, 97, 97, 60, 97, 97.0]), 1).values
    assert np.flatnonzero(np.isnan(values)).tolist() == [3, 6, 9]
    assert saturation(np.full(5, 0.97), 1).lowest() == 97


def falls(*spo2):
    return [(one.onset_ms // 1000, one.spo2_nadir) for one in events((S, 400), spo2=spo2).events]


def test_a_fall_that_is_not_made_good_does_not_hide_the_next_ones():
    assert falls((100, 600, 94), (200, 210, 89), (300, 310, 88)) == [(100, 94), (200, 89), (300, 88)]
    assert falls((100, 160, 93), (100, 110, 88), (120, 130, 86), (140, 150, 85)) == [(100, 88), (120, 86), (140, 85)]
    assert falls((100, 160, 88), (115, 125, 90), (125, 150, 80)) == [(100, 80)]
    assert events((S, 95), (P, 8), spo2=[(100, 600, 94), (205, 215, 89)]).counts()["central-apnea"] == 1


def test_a_short_dropout_does_not_split_a_fall_and_the_reading_beside_one_is_no_fall():
    assert falls((100, 110, 90), (110, 114, np.nan), (114, 125, 75)) == [(100, 75)]
    assert falls((100, 101, 92), (101, 140, np.nan)) == []


def test_a_fraction_is_read_as_one_in_spite_of_the_oximeters_codes():
    for code in (1.27, 127):
        assert saturation(np.array([0.97] * 5 + [code] * 5), 1).measured().tolist() == [97] * 5


def test_the_slide_to_zero_of_a_probe_that_comes_off_is_not_a_reading():
    off = np.interp(np.arange(40), [10, 15, 25, 28], [98, 0, 0, 98])
    assert saturation(off, 1).lowest() == 98
    assert saturation(np.array([98.0] * 5 + [92, 86, 80, 74, 74, 74] + [0] * 5), 1).lowest() == 74


def test_one_desaturation_makes_one_apnea_of_the_longest_pause_before_it():
    def apneas(*script, spo2):
        return [onset for kind, onset, _ in found(*script, spo2=spo2) if kind == "central-apnea"]

    assert apneas((P, 3), (S, 4), (P, 6), (S, 4), (P, 3), spo2=[(120, 130, 90)]) == [107]
    assert apneas((P, 3), (S, 4), (P, 25), spo2=[(118, 140, 85)]) == [107]
    each = [(108 + 15 * number, 114 + 15 * number, 92) for number in range(3)]
    assert apneas((P, 7), (S, 8), (P, 6), (S, 9), (P, 5), spo2=each) == [100, 115, 130]


def test_an_apneas_nadir_is_that_of_its_whole_desaturation():
    apnea, fall = events((P, 8), spo2=[(122, 140, 94), (130, 136, 84), (160, 170, 70)]).events[:2]
    assert apnea.spo2_nadir == fall.spo2_nadir == 84


def test_a_desaturation_that_slowly_deepens_is_one():
    assert falls(*((100 + 28 * step, 300, 60 - step) for step in range(7))) == [(100, 54)]
