import numpy as np
import pytest

from analysis.errors import InputError
from analysis.simulation.recordings import simulate, simulate_script
from analysis.simulation.scripts import MCGILL_SHARES


def test_a_seed_fixes_the_recording():
    first, again, other = (simulate(duration_s=60, seed=seed) for seed in (1, 1, 2))
    assert first.truth == again.truth != other.truth
    assert all(np.array_equal(x, again.recording.signals[role]) for role, x in first.recording.signals.items())


def test_patterns_take_the_shares_asked_for():
    seconds = simulate(duration_s=4 * 3600, seed=1, shares=MCGILL_SHARES).truth.seconds_by_label()
    assert {label: total / (4 * 3600) for label, total in seconds.items()} == pytest.approx(MCGILL_SHARES, abs=0.03)


def test_the_signals_are_what_the_labels_say():
    script = [("synchronous", 200), ("asynchronous", 20), ("pause", 30), ("sigh", 2), ("synchronous", 20)]
    ribcage, abdomen, _, spo2 = simulate_script(script, seed=1).recording.signals.values()
    quiet, paradox, pause, sigh = (slice(50 * a, 50 * b) for a, b in ((180, 200), (200, 220), (220, 250), (250, 252)))
    assert (
        np.corrcoef(ribcage[quiet], abdomen[quiet])[0, 1]
        > 0.7
        > -0.5
        > np.corrcoef(ribcage[paradox], abdomen[paradox])[0, 1]
    )
    assert abdomen[pause].std() < 0.1 * abdomen[quiet].std()
    assert np.ptp(abdomen[sigh]) > 2 * np.ptp(abdomen[quiet])
    assert spo2[quiet].min() - spo2.min() >= 5


def test_an_unknown_pattern_is_refused():
    with pytest.raises(InputError, match="The patterns are"):
        simulate_script([("hiccup", 5)], seed=1)
