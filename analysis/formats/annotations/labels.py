"""What every reader of label files returns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analysis.errors import InputError
from analysis.formats.source import clock_difference_s
from analysis.tracks import Track

Span = tuple[float, float, str]
"""A start and an end in seconds, and a label."""

_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Labels:
    format: str
    track: Track
    """In the file's own words. Its segments may overlap."""
    clock_s: float | None = None
    """The time of day of the track's zero, if the file gives one."""
    from_recording_start: bool = True
    """False if the file has only clock times, so that its zero is merely its first label."""
    warnings: tuple[str, ...] = ()


def labels_of(format_name: str, spans: Iterable[Span], *, clock_s: float | None = None) -> Labels:
    """Marks without a duration are left out, and counted."""
    segments, marks = [], 0
    for start_s, end_s, label in spans:
        if not (abs(start_s) < 1e12 and 0 <= end_s - start_s < 1e9):
            raise InputError(f"The label {label[:40]!r} runs from {start_s:g} to {end_s:g} s. Correct its times.")
        start_ms, end_ms = round(start_s * 1000), round(end_s * 1000)
        if end_ms > start_ms:
            segments.append((start_ms, end_ms - start_ms, label.replace("\0", "")[:_LONGEST_LABEL]))
        marks += end_ms == start_ms
    notes = (f"Left out {marks} mark(s) without a duration.",) if marks else ()
    return Labels(format_name, Track.of(segments), clock_s, warnings=notes)


def on_one_timeline(files: Sequence[Labels]) -> list[Track]:
    """Several raters' tracks. Those with only clock times are placed by the others' clocks."""
    clocks = [file.clock_s for file in files if file.clock_s is not None]
    if len(clocks) == len(files):
        return [
            f.track.shifted(round(1000 * clock_difference_s(c, clocks[0]))) for f, c in zip(files, clocks, strict=True)
        ]
    if not all(file.from_recording_start for file in files):
        raise InputError(
            "One file gives clock times and another gives seconds from a start that it does not state. "
            "Export them alike, or add them to their recording in the portal."
        )
    return [file.track for file in files]
