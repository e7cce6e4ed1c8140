"""Finds a track's events."""

import numpy as np

from analysis.errors import InputError
from analysis.events import oximetry
from analysis.events.apneas import TOUCHING_MS, Scene, apneas, periodic_breathing, response_to
from analysis.events.event import BRADYCARDIA, DESATURATION, Event, Events, Finding
from analysis.events.evidence import Evidence
from analysis.events.rules import RuleSet
from analysis.labels import APNEA, NO_DATA, PAUSE, SYNCHRONOUS
from analysis.series import Series
from analysis.tracks import UNSCORED, Track


def _usable_part(track: Track, usable: Track) -> Track:
    """With touching segments of one label joined, so that an epoch's edge does not halve a scorer's pause."""
    track = track.relabelled({APNEA: PAUSE, NO_DATA: None})
    if track.first_overlap_ms() is not None:
        track = track.joined()
    if (at_ms := track.first_overlap_ms()) is not None:
        raise InputError(f"The track has two labels at {at_ms / 1000:g} s. Events need one label at a time.")
    if not len(track) or not len(usable):
        return Track.of([])
    edges = np.unique(np.concatenate([track.onsets_ms, track.ends_ms, usable.onsets_ms, usable.ends_ms]))
    codes = np.where(usable.codes_at(edges[:-1]) == UNSCORED, UNSCORED, track.codes_at(edges[:-1]))
    return Track.from_edges(edges, codes, track.labels)


def _lowest(series: Series | None, start_ms: int, end_ms: int) -> float | None:
    lowest = None if series is None else series.window(start_ms, end_ms).lowest()
    return None if lowest is None else round(lowest, 1)


def _described(finding: Finding, evidence: Evidence, scene: Scene) -> Event:
    """The oximeter lags the breathing, so it is read on after a breathing event and through the ensuing fall."""
    onset_ms, end_ms, kind, rule = finding
    lowest = []
    for series, falls in ((evidence.spo2, scene.desaturations), (evidence.pulse_bpm, scene.bradycardias)):
        until_ms = end_ms
        if kind not in (DESATURATION, BRADYCARDIA):
            fall = response_to(falls, onset_ms, end_ms, scene.rules)
            until_ms = max(end_ms + round(1000 * scene.rules.values["response_s"]), fall.end_ms if fall else 0)
        lowest.append(_lowest(series, onset_ms, until_ms))
    return Event(kind, onset_ms, end_ms - onset_ms, rule, *lowest)


def read_share(series: Series | None, usable: Track) -> float:
    """The share of the usable time in which the oximeter gave a value."""
    values = np.zeros(0) if series is None else series.values[usable.codes_at(series.times_ms) != UNSCORED]
    return float(np.isfinite(values).mean()) if len(values) else 0.0


def find_events(track: Track, evidence: Evidence, rules: RuleSet) -> Events:
    """`track` may be anyone's, in the six patterns or coarser labels. Time that it leaves unscored has no events."""
    usable = _usable_part(track, evidence.usable)
    segments = [one for one in usable if one.label != SYNCHRONOUS or one.duration_ms >= TOUCHING_MS]
    stretch = np.searchsorted(evidence.usable.onsets_ms, [segment.onset_ms for segment in segments], side="right")
    scene = Scene(
        segments,
        breaks=frozenset((np.flatnonzero(np.diff(stretch)) + 1).tolist()),
        rules=rules,
        breath_ms=1000 * evidence.breath_s,
        desaturations=[] if evidence.spo2 is None else list(oximetry.desaturations(evidence.spo2, rules)),
        bradycardias=[] if evidence.pulse_bpm is None else oximetry.bradycardias(evidence.pulse_bpm, rules),
    )
    # Rates are for each usable hour, so only what starts in one is counted.
    measured = [*scene.desaturations, *scene.bradycardias]
    counted = usable.codes_at(np.array([finding.onset_ms for finding in measured], np.int64)) != UNSCORED
    found = [
        *apneas(scene),
        *periodic_breathing(scene),
        *(one for one, kept in zip(measured, counted, strict=True) if kept),
    ]
    sources = {DESATURATION: evidence.spo2, BRADYCARDIA: evidence.pulse_bpm}
    unread = {kind for kind, series in sources.items() if not read_share(series, usable)}
    return Events(
        tuple(_described(finding, evidence, scene) for finding in sorted(found)),
        rules,
        usable_s=int((usable.ends_ms - usable.onsets_ms).sum()) / 1000,
        unmeasured=frozenset(unread - {finding.kind for finding in found}),
    )
