"""Apneas and periodic breathing, from the segments of a track that lie in usable signal."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from analysis.events import event
from analysis.events.event import Finding
from analysis.events.rules import RuleSet
from analysis.labels import ASYNCHRONOUS, BREATHING, MOVEMENT, PAUSE, SIGH, SYNCHRONOUS
from analysis.tracks import Segment

TOUCHING_MS = 1000
"""Scorers leave slivers between segments that they mean to touch."""
_BREATHS = (SYNCHRONOUS, ASYNCHRONOUS, SIGH, BREATHING)
_EFFORT_BREATHS = 5
"""Of a long asynchronous stretch, so many next to a pause count as part of the apnea."""


def response_to(findings: Sequence[Finding], onset_ms: int, end_ms: int, rules: RuleSet) -> Finding | None:
    """The first of the oximeter's findings that starts in a stretch or soon enough after it."""
    at = bisect_left(findings, onset_ms - TOUCHING_MS, key=lambda finding: finding.onset_ms)
    soon = at < len(findings) and findings[at].onset_ms <= end_ms + 1000 * rules.values["response_s"]
    return findings[at] if soon else None


@dataclass(frozen=True)
class Scene:
    """What the rules look at."""

    segments: Sequence[Segment]
    breaks: frozenset[int]
    """The segments before which there is a gap or bad signal, however short."""
    rules: RuleSet
    breath_ms: float
    desaturations: Sequence[Finding]
    bradycardias: Sequence[Finding]

    def touches_previous(self, index: int) -> bool:
        inner = 0 < index < len(self.segments) and index not in self.breaks
        return inner and self.segments[index].onset_ms - self.segments[index - 1].end_ms <= TOUCHING_MS

    def _causes(self, findings: Sequence[Finding]) -> Iterator[Segment]:
        """For each finding, the longest of the pauses that it could follow and that no earlier one has taken."""
        pauses = [segment for segment in self.segments if segment.label == PAUSE]
        for finding in findings:
            earliest_ms = finding.onset_ms - 1000 * self.rules.values["response_s"]
            first = bisect_left(pauses, earliest_ms, key=lambda pause: pause.end_ms)
            last = bisect_right(pauses, finding.onset_ms + TOUCHING_MS, key=lambda pause: pause.onset_ms)
            if first < last:
                yield pauses.pop(max(range(first, last), key=lambda at: pauses[at].duration_ms))

    @cached_property
    def consequences(self) -> dict[Segment, str]:
        """What followed each pause, in words. One fall of SpO2 or of the pulse speaks for one pause only."""
        slowed = dict.fromkeys(self._causes(self.bradycardias), "a bradycardia")
        return slowed | dict.fromkeys(self._causes(self.desaturations), "a desaturation")

    @cached_property
    def _paradox_ms(self) -> list[int]:
        """For each segment, the asynchronous time of its spell. Pauses and sighs do not end a spell."""
        spells, totals = [], [0]
        for index, (_, length_ms, label) in enumerate(self.segments):
            if not self.touches_previous(index) or label not in (ASYNCHRONOUS, PAUSE, SIGH):
                totals.append(0)
            totals[-1] += length_ms if label == ASYNCHRONOUS else 0
            spells.append(len(totals) - 1)
        return [totals[spell] for spell in spells]

    def is_effort(self, index: int) -> bool:
        """At least one asynchronous breath, and not so many that it is simply how the subject breathes."""
        _, length_ms, label = self.segments[index]
        longest_ms = 1000 * self.rules.values["longest_paradox_s"]
        return label == ASYNCHRONOUS and 0.8 * self.breath_ms <= length_ms and self._paradox_ms[index] <= longest_ms


def _central_rule(scene: Scene, pause: Segment) -> str | None:
    values = scene.rules.values
    if pause.duration_ms >= 1000 * values["central_s"]:
        return f"pause of {values['central_s']:g} s or more"
    if 0 < values["short_breaths"] * scene.breath_ms <= pause.duration_ms and pause in scene.consequences:
        return f"pause of {values['short_breaths']:g} breaths or more with {scene.consequences[pause]}"
    return None


def _paradox_rule(scene: Scene, index: int) -> str | None:
    values, segment = scene.rules.values, scene.segments[index]
    if not scene.is_effort(index) or not 0 < 1000 * values["paradox_s"] <= segment.duration_ms:
        return None
    rule = f"paradox for {values['paradox_s']:g} s or more"
    if values["paradox_needs"] == "nothing":
        return rule
    fall = response_to(scene.desaturations, segment.onset_ms, segment.end_ms, scene.rules)
    return f"{rule} with a desaturation" if fall else None


