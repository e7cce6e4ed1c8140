"""Every format gives back what was written, and answers damage with a result or with our own error."""

import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.formats.annotations.registry import read_labels
from analysis.formats.loading import read_recording
from analysis.formats.previews import preview_of
from analysis.formats.registry import open_source
from tests.support.label_files import LABEL_WRITERS
from tests.support.writers import WRITERS, belts


@pytest.mark.parametrize("kind", WRITERS)
@settings(max_examples=5)
@given(rate_hz=st.sampled_from([10, 25, 32, 50, 128, 200]), duration_s=st.integers(4, 12), seed=st.integers(0, 99))
def test_a_recording_reads_back_whatever_its_name(kind, rate_hz, duration_s, seed):
    with tempfile.TemporaryDirectory() as folder:
        path = WRITERS[kind](Path(folder), belts(duration_s, rate_hz, seed), rate_hz)
        recording = read_recording(path.rename(path.with_name("no-extension")))
    assert (recording.duration_s, recording.warnings) == (duration_s, ())
    for role, expected in zip(("ribcage", "abdomen"), belts(duration_s, 50, seed).T, strict=True):
        assert recording.signals[role][50:-50] == pytest.approx(expected[50:-50], abs=0.02)


def damaged(content, count, seed=0):
    """Copies that are cut anywhere, or have bytes changed, mostly near the start where the header is."""
    rng = np.random.default_rng(seed)
    for turn in range(count):
        copy = bytearray(content)
        reach = len(copy) if turn % 2 else min(len(copy), 1024)
        if turn % 3 == 0:
            del copy[rng.integers(reach) :]
        else:
            at, words = (
                rng.integers(reach),
                [b"-1", b"0", b"99999999", b"1e308", b"nan", b'"', b"\n", b"\xff\xff\xff\x7f"],
            )
            patch = words[rng.integers(len(words))] if turn % 3 == 1 else rng.bytes(rng.integers(1, 5))
            copy[at : at + len(patch)] = patch
        yield bytes(copy)


def read_or_refuse(path):
    with suppress(InputError):
        for channel in open_source(path).channels:
            assert len(preview_of(channel)) <= 400
        assert len(read_recording(path)) > 1


@pytest.mark.parametrize("kind", WRITERS)
def test_a_damaged_recording_gives_a_result_or_our_own_error(kind, tmp_path):
    path = WRITERS[kind](tmp_path, belts(4, 25), 25)
    for content in damaged(path.read_bytes(), 6 if kind == "mat73" else 90):  # Each HDF5 file takes a process.
        path.write_bytes(content)
        read_or_refuse(path)


def test_a_damaged_biopac_file_gives_a_result_or_our_own_error(reference_data, tmp_path):
    for content in damaged((reference_data / "formats/biopac.acq").read_bytes(), 18):
        (tmp_path / "a.acq").write_bytes(content)
        read_or_refuse(tmp_path / "a.acq")


@pytest.mark.parametrize("kind", LABEL_WRITERS)
def test_a_damaged_label_file_gives_a_result_or_our_own_error(kind, tmp_path):
    path = LABEL_WRITERS[kind](tmp_path, [(0, 12.5, "synchronous"), (12.5, 3.25, "pause"), (20, 4, "sigh")])
    for content in damaged(path.read_bytes(), 120):
        path.write_bytes(content)
        with suppress(InputError):
            assert all(segment.duration_ms > 0 for segment in read_labels(path).track)
