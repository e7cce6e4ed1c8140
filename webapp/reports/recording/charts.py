"""The whole night, and single events with their signals."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.channels import BELTS
from analysis.events import event as events
from analysis.features.rate import EPOCH_MS
from analysis.labels import COLOURS
from analysis.series import Series
from analysis.tracks import Track
from webapp.documents.cells import clock
from webapp.documents.charts import Bars, Chart, Line, Plot, Spans
from webapp.recordings import working_copy
from webapp.recordings.models import Recording
from webapp.results.events import traces_of

_COLUMNS = 1200
_SHARE_BINS = 72
_CONTEXT_S = 20
_LONGEST_DRAWN_S = 80
_HEADROOM = 3.5


def _spans(starts_s: Floats, ends_s: Floats, *, within_s: float, unit_s: float, **style: Any) -> Spans:
    """Boxes that are closer than a pixel become one, so that none is dropped and a long night stays light."""
    first = np.append(True, starts_s[1:] - np.maximum.accumulate(ends_s)[:-1] > within_s)
    ends = np.maximum.reduceat(ends_s, np.flatnonzero(first))
    return Spans((starts_s[first] / unit_s).round(5).tolist(), (ends / unit_s).round(5).tolist(), **style)


def _patterns(track: Track, *, within_s: float, unit_s: float) -> Plot:
    labels = [label for label in COLOURS if label in track.seconds_by_label()]
    rows = []
    for row, label in enumerate(labels):
        own = track.codes == track.labels.index(label)
        times_s = (track.onsets_ms[own] / 1000, track.ends_ms[own] / 1000)
        rows.append(_spans(*times_s, within_s=within_s, unit_s=unit_s, row=row, colour=COLOURS[label]))
    return Plot(rows, y_names=labels, weight=0.22 * len(labels) + 0.1)


def _shares(track: Track, *, duration_s: float, unit_s: float) -> Plot:
    """Each pattern's share of each few minutes. Over a night, single segments would blur into solid bars."""
    edges_ms, rows = np.linspace(0, 1000 * duration_s, _SHARE_BINS + 1), []
    middles = ((edges_ms[:-1] + edges_ms[1:]) / 2000 / unit_s).round(5).tolist()
    for label in (label for label in COLOURS if label in track.seconds_by_label()):
        own = (track.codes == track.labels.index(label)) * (track.ends_ms - track.onsets_ms)
        so_far = np.interp(edges_ms, np.append(0, track.ends_ms), np.append(0, np.cumsum(own)))
        shares = (100 * np.diff(so_far) / np.diff(edges_ms)).round(2).tolist()
        rows.append(Bars(middles, shares, label, COLOURS[label], duration_s / unit_s / _SHARE_BINS))
    return Plot(rows, y_title="% of the time", y_range=(0, 100), weight=1.5)


