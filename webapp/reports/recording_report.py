"""A recording's report as PDF."""

import json
from pathlib import Path

import typst

from analysis.tracks import Track
from webapp.recordings.models import Recording
from webapp.results.access import current_runs
from webapp.results.drawing import thinned
from webapp.results.models import Run
from webapp.web.errors import Conflict
from webapp.web.filters import colour, duration, percent

_LAYOUTS = Path(__file__).parent / "layouts"


def _strip(track: Track) -> str:
    scale = 1000 / track.ends_ms[-1]
    boxes = "".join(
        f'<rect x="{onset * scale:.2f}" width="{length * scale + 0.3:.2f}" height="30" fill="{colour(label)}"/>'
        for onset, length, label in thinned(track)
    )
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 30">{boxes}</svg>'


def _provenance(run: Run) -> list[str]:
    values = (
        f"{name} = {value:.4g}" if isinstance(value, float) else f"{name} = {value}"
        for name, value in run.parameters.items()
    )
    return [run.method, f"Eupnea {run.software_version}, {run.profile} profile: {', '.join(values)}"]


def recording_pdf(recording: Recording) -> bytes:
    runs = current_runs(recording)
    if not runs:
        raise Conflict("The recording has not been analysed yet, so it has no report.")
    study, summary, length_s = recording.study, recording.summary, recording.duration_s or 1
    rate = f"{summary.median_rate_bpm:.1f} breaths a minute" if summary.median_rate_bpm else "not measurable"
    labels = dict.fromkeys(label for run in runs for label in run.seconds_by_label)
    data = {
        "title": f"Recording {recording.title}",
        "notice": ("Simulated data. " if study.simulated else "") + "Research software. This is not a diagnosis.",
        "facts": [
            ["Study", study.name],
            ["Site", recording.subject.site.name],
            ["Length", duration(length_s)],
            ["Usable signal", duration(summary.usable_s)],
            ["Median rate", rate],
        ],
        "warnings": summary.warnings,
        "length": duration(length_s),
        "strips": [{"method": run.method, "svg": _strip(run.track)} for run in runs],
        "legend": [{"label": label, "colour": colour(label)} for label in labels],
        "shares": [
            [run.method, label, duration(seconds), percent(seconds / length_s)]
            for run in runs
            for label, seconds in run.seconds_by_label.items()
        ],
        "provenance": [["Upload's SHA-256", recording.sha256], *map(_provenance, runs)],
    }
    return typst.compile(
        str(_LAYOUTS / "recording.typ"), sys_inputs={"data": json.dumps(data)}, ignore_system_fonts=True
    )
