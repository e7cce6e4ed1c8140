"""The figures of a recording's report, as the API gives them."""

from dataclasses import asdict
from typing import Any

import numpy as np

from analysis.agreement.kappa import Kappa, kappa_of
from analysis.agreement.ratings import align
from analysis.events.event import Event
from analysis.labels import APNEA, PAUSE, counterpart
from analysis.methods.registry import METHODS
from analysis.tracks import Track
from analysis.validation.segments import LENGTH_EDGES_S, length_counts, only
from analysis.validation.subject_kappas import common_labels
from webapp.recordings.models import Recording
from webapp.reports.event_channels import findable_kinds
from webapp.results.access import current_runs
from webapp.results.models import Run
from webapp.results.study_models import fitted_itself
from webapp.web.errors import Conflict

_OF_AN_EVENT = ("kind", "onset_ms", "duration_ms", "rule", "spo2_nadir", "lowest_pulse_bpm")


def _pauses(track: Track) -> dict[str, Any]:
    pauses = only(track.relabelled({APNEA: PAUSE}), PAUSE)
    lengths_s = (pauses.ends_ms - pauses.onsets_ms) / 1000
    return {
        "count": len(pauses),
        "median_s": float(np.median(lengths_s)) if len(pauses) else None,
        "longest_s": float(lengths_s.max()) if len(pauses) else None,
        "edges_s": LENGTH_EDGES_S,
        "counts": length_counts(pauses).tolist(),
    }


def _kappa_with(leading: Run, other: Run) -> Kappa:
    """On the labels that both methods have."""
    labels = common_labels(METHODS[leading.method].labels, METHODS[other.method].labels)
    tracks = [
        run.track.relabelled({label: counterpart(label, labels) for label in run.track.labels})
        for run in (leading, other)
    ]
    return kappa_of(align(tracks, unit_edges_ms=np.array([0, leading.track.ends_ms[-1]])))


def _method(recording: Recording, leading: Run, run: Run) -> dict[str, Any]:
    stored, compared = run.study_model, Kappa() if run is leading else _kappa_with(leading, run)
    return {
        "seconds_by_label": run.seconds_by_label,
        "kappa_with_leading": compared.fleiss_kappa,
        "agreement_with_leading": compared.observed_agreement,
        "kappa_reason": compared.reason,
        "parameters": run.parameters,
        "profile": run.profile,
        "software_version": run.software_version,
        "study_model": stored and stored.version,
        "fitted_to_recording": str(recording.id) in stored.recording_ids if stored else fitted_itself(run),
    }


def _event(event: Event) -> dict[str, Any]:
    values = asdict(event)
    return {"onset_s": values.pop("onset_ms") / 1000, "duration_s": values.pop("duration_ms") / 1000, **values}


def events_of(recording: Recording) -> list[Event]:
    return [Event(**row) for row in recording.events.values(*_OF_AN_EVENT)]


def figures_of(recording: Recording) -> dict[str, Any]:
    if not (runs := current_runs(recording)):
        raise Conflict("The recording has not been analysed yet, so it has no report.")
    summary, leading = recording.summary, runs[0]
    findable = findable_kinds(recording.quality, recording.duration_s or 0)
    return {
        "subject": recording.subject.code,
        "site": recording.subject.site.name,
        "duration_s": recording.duration_s,
        "usable_s": summary.usable_s,
        "median_rate_bpm": summary.median_rate_bpm,
        "warnings": summary.warnings,
        "quality": recording.quality,
        "flipped": recording.flipped,
        "leading_method": leading.method,
        "pauses": _pauses(leading.track),
        "rule_set": summary.rule_set,
        "rules": summary.rules,
        "event_counts": summary.counts,
        "events_per_hour": {
            kind: 3600 * count / summary.usable_s if summary.usable_s and kind in findable else None
            for kind, count in summary.counts.items()
        },
        "events": list(map(_event, events_of(recording))),
        "methods": {run.method: _method(recording, leading, run) for run in runs},
        "upload_sha256": recording.sha256,
        "input_sha256": leading.input_sha256,
    }