def _lowest(series: Series, duration_s: float, unit_s: float) -> Line:
    """The lowest value of each column, since a dip is what matters."""
    count = int(np.clip(duration_s // 2, 1, _COLUMNS))
    lowest = np.full(count, np.nan)
    np.fmin.at(
        lowest, np.minimum((series.times_ms * count / (1000 * duration_s)).astype(int), count - 1), series.values
    )
    return Line(
        ((np.arange(count) + 0.5) * duration_s / count / unit_s).round(5).tolist(), working_copy.as_json(lowest, 1000)
    )


def _rates(rates: Series, unit_s: float) -> Line:
    """Each value spans its epoch, or one between two gaps would be a line of no length."""
    edges_ms = np.add.outer(rates.times_ms, [-EPOCH_MS / 2, EPOCH_MS / 2]).ravel()
    return Line((edges_ms / 1000 / unit_s).round(5).tolist(), working_copy.as_json(rates.values.repeat(2), 1000))


def night(recording: Recording, track: Track, figures: dict[str, Any]) -> Chart:
    duration_s, traces = figures["duration_s"], traces_of(recording)
    unit_s, unit = (3600, "Hours") if duration_s >= 7200 else (60, "Minutes")
    scale = {"within_s": duration_s / (4 * _COLUMNS), "unit_s": unit_s}
    plots = [_shares(track, duration_s=duration_s, unit_s=unit_s) if unit == "Hours" else _patterns(track, **scale)]
    if traces.rates.median() is not None:
        plots.append(Plot([_rates(traces.rates, unit_s)], y_title="Breaths/min"))
    if (spo2 := traces.evidence.spo2) and spo2.median() is not None:
        plots.append(
            Plot([_lowest(spo2, duration_s, unit_s)], y_title="SpO₂ %", y_range=(min(spo2.lowest() or 0, 88) - 2, 101))
        )
    if kinds := [kind for kind, count in figures["event_counts"].items() if count]:
        rows = []
        for row, kind in enumerate(kinds):
            onsets_s, lengths_s = np.array(
                [(e["onset_s"], e["duration_s"]) for e in figures["events"] if e["kind"] == kind]
            ).T
            rows.append(_spans(onsets_s, onsets_s + lengths_s, row=row, colour=events.COLOURS[kind], **scale))
        plots.append(Plot(rows, y_names=[events.TITLES[kind] for kind in kinds], weight=0.22 * len(kinds) + 0.1))
    plots = [replace(plot, x_range=(0, duration_s / unit_s)) for plot in plots]
    plots[-1] = replace(plots[-1], x_title=f"{unit} from the start")
    note = "A mark is at least a hairline wide, so short ones look longer than they are."
    height_px = round(90 + 85 * sum(plot.weight for plot in plots))
    return Chart(
        "night", f"Labelled by {figures['leading_method']}", plots, stacked=True, height_px=height_px, note=note
    )


def worst(found: Sequence[dict[str, Any]], count: int = 4) -> list[dict[str, Any]]:
    """Apneas first, by lowest saturation and then by length."""
    single = [one for one in found if one["kind"] != events.PERIODIC_BREATHING]
    return sorted(
        single, key=lambda one: (one["kind"] not in events.APNEAS, one["spo2_nadir"] or 100, -one["duration_s"])
    )[:count]


def _signal(role: str, times_s: list[float], samples: Floats, scale: float) -> Plot:
    """A belt keeps the recording's own scale, so that a pause looks like one."""
    values = np.clip((samples - np.nanmedian(samples)) / scale, -_HEADROOM, _HEADROOM)
    line = Line(times_s, working_copy.as_json(values, 100))
    return Plot([line], y_title=role.capitalize(), y_range=(-1.05 * _HEADROOM, 1.05 * _HEADROOM), y_ticks=False)


def _saturation(spo2: Series, onset_s: float) -> Plot:
    line = Line((spo2.times_ms / 1000 - onset_s).round(2).tolist(), working_copy.as_json(spo2.values, 1000))
    return Plot([line], y_title="SpO₂ %", y_range=(min(spo2.lowest() or 0, 88) - 2, 101), weight=0.8)


def event_chart(recording: Recording, event: dict[str, Any], number: int) -> Chart:
    """SpO₂ is drawn as the rules read it: in per cent, and without the oximeter's dropouts."""
    onset_s, drawn_s = event["onset_s"], min(event["duration_s"], _LONGEST_DRAWN_S)
    window = working_copy.read_samples(recording, onset_s - _CONTEXT_S, onset_s + drawn_s + _CONTEXT_S)
    shown = {role: x for role, x in window.signals.items() if role in BELTS and np.isfinite(x).any()}
    times_s = (
        (window.start_s - onset_s + window.step_s * np.arange(len(next(iter(window.signals.values())))))
        .round(2)
        .tolist()
    )
    plots = [
        Plot([Spans([0], [event["duration_s"]], colour=events.COLOURS[event["kind"]])], y_names=["event"], weight=0.2)
    ]
    plots += [_signal(role, times_s, samples, recording.scales.get(role, 1)) for role, samples in shown.items()]
    if whole := traces_of(recording).evidence.spo2:
        spo2 = whole.window(round(1000 * (onset_s + times_s[0])), round(1000 * (onset_s + times_s[-1])))
        plots += [_saturation(spo2, onset_s)] if spo2.lowest() is not None else []
    plots = [replace(plot, x_range=(times_s[0], times_s[-1])) for plot in plots]
    plots[-1] = replace(plots[-1], x_title="Seconds from the event's start")
    title = f"{events.TITLES[event['kind']]} at {clock(onset_s)}, for {event['duration_s']:.1f} s"
    return Chart(f"event-{number}", title, plots, stacked=True, height_px=60 + 60 * len(plots), note=event["rule"])
