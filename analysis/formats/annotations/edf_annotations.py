"""Labels in the annotation signals of an EDF+ file."""

from dataclasses import replace
from pathlib import Path

from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, labels_of
from analysis.formats.edf import annotations_in, start_clock_s
from analysis.formats.edf_header import read_header
from analysis.formats.source import Hints


def read_edf_labels(path: Path, hints: Hints) -> Labels:
    """The channel that some writers name after `@@` is left out."""
    header = read_header(path)
    if not any(signal.holds_annotations for signal in header.signals):
        raise InputError("This EDF file holds no annotations. Choose the file with the scoring.")
    spans = ((start_s, end_s, text.partition("@@")[0].strip()) for start_s, end_s, text in annotations_in(path, header))
    labels = labels_of("EDF+", (span for span in spans if span[2]), clock_s=start_clock_s(path, header))
    return replace(labels, warnings=labels.warnings + header.warnings)
