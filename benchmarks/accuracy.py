"""Every figure of accuracy in docs/accuracy.md."""

from collections.abc import Iterator
from unittest import mock

import numpy as np

from analysis.agreement.kappa import kappa_between
from analysis.events.event import APNEAS
from analysis.features import breaths, effort, faults, rhythm, sighs
from analysis.features.shared import Features, Settings
from analysis.formats.loading import read_recording
from analysis.labels import FOUR_STATES, SIGH, UNKNOWN
from analysis.methods import eupnea, smoothing
from analysis.methods.registry import METHODS
from analysis.pipeline import analyse
from analysis.profiles import PROFILES
from analysis.recording import Recording
from analysis.simulation.recordings import simulate
from analysis.simulation.scripts import MCGILL_SHARES
from analysis.tracks import Track
from benchmarks import reference
from benchmarks.machine import REFERENCE_DATA


def _figures(track: Track) -> str:
    return " / ".join(f"{kappa:.3f}" for kappa in reference.kappas(track, REFERENCE_DATA))


def _with_each_constant_changed(recording: Recording) -> Iterator[tuple[str, Track]]:
    """Parameters, the numbers named in the modules that `eupnea` rests on, and the patterns' mean lengths."""
    shared = Features(recording)
    for factor in (0.8, 1.2):
        for name, value in eupnea.METHOD.values().items():
            yield f"{name} × {factor}", eupnea.METHOD.run(shared, parameters={name: value * factor}).track
        for module in (eupnea, smoothing, sighs, rhythm, effort, breaths, faults):
            for name, value in list(vars(module).items()):
                if name.isupper() and isinstance(value, int | float):
                    with mock.patch.object(
                        module, name, round(value * factor) if isinstance(value, int) else value * factor
                    ):
                        track = eupnea.METHOD.run(Features(recording)).track
                    yield f"{module.__name__}.{name} × {factor}", track
        for label, length_s in list(eupnea.MEAN_LENGTHS_S.items()):
            with mock.patch.dict(eupnea.MEAN_LENGTHS_S, {label: length_s * factor}):
                track = eupnea.METHOD.run(shared).track
            yield f"mean length of {label} × {factor}", track


def _mcgill() -> None:
    recording = read_recording(REFERENCE_DATA / "mcgill/infant.mat")
    features, full = Features(recording), Features(recording, settings=Settings(thinned=False))
    print("Largest difference from the authors' statistics:", reference.authors_differences(REFERENCE_DATA))
    print("McGill: four states / six patterns / by segment; then the share of labels equal to the full rate's")
    times_ms = np.arange(0, round(recording.duration_s * 1000), 20)
    for name, method in METHODS.items():
        track = method.run(features).track
        alike = np.mean(track.codes_at(times_ms) == method.run(full).track.codes_at(times_ms))
        print(f"  {name}: {_figures(track) if set(FOUR_STATES) <= set(method.labels) else '-'}; {alike:.3f}")
    print(
        "  aurea fitted to this file:",
        _figures(METHODS["aurea"].run(features, parameters={"fit_to": "recording"}).track),
    )
    belts = Features(Recording({role: recording.signals[role] for role in recording.belts}, recording.rate_hz))
    print("  eupnea without the oximeter:", _figures(eupnea.METHOD.run(belts).track))
    print(
        "  on their own labels:",
        {
            name: round(reference.own_kappa(name, features, REFERENCE_DATA), 3)
            for name in ("breathing", "filterbank", "fuzzy")
        },
    )

    plain = np.array(reference.kappas(eupnea.METHOD.run(features).track, REFERENCE_DATA))
    moves = {
        name: reference.kappas(track, REFERENCE_DATA) - plain for name, track in _with_each_constant_changed(recording)
    }
    print(f"eupnea with one constant changed by 20 %: the largest moves of {len(moves)}")
    for name in sorted(moves, key=lambda name: -np.abs(moves[name]).max())[:6]:
        print(f"  {name}: {moves[name].round(3)}")


def _simulated() -> None:
    found: dict[str, list[float]] = {
        name: [] for name, method in METHODS.items() if set(FOUR_STATES) <= set(method.labels)
    }
    true_sighs = called_sighs = found_sighs = 0
    for seed in range(5):
        simulation = simulate(duration_s=3600, seed=seed, shares=MCGILL_SHARES)
        results, truth = analyse(simulation.recording).results, simulation.truth
        for name, kappas in found.items():
            four = truth.relabelled({SIGH: None, UNKNOWN: None})
            kappas.append(kappa_between([four, results[name].track]).fleiss_kappa or 0)
        true, called = ([one for one in track if one.label == SIGH] for track in (truth, results["eupnea"].track))
        true_sighs, called_sighs = true_sighs + len(true), called_sighs + len(called)
        found_sighs += sum(any(a.onset_ms < b.end_ms and b.onset_ms < a.end_ms for b in called) for a in true)
    print("Simulated, five hours with McGill's shares, four states: mean (lowest)")
    for name, kappas in found.items():
        print(f"  {name}: {np.mean(kappas):.3f} ({min(kappas):.3f})")
    print(f"  eupnea finds {found_sighs} of {true_sighs} sighs, and calls {called_sighs}")


def _rates_and_events() -> None:
    for name, (recording, profile, right_bpm) in reference.rated_recordings(REFERENCE_DATA).items():
        analysis = analyse(recording, profile=profile)
        by_model = analysis.results["fuzzy"].series["rate_bpm"].median()
        print(
            f"{name}: {analysis.median_rate_bpm:.1f} a minute, fuzzy's AR(2) {by_model:.1f} (reference {right_bpm:.1f})"
        )
    adult = analyse(read_recording(REFERENCE_DATA / "adult-apnea/signals.edf"), profile=PROFILES["adult"])
    print(
        "adult-apnea: found {} of {}, with {} false".format(*reference.adult_apnea_score(adult.events, REFERENCE_DATA))
    )
    silent = analyse(reference.no_breathing(REFERENCE_DATA))
    print(f"no-breathing: {sum(silent.events.counts()[kind] for kind in APNEAS)} apneas, {silent.usable_s} s usable")


if __name__ == "__main__":
    _mcgill()
    _simulated()
    _rates_and_events()
