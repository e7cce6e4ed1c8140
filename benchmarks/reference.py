"""The public recordings with their right answers, and the scores against them. Tests and benchmarks share these."""

import csv
from pathlib import Path
from typing import NamedTuple

import edfio
import h5py
import numpy as np
from numpy.typing import NDArray

from analysis.agreement.kappa import kappa_between
from analysis.arrays import Floats
from analysis.channels import ABDOMEN, RESPIRATION, RIBCAGE
from analysis.events.event import APNEAS, OBSTRUCTIVE_APNEA, Events
from analysis.features.shared import AUTHORS_SETTINGS, Features
from analysis.formats.annotations.registry import read_track
from analysis.formats.loading import read_recording
from analysis.labels import FOUR_STATES, SIGH
from analysis.methods.registry import METHODS
from analysis.profiles import PROFILES, Profile
from analysis.recording import Recording
from analysis.schemes import SIX_PATTERN
from analysis.tracks import Track

_SAMPLE_MS = 20


class Kappas(NamedTuple):
    four_states: float
    """On the time that the experts gave one of the four."""
    six_patterns: float
    by_segment: float
    """Six patterns, with each labelled segment weighing the same."""


def _fleiss(first: NDArray[np.str_], second: NDArray[np.str_], weights: Floats) -> float:
    shares = [np.average((first == label) / 2 + (second == label) / 2, weights=weights) for label in {*first, *second}]
    chance = np.square(shares).sum()
    return float((np.average(first == second, weights=weights) - chance) / (1 - chance))


def kappas(track: Track, reference_data: Path) -> Kappas:
    """Fleiss' kappa, sample by sample."""
    with (reference_data / "mcgill/infant-labels.csv").open() as file:
        rows = [(float(row["onset"]), float(row["duration"]), row["label"]) for row in csv.DictReader(file)]
    times = [round(1000 * onset) + np.arange(0, round(1000 * length), _SAMPLE_MS) for onset, length, _ in rows]
    counts = np.array([len(part) for part in times])
    experts = np.repeat([label for *_, label in rows], counts)
    method = np.array(track.labels)[track.codes_at(np.concatenate(times))]
    return Kappas(
        _fleiss(experts, method, np.isin(experts, FOUR_STATES).astype(np.float64)),
        _fleiss(experts, method, np.ones(len(experts))),
        _fleiss(experts, method, np.repeat(1 / counts, counts)),
    )


def own_kappa(name: str, features: Features, reference_data: Path) -> float:
    """A method with coarser labels against McGill's, on the time to which it could give the right one, sighs aside."""
    mapping = SIX_PATTERN.mapping_onto(METHODS[name].labels) | {SIGH: None}
    experts = read_track(reference_data / "mcgill/infant-labels.csv").relabelled(mapping)
    return kappa_between([experts, METHODS[name].run(features).track]).fleiss_kappa or 0.0


def authors_differences(reference_data: Path) -> dict[str, float]:
    """For each statistic that the authors' code computed, the largest difference from ours with their settings."""
    features = Features(read_recording(reference_data / "mcgill/infant.mat"), settings=AUTHORS_SETTINGS)
    ours = {"phi": features.phase, "r_plus": features.summed_rms, "filter_ab": features.breathing_filter[1]}
    ours["b_plus"], ours["b_minus"] = features.breathing_powers
    ours["p_rc"], ours["p_ab"] = features.pause_ratio
    ours["m_rc"], ours["m_ab"] = features.movement_ratio
    ours["variance_rc"], ours["variance_ab"] = features.variance
    ours["nonperiodic_rc"], ours["nonperiodic_ab"] = features.nonperiodic_power
    with np.load(reference_data / "mcgill/authors-statistics.npz") as theirs:
        names = [name for name in theirs.files if name != "sample"]
        return {name: round(float(np.abs(ours[name][theirs["sample"]] - theirs[name]).max()), 5) for name in names}


def rated_recordings(reference_data: Path) -> dict[str, tuple[Recording, Profile, float]]:
    """Each with its profile and its known rate in breaths a minute."""
    with h5py.File(reference_data / "bidmc/subject-3.mat") as file:
        adult = Recording({RESPIRATION: np.ravel(file["data/ref/resp_sig/imp/v"])}, 125)
    rated = {"bidmc": (adult, PROFILES["adult"], 141.5 / 8)}
    for name, rate_hz, right_bpm in (("a", 500, 54.0), ("b", 50, 72.0), ("c", 50, 76.0), ("d", 50, 57.0)):
        belt = np.loadtxt(reference_data / f"preterm/{name}-{rate_hz}hz.txt")
        rated[f"preterm {name}"] = Recording({RESPIRATION: belt}, rate_hz), PROFILES["infant"], right_bpm
    return rated


def no_breathing(reference_data: Path) -> Recording:
    names = {RIBCAGE: "thoracic", ABDOMEN: "abdominal"}
    paths = {role: reference_data / f"no-breathing/{name}.csv" for role, name in names.items()}
    return Recording({role: np.loadtxt(path, delimiter=",")[:, 1] for role, path in paths.items()}, 128)


def adult_apnea_score(events: Events, reference_data: Path) -> tuple[int, int, int]:
    """How many scored apneas an obstructive event overlaps, how many there are, and how many apneas overlap none."""
    marks = edfio.read_edf(reference_data / "adult-apnea/scoring.edf").annotations
    scored = [(1000 * mark.onset, 1000 * (mark.onset + (mark.duration or 0))) for mark in marks if "apnea" in mark.text]
    apneas = [event for event in events.events if event.kind in APNEAS]
    overlaps = np.array([[one.onset_ms < end and start < one.end_ms for start, end in scored] for one in apneas], bool)
    overlaps = overlaps.reshape(len(apneas), len(scored))
    obstructive = np.array([event.kind == OBSTRUCTIVE_APNEA for event in apneas], bool)
    return int(overlaps[obstructive].any(axis=0).sum()), len(scored), int((~overlaps.any(axis=1)).sum())
