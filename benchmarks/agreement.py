"""A round of 10,000 epochs with 5 simulated scorers and 9 methods; and the point estimate beside statsmodels'."""

import time

import numpy as np

from analysis.agreement.bootstrap import resampling_for
from analysis.agreement.comparison import Panel, compare_experts, compare_method
from analysis.agreement.consensus import expectation_maximisation
from analysis.agreement.kappa import kappa_of
from analysis.agreement.ratings import align
from analysis.labels import FOUR_STATES, SIX_PATTERNS
from analysis.schemes import SIX_PATTERN
from analysis.simulation.scorers import even_confusion, simulate_scorer
from analysis.tracks import Track
from benchmarks.machine import describe_machine, peak_memory_mb

EPOCHS, EPOCH_MS, SAMPLE_MS = 10_000, 30_000, 20
EDGES_MS = np.arange(EPOCHS + 1) * EPOCH_MS


def _rater(edges_ms: np.ndarray, codes: np.ndarray, labels: tuple[str, ...], random: np.random.Generator) -> Track:
    """Mislabels a fifth of the segments, and misplaces every edge by up to 0.4 s."""
    moved = edges_ms + SAMPLE_MS * np.pad(random.integers(-20, 21, len(edges_ms) - 2), 1)
    truth = Track(moved[:-1], moved[1:], codes % len(labels), labels)
    return simulate_scorer(truth, labels=labels, confusion=even_confusion(len(labels), accuracy=0.8), random=random)


def _whole_analysis(experts: list[Track], methods: list[Track], subjects: int) -> str:
    start = time.perf_counter()
    ratings, subject = (
        align(experts, unit_edges_ms=EDGES_MS, labels=SIX_PATTERNS),
        np.arange(EPOCHS) * subjects // EPOCHS,
    )
    panel = Panel(
        scheme=SIX_PATTERN,
        names=tuple("ABCDE"),
        ratings=ratings,
        consensus=expectation_maximisation(ratings).codes,
        raters=np.full(EPOCHS, len(experts)),
        epoch_lengths_ms=np.diff(EDGES_MS),
        groups={"site": subject % 4, "subject": subject, "recording": subject},
        resampling=resampling_for(subject, np.arange(EPOCHS)),
    )
    compare_experts(panel)
    for track in methods:
        compare_method(panel, track, track.labels)
    return f"1,000 draws over {panel.resampling.over}: {time.perf_counter() - start:.1f} s (target 10)"


def main() -> None:
    print(describe_machine())
    random = np.random.default_rng(0)
    edges = np.cumsum(random.integers(50, 950, 4 * EPOCHS)) * SAMPLE_MS
    edges = np.concatenate([[0], edges[edges < EDGES_MS[-1] - 1000], EDGES_MS[-1:]])
    codes = random.integers(6, size=len(edges) - 1)
    experts = [_rater(edges, codes, SIX_PATTERNS, random) for _ in range(5)]
    methods = [_rater(edges, codes, SIX_PATTERNS if i == 0 else FOUR_STATES, random) for i in range(9)]
    print(f"{len(codes):,} segments for each rater")
    for subjects in (40, 4):
        print(_whole_analysis(experts, methods, subjects))
    print(f"Peak memory: {peak_memory_mb():.0f} MB (target 500)")

    from statsmodels.stats.inter_rater import fleiss_kappa

    start = time.perf_counter()
    ours = kappa_of(align(experts, unit_edges_ms=EDGES_MS)).fleiss_kappa
    ours_s, start = time.perf_counter() - start, time.perf_counter()
    # The table is built with NumPy here: statsmodels' own aggregate_raters loops in Python, and would take minutes.
    table = np.zeros((EPOCHS * EPOCH_MS // SAMPLE_MS, 6), np.int16)
    for track in experts:
        table[np.arange(len(table)), np.repeat(track.codes, (track.ends_ms - track.onsets_ms) // SAMPLE_MS)] += 1
    theirs = fleiss_kappa(table)
    ratio = (time.perf_counter() - start) / ours_s
    print(f"Kappa {ours:.9f}, statsmodels {theirs:.9f}: {ratio:.0f} times faster (target 20)")


if __name__ == "__main__":
    main()
