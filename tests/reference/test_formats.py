"""Every public file opens with the answer that its source gives."""

from collections import Counter

import edfio
import numpy as np
import pytest
import wfdb
from scipy import signal

from analysis.errors import NeedsChannels
from analysis.formats.annotations.registry import read_labels, read_track
from analysis.formats.loading import read_recording, recognised_roles
from analysis.formats.registry import open_source
from analysis.quality import quality_of

NOX = {"ribcage": "Chest", "abdomen": "Abdomen", "spo2": "Saturation", "ppg": "Pulse Waveform"}


@pytest.mark.parametrize(
    ("name", "duration_s", "roles"),
    [
        ("mcgill/infant.mat", 1142.4, {"ribcage": "Ribcage", "abdomen": "Abdomen", "ppg": "PPG", "spo2": "SpO2"}),
        ("adult-apnea/signals.edf", 900, {"ribcage": "Resp chest", "abdomen": "Resp abdomen"}),
        ("no-breathing", 129, {"ribcage": "thoracic", "abdomen": "abdominal"}),
        ("formats/nox-a1.edf", 120, NOX),
        ("formats/wfdb/03700181.hea", 600, {"respiration": "RESP"}),
        ("formats/wfdb/03700181.dat", 600, {"respiration": "RESP"}),
        ("formats/wfdb/041s.hea", 16, {"respiration": "RESP"}),
        ("formats/biopac.acq", 61.8, {"respiration": "RESP - RSP100C"}),
    ],
)
def test_a_recording_opens_with_its_length_and_channels(reference_data, name, duration_s, roles):
    source, recording = open_source(reference_data / name), read_recording(reference_data / name)
    assert {role: source.channels[i].name for role, i in recognised_roles(source).items()}.items() >= roles.items()
    assert recording.duration_s == pytest.approx(duration_s, abs=0.11)
    assert not quality_of(recording).reversed_polarity_suspected


@pytest.mark.parametrize(("name", "gaps"), [("oximetry-with-gaps.edf", 2), ("short-psg.bdf", 0), ("labchart.txt", 5)])
def test_a_recording_without_a_belt_opens_but_is_not_analysed(reference_data, name, gaps):
    assert len(open_source(reference_data / "formats" / name).gaps) == gaps
    with pytest.raises(NeedsChannels, match="No breathing belt"):
        read_recording(reference_data / "formats" / name)


@pytest.mark.parametrize(("name", "read"), [("nox-a1.edf", edfio.read_edf), ("short-psg.bdf", edfio.read_bdf)])
def test_every_sample_is_what_edfio_reads(reference_data, name, read):
    theirs = read(reference_data / "formats" / name, header_encoding="latin-1").signals
    for channel, other in zip(open_source(reference_data / "formats" / name).channels, theirs, strict=True):
        np.testing.assert_allclose(channel.read()[0].samples, other.data, rtol=1e-9, atol=1e-6)


def test_each_channel_of_a_multi_rate_record_has_its_own_rate(reference_data):
    channels = open_source(reference_data / "formats/wfdb/03700181.hea").channels
    theirs = wfdb.rdrecord(reference_data / "formats/wfdb/03700181", smooth_frames=False).e_p_signal
    assert [channel.rate_hz for channel in channels] == [500, 125, 125]
    for channel, samples in zip(channels, theirs, strict=True):
        np.testing.assert_array_equal(channel.read()[0].samples, samples)


def test_labcharts_six_blocks_are_read_past_their_comments(reference_data):
    blocks = open_source(reference_data / "formats/labchart.txt").channels[1].read()
    assert [(block.rate_hz, len(block.samples)) for block in blocks] == [(100, 6000)] * 6
    assert blocks[0].samples[0] == -42.38833


def breaths_a_minute(recording):
    hertz, power = signal.welch(recording.signals["respiration"], recording.rate_hz, nperseg=1500, nfft=6000)
    return 60 * hertz[hertz > 0.2][power[hertz > 0.2].argmax()]


def test_a_nested_variable_of_a_matlab_73_file_can_be_chosen(reference_data):
    recording = read_recording(
        reference_data / "bidmc/subject-3.mat", channels={"respiration": "data/ref/resp_sig/imp/v"}
    )
    assert recording.duration_s == pytest.approx(480, abs=0.02)
    assert breaths_a_minute(recording) == pytest.approx(141.5 / 8, abs=1)
    assert "spo2" not in recording.signals  # The file gives it no rate.


@pytest.mark.parametrize(("letter", "rate_hz", "bpm"), [("a", 500, 54), ("b", 50, 72), ("c", 50, 76), ("d", 50, 57)])
def test_a_bare_column_is_read_at_the_rate_that_is_given(reference_data, letter, rate_hz, bpm):
    path = reference_data / f"preterm/{letter}-{rate_hz}hz.txt"
    assert breaths_a_minute(read_recording(path, channels={"respiration": "1"}, rate_hz=rate_hz)) == pytest.approx(
        bpm, rel=0.1
    )


def test_scored_events_are_all_there(reference_data):
    night = Counter(segment.label for segment in read_track(reference_data / "annotations/night-scoring.edf"))
    assert [night[f"{kind} apnea"] for kind in ("Central", "Obstructive", "Mixed")] == [97, 49, 30]
    onsets = [
        s.onset_ms for s in read_track(reference_data / "adult-apnea/scoring.edf") if s.label == "Obstructive apnea"
    ]
    assert len(onsets) == 8
    assert min(onsets) > 350_000


def test_noxturnals_french_export_keeps_its_clock(reference_data):
    labels = read_labels(reference_data / "annotations/noxturnal-events.csv")
    assert (labels.clock_s, labels.from_recording_start) == (22.5 * 3600, False)
    assert list(labels.track)[:2] == [(0, 30_000, "Éveil"), (8000, 1000, "Notification")]
