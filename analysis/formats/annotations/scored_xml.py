"""Scored events and sleep stages in the XML of the National Sleep Research Resource, and of Compumedics Profusion."""

import math
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, Span, labels_of
from analysis.formats.damage import reading
from analysis.formats.numbers import number_in
from analysis.formats.source import Hints
from analysis.formats.text import decoded

_STAGES = {"0": "Wake", "5": "REM sleep", "9": "Unscored stage"}


def is_xml(path: Path, head: bytes) -> bool:
    return decoded(head).lstrip().startswith("<")


def _seconds(element: Element, tag: str) -> float:
    value = number_in((element.findtext(tag) or "").strip().replace(",", "."))
    if value is None or not math.isfinite(value):
        raise InputError(f"An event in the XML file has no {tag} in seconds. Export the scoring again.")
    return value


def _spans(root: Element) -> Iterator[Span]:
    for event in root.iter("ScoredEvent"):
        name = (event.findtext("EventConcept") or event.findtext("Name") or "").partition("|")[0].strip()
        if name and name != "Recording Start Time":
            start_s = _seconds(event, "Start")
            yield start_s, start_s + _seconds(event, "Duration"), name
    for number, stage in enumerate(root.iter("SleepStage")):
        epoch_s, code = _seconds(root, "EpochLength"), (stage.text or "").strip()
        yield number * epoch_s, (number + 1) * epoch_s, _STAGES.get(code, f"Stage {code} sleep")


def read_xml_labels(path: Path, hints: Hints) -> Labels:
    with reading("XML file"):
        root = ElementTree.fromstring(path.read_bytes().lstrip(b" \t\r\n"))
    formats = {"PSGAnnotation": "NSRR XML", "CMPStudyConfig": "Profusion XML"}
    if root.tag not in formats:
        raise InputError("The XML file is neither NSRR's nor Profusion's. Export the scoring as one of those, or CSV.")
    return labels_of(formats[root.tag], _spans(root))
