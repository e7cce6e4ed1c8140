import pickle
from itertools import cycle

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.methods import aurea
from analysis.methods.clusters import population_model
from analysis.methods.registry import METHODS
from analysis.profiles import PROFILES
from analysis.realtime.aurea import AureaStream
from analysis.realtime.online import OnlineStream
from analysis.tracks import Track
from tests.support.signals import mixed, share_alike, share_of

both = pytest.mark.parametrize("kind", [OnlineStream, AureaStream])


def belts(duration_s=900):
    return np.array([mixed()[0].recording.signals[role][: duration_s * 50] for role in ("ribcage", "abdomen")])


def streamed(stream, rows, sizes=(10**9,)):
    segments, at = [], 0
    for size in cycle(sizes):
        if at >= rows.shape[1]:
            return Track.of([*segments, *stream.finish()]).joined()
        segments += stream.push(*rows[:, at : at + size])
        at += size


@both
def test_labels_do_not_depend_on_the_chunks_or_the_gain(kind):
    rows = belts(120)
    rows[0, 2000:2100] = rows[1, 2200:2203] = np.nan
    whole = streamed(kind(50), rows)
    assert [*whole.onsets_ms, 120_000] == [0, *whole.ends_ms]
    assert (40_000, 4060, "no-data") in list(whole)
    for sizes in ((1,), (7, 0, 333), (1000,)):
        assert streamed(kind(50), rows, sizes) == whole
    assert share_alike(streamed(kind(50), rows * [[1e-5], [1e4]] + 300), whole) >= 0.99


@pytest.mark.parametrize(("name", "stream"), [("online", OnlineStream(50)), ("aurea", AureaStream(50, memory_s=None))])
def test_a_stream_agrees_with_its_method_on_the_whole_recording(name, stream):
    assert share_alike(streamed(stream, belts()), METHODS[name].run(mixed()[1]).track) >= 0.98


@both
def test_the_stated_delay_holds(kind):
    stream, labelled_ms, waits_s = kind(50), 0, []
    for count, pair in enumerate(belts(60).T, 1):
        labelled_ms = max([labelled_ms, *stream.push(*pair).ends_ms])
        waits_s.append(count / 50 - labelled_ms / 1000)
    assert stream.delay_s - 0.1 < max(waits_s) <= stream.delay_s < {OnlineStream: 7.7, AureaStream: 20.2}[kind]


@both
def test_memory_stops_growing(kind):
    stream, rows, sizes = kind(12.5), belts()[:, ::4], []
    for _ in range(3):
        stream.push(*rows)
        sizes.append(len(pickle.dumps(stream)))
    assert sizes[2] == pytest.approx(sizes[1], rel=0.01)


@both
def test_an_adult_at_another_rate(kind):
    wave = np.sin(2 * np.pi * 0.25 * np.arange(32 * 200) / 32)
    assert (
        share_of("asynchronous", streamed(kind(32, profile=PROFILES["adult"]), np.array([wave, -wave])), 0, 200) > 0.95
    )


def test_aurea_adapts_to_the_subject():
    angle = 2 * np.pi * 0.8 * np.arange(15_000) / 50
    stream = AureaStream(50, memory_s=120)
    streamed(stream, np.array([np.sin(angle - 0.3 * np.pi), np.sin(angle)]))
    before, after = (aurea.steps_of(model, "c")[2].centres[1, 0] for model in (population_model("aurea"), stream.model))
    assert before < 0.15
    assert after == pytest.approx(0.3, abs=0.03)


def test_bad_chunks_and_rates_are_named():
    with pytest.raises(InputError, match="equally long"):
        OnlineStream(50).push([1, 2], [1])
    with pytest.raises(InputError, match="5 Hz or more"):
        AureaStream(2)
