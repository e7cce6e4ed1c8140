"""WFDB annotation files, in the MIT format.

Read here because the wfdb package needs a record's name and folder, and loops for ever on some damaged files.
The format has only instants. A mark that opens with `(` lasts until the one that closes it with `)`, and any other
until the next of its kind.
"""

import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, Span, labels_of
from analysis.formats.edf_header import decode
from analysis.formats.source import Hints

_SYMBOLS = ' NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r'
_SKIP, _NOTE = 59, 63


@dataclass
class _Mark:
    sample: int
    symbol: str
    note: str = ""


def is_wfdb_annotations(path: Path, head: bytes) -> bool:
    """The format has no signature, but is made of pairs of bytes and ends with an empty one."""
    return path.stat().st_size % 2 == 0 and head[:2] != b"\0\0" and path.read_bytes().endswith(b"\0\0")


def _marks(raw: bytes) -> list[_Mark]:
    marks, sample, at = list[_Mark](), 0, 0
    while word := int.from_bytes(raw[at : at + 2], "little"):
        code, value = divmod(word, 1024)
        at += 2
        if code == _SKIP:
            sample += int.from_bytes(raw[at + 2 : at + 4] + raw[at : at + 2], "little", signed=True)
            at += 4
        elif code == _NOTE and marks:
            marks[-1].note = decode(raw[at : at + value])
            at += value + value % 2
        elif code < _SKIP:
            sample += value
            if code:
                marks.append(_Mark(sample, _SYMBOLS[code : code + 1].strip() or f"code {code}"))
    if at != len(raw) - 2:
        raise InputError("The file is not a label file that Eupnea reads, or it is damaged. Export it again.")
    return marks


def _rate_hz(path: Path, marks: list[_Mark], hints: Hints) -> float:
    stated = [m[1] for mark in marks[:5] if (m := re.fullmatch(r"## time resolution: (\d+\.?\d*)", mark.note))]
    if not stated and (header := path.with_suffix(".hea")).is_file():
        stated = re.findall(r"^[-\w/]+ +\d+ +(\d+\.?\d*)", header.read_text("latin-1"), re.MULTILINE)
    if rate_hz := float(stated[0]) if stated else hints.rate_hz:
        return rate_hz
    raise InputError("The WFDB annotations count samples but give no rate. Give the record's rate, or its .hea file.")


def _spans(marks: list[_Mark], rate_hz: float) -> Iterator[Span]:
    closed = {mark.note[:-1] for mark in marks if mark.note.endswith(")")}
    opened, states = dict[str, float](), list[tuple[float, str]]()
    for mark in marks:
        time_s, name = mark.sample / rate_hz, mark.note.strip("()")
        if mark.symbol == "(" or (mark.note.startswith("(") and name in closed):
            opened[name] = time_s
        elif (mark.symbol == ")" or mark.note.endswith(")")) and (name in opened or (opened and not name)):
            name = name if name in opened else next(reversed(opened))
            yield opened.pop(name), time_s, name or "event"
        else:
            states.append((time_s, mark.note.lstrip("(") or mark.symbol))
    yield from ((time_s, time_s, name) for name, time_s in opened.items())
    lengths_s = [later[0] - earlier[0] for earlier, later in pairwise(states)]
    lengths_s += [statistics.median(lengths_s or [0])] if states else []
    yield from ((time_s, time_s + length_s, name) for (time_s, name), length_s in zip(states, lengths_s, strict=True))


def read_wfdb_labels(path: Path, hints: Hints) -> Labels:
    marks = _marks(path.read_bytes())
    rate_hz = _rate_hz(path, marks, hints)
    # Notes at the very start, up to the last that begins with ##, describe the file.
    first = max((i + 1 for i, mark in enumerate(marks) if mark.sample == 0 and mark.note.startswith("## ")), default=0)
    labels = labels_of("WFDB annotations", _spans(marks[first:], rate_hz))
    note = (
        "WFDB marks are instants. One that nothing closes was taken to last until the next, the last as long as most."
    )
    return replace(labels, warnings=(*labels.warnings, note))
