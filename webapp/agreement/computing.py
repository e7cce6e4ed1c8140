"""Works out a round's agreement, as the API gives it."""

from dataclasses import asdict
from typing import Any
from uuid import UUID

import numpy as np

from analysis.agreement.bootstrap import resampling_for
from analysis.agreement.comparison import Panel, Views, compare_experts, compare_method
from analysis.agreement.consensus import expectation_maximisation
from analysis.agreement.kappa import kappa_of
from analysis.agreement.presence import presence_ratings
from analysis.agreement.substitution import in_words
from analysis.methods.registry import METHODS
from analysis.version import __version__
from webapp.agreement.consensus import able_to_give, ratings_with_consensus
from webapp.agreement.options import Options
from webapp.agreement.runs import MethodTrack, method_tracks
from webapp.recordings.models import Recording
from webapp.scoring.models import Round
from webapp.scoring.quality import epochs_saved_unblinded, quality_of
from webapp.scoring.sampling import describe
from webapp.scoring.timeline import Timeline

LEVELS = ("site", "subject", "recording")


def _members(timeline: Timeline, level: str) -> dict[UUID, int]:
    found = dict.fromkeys(getattr(slot, f"{level}_id") for slot in timeline.slots)
    return {member: number for number, member in enumerate(found)}


def panel_of(timeline: Timeline, options: Options) -> Panel:
    ratings, consensus = ratings_with_consensus(timeline, options.consensus)
    groups = {}
    for level in LEVELS:
        numbers = _members(timeline, level)
        groups[level] = np.array([numbers[getattr(slot, f"{level}_id")] for slot in timeline.slots], np.int64)
    compared = ratings.units[ratings.rated_by >= timeline.raters_needed[ratings.units]]
    return Panel(
        scheme=timeline.scheme,
        names=tuple(timeline.experts),
        ratings=ratings,
        consensus=consensus,
        raters=timeline.raters_needed,
        epoch_lengths_ms=timeline.durations_ms,
        groups=groups,
        resampling=resampling_for(groups["subject"], compared, seed=options.seed),
    )


def _views(views: Views) -> dict[str, Any]:
    """Sample by sample at the top, as `eupnea agreement` prints it."""
    parts = asdict(views)
    return {**parts.pop("by_sample"), **parts}


def _groups(timeline: Timeline) -> dict[str, list[dict[str, str]]]:
    names: dict[UUID, str] = {}
    for one in Recording.objects.filter(id__in=timeline.round.epochs.values("recording")).select_related(
        "subject__site"
    ):
        site = one.subject.site
        names |= {
            site.id: site.name,
            one.subject_id: f"{one.subject.code}, {site.name}",
            one.id: f"{one.title}, {site.name}",
        }
    return {level: [{"id": str(key), "name": names[key]} for key in _members(timeline, level)] for level in LEVELS}


def _method(panel: Panel, found: MethodTrack) -> dict[str, Any]:
    comparison = compare_method(panel, found.track, METHODS[found.method].labels)
    parts = asdict(comparison)
    parts["experts_alone"]["by_group"] = parts.pop("experts_alone_by_group")
    return parts | {
        "with_experts": _views(comparison.with_experts),
        "against_consensus": _views(comparison.against_consensus),
        "headline": in_words(found.method, comparison.substitution.mean),
        "recordings": found.recordings,
        "fitted_to": found.fitted_to,
        "versions": found.versions,
    }


def _raters(timeline: Timeline, panel: Panel) -> dict[str, dict[str, Any]]:
    labelled = (panel.ratings.codes >= 0) @ panel.ratings.durations_ms / 1000
    raters: dict[str, dict[str, Any]] = {
        name: {"labelled_s": seconds, "repeats": 0, "against_self": None, "epochs_saved_unblinded": 0}
        for name, seconds in zip(panel.names, labelled.tolist(), strict=True)
    }
    for scorer in timeline.round.scorers.all():
        if scorer.alias in raters:
            quality = quality_of(scorer)
            raters[scorer.alias] |= {
                "repeats": quality.repeats,
                "against_self": asdict(quality.against_self) if quality.repeats else None,
                "epochs_saved_unblinded": epochs_saved_unblinded(scorer),
            }
    return raters


def _presence(timeline: Timeline, panel: Panel) -> dict[str, Any]:
    """Where labels may overlap, each one's kappa as present or absent."""
    used = {label for track in timeline.experts.values() for label in track.seconds_by_label()}
    in_epoch = {
        name: np.bincount(panel.ratings.units[codes >= 0], minlength=len(panel.raters)) > 0
        for name, codes in zip(panel.names, panel.ratings.codes, strict=True)
    }
    kappas = {}
    for label in (name for name in timeline.scheme.names if name in used):
        able = able_to_give(timeline, label)
        needed = panel.raters - sum(rated for name, rated in in_epoch.items() if name not in able)
        ratings = presence_ratings(list(able.values()), label, unit_edges_ms=timeline.edges_ms)
        kappas[label] = asdict(kappa_of(ratings, raters=needed, resampling=panel.resampling))
    return kappas


def compute(scored: Round, options: Options) -> dict[str, Any]:
    timeline = Timeline(scored, **options.narrowing)
    panel = panel_of(timeline, options)
    experts, raters = compare_experts(panel), _raters(timeline, panel)
    for name, confusion in experts.against_consensus.items():
        raters[name]["against_consensus"] = asdict(confusion)
    if options.consensus == "em":
        for name, errors in zip(panel.names, expectation_maximisation(panel.ratings).confusions, strict=True):
            raters[name]["estimated_errors"] = {"labels": list(panel.ratings.labels), "shares": errors.tolist()}
    return {
        "version": __version__,
        "options": options.as_json(),
        "drawn": describe(scored.sample),
        "epochs": len(timeline.slots),
        "bootstrap_draws": panel.resampling.draws,
        "raters": raters,
        "groups": _groups(timeline),
        "experts": _views(experts.views)
        | {
            "krippendorff_alpha": experts.krippendorff_alpha,
            "pairs": [{"first": first, "second": second, **asdict(found)} for first, second, found in experts.pairs],
            "by_presence": _presence(timeline, panel) if timeline.scheme.has_overlaps else {},
        },
        "methods": {found.method: _method(panel, found) for found in method_tracks(timeline)},
    }