def _follows_sigh(scene: Scene, index: int) -> bool:
    earliest_ms = scene.segments[index].onset_ms - scene.rules.values["after_sigh_breaths"] * scene.breath_ms
    while scene.touches_previous(index) and scene.segments[index - 1].end_ms >= earliest_ms:
        index -= 1
        _, length_ms, label = scene.segments[index]
        # The tail of a slow sigh shifts the baseline, and so can be labelled as a moment of movement.
        if label not in (SYNCHRONOUS, ASYNCHRONOUS) and (label != MOVEMENT or length_ms >= TOUCHING_MS):
            return label == SIGH
    return False


def _with_efforts(scene: Scene, index: int) -> tuple[int, int]:
    """The pause, widened by the asynchronous breaths that touch it."""
    pause = scene.segments[index]
    onset_ms, end_ms, reach_ms = pause.onset_ms, pause.end_ms, round(_EFFORT_BREATHS * scene.breath_ms)
    if scene.touches_previous(index) and scene.is_effort(index - 1):
        onset_ms = max(scene.segments[index - 1].onset_ms, onset_ms - reach_ms)
    if scene.touches_previous(index + 1) and scene.is_effort(index + 1):
        end_ms = min(scene.segments[index + 1].end_ms, end_ms + reach_ms)
    return onset_ms, end_ms


def _of_pause(scene: Scene, index: int) -> Finding | None:
    values, pause = scene.rules.values, scene.segments[index]
    central = _central_rule(scene, pause)
    if _follows_sigh(scene, index) and (central or pause.duration_ms >= 1000 * values["post_sigh_s"]):
        rule = central or f"pause of {values['post_sigh_s']:g} s or more"
        return Finding(pause.onset_ms, pause.end_ms, event.POST_SIGH_APNEA, f"{rule}, after a sigh")
    onset_ms, end_ms = _with_efforts(scene, index)
    if (
        end_ms - onset_ms > pause.duration_ms
        and 0 < values["obstructed_breaths"] * scene.breath_ms <= pause.duration_ms
    ):
        if pause.duration_ms >= 1000 * values["central_s"]:
            return Finding(onset_ms, end_ms, event.MIXED_APNEA, f"{central}, next to asynchronous breaths")
        if end_ms - onset_ms >= 1000 * values["obstructed_s"]:
            rule = f"asynchronous breaths next to a pause of {values['obstructed_breaths']:g} breaths or more"
            return Finding(onset_ms, end_ms, event.OBSTRUCTIVE_APNEA, rule)
    return Finding(pause.onset_ms, pause.end_ms, event.CENTRAL_APNEA, central) if central else None


def apneas(scene: Scene) -> list[Finding]:
    """They never overlap: obstructive and mixed ones that do are one event, and mixed if either is."""
    found: list[Finding] = []
    for index, segment in enumerate(scene.segments):
        if segment.label == PAUSE:
            new = _of_pause(scene, index)
        else:
            rule = _paradox_rule(scene, index) if segment.label == ASYNCHRONOUS else None
            new = Finding(segment.onset_ms, segment.end_ms, event.OBSTRUCTIVE_APNEA, rule) if rule else None
        if new and found and new.onset_ms < found[-1].end_ms:
            old = found.pop()
            leading = new if new.kind == event.MIXED_APNEA else old
            new = leading._replace(onset_ms=min(old.onset_ms, new.onset_ms), end_ms=max(old.end_ms, new.end_ms))
        if new:
            found.append(new)
    return found


def periodic_breathing(scene: Scene) -> Iterator[Finding]:
    """From the first pause to the last of a run that nothing but breathing interrupts."""
    values = scene.rules.values
    count, least_s, apart_s = (values[name] for name in ("periodic_pauses", "periodic_pause_s", "periodic_apart_s"))
    runs: list[list[Segment]] = [[]]
    for index, segment in enumerate(scene.segments):
        late = runs[-1] and segment.onset_ms - runs[-1][-1].end_ms > 1000 * apart_s
        if late or not scene.touches_previous(index) or segment.label not in (PAUSE, *_BREATHS):
            runs.append([])
        if segment.label == PAUSE and segment.duration_ms > 1000 * least_s:
            runs[-1].append(segment)
    rule = f"{count:g} or more pauses over {least_s:g} s, at most {apart_s:g} s apart"
    for run in runs:
        if 0 < count <= len(run):
            yield Finding(run[0].onset_ms, run[-1].end_ms, event.PERIODIC_BREATHING, rule)
