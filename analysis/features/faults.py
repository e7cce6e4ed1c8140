"""Where a belt says nothing about breathing: it is stuck, clipped, swamped by noise, or off the body."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from analysis.arrays import Bools, Floats, true_runs
from analysis.features.effort import SWING_S
from analysis.features.grid import block_means

if TYPE_CHECKING:
    from analysis.features.shared import Features

STUCK_S = 3.0
"""A live sensor's noise changes its reading long before this."""
CLIPPED_SHARE = 0.3
"""Of 5 s. With this much at the end of the scale, a breath's size is lost."""
NOISE_SIZE = 0.1
"""Of a usual breath: noise as large as what a pause may hold."""
SILENT_SIZE = 0.06
LONE_SILENCE_S = 15.0
"""One belt may pass through stillness as breathing turns paradoxical, but not for a dozen breaths."""
LONGEST_PAUSE_S = 180.0
"""Nobody stops breathing for longer without a deep desaturation."""
JUMP_SIZE = 4.0
"""Usual breaths within `_JUMP_S`. No chest moves so far so fast, and even a sigh is smaller."""
_JUMP_S = 0.16
_STILL_SIZE = 0.25
_DEEP_FALL = 10.0
_SETTLED_S = 5.0


@dataclass(frozen=True, eq=False)
class Faults:
    of_belt: Bools
    """A row for each belt."""
    warnings: tuple[str, ...]

    @property
    def usable(self) -> Bools:
        return np.asarray(~self.of_belt.any(axis=0))


def _unchanging(features: "Features") -> Floats:
    """For each belt the share of each point's samples that repeat the one before; then of those at either rail."""
    rails = np.array([[np.nanmin(x), np.nanmax(x)] for x in features.samples], np.float64)

    def compute(samples: Floats) -> Floats:
        same = np.ones(samples.shape, bool)
        np.equal(samples[:, 1:], samples[:, :-1], out=same[:, 1:])
        railed = same & ((samples == rails[:, :1]) | (samples == rails[:, 1:]))
        return block_means(np.vstack([same, railed]).view(np.uint8), features.grid.step)

    return features.grid.map_samples(compute, features.samples).reshape(2, len(rails), -1)


def _stuck(same: Floats, size: Floats, features: "Features") -> Bools:
    """A coarse converter also repeats itself in a pause, but flickers by a step just before or after."""
    second = max(round(1 / features.grid.step_s), 1)
    stuck = features.grid.lasting(same == 1, STUCK_S)
    for first, last in true_runs(stuck):
        sides = (slice(max(first - second, 0), first), slice(last, last + second))
        if any(same[side].size and 0.5 < same[side].mean() < 1 and size[side].min() < SILENT_SIZE for side in sides):
            stuck[first:last] = False
    return stuck


def _noisy(features: "Features", row: int) -> Bools:
    clock, roughness = features.clock, features.roughness[row]
    unusual = 4 * np.median(roughness[::7])

    def excess(rows: Floats) -> list[Floats]:
        noise, wave, size = rows
        least = np.maximum(np.maximum((NOISE_SIZE * size) ** 2, unusual), clock.power(wave, 1.0))
        return [clock.mean(noise, 1.0) - least]

    (over,) = features.grid.map(excess, roughness, features.waves[row], features.usual_size[row])
    return features.grid.lasting(over > 0, 1.0)


def _desaturates(features: "Features", first: int, last: int) -> bool:
    """Whether SpO2 falls deeply between two points of the grid."""
    if features.saturation is None:
        return False
    spo2 = features.saturation.window(*features.grid.times_ms[[first, last - 1]]).measured()
    return bool(len(spo2) and np.median(spo2[: round(_SETTLED_S)]) - np.quantile(spo2, 0.25) >= _DEEP_FALL)


def _unplugged(features: "Features", row: int) -> Bools:
    """From a jump to the jump back, where the belt lies still between them."""
    levels, size = features.levels[row], features.relative_size[row]
    lag, edge = max(round(_JUMP_S * features.clock.rate_hz), 1), features.clock.samples(SWING_S)
    off = np.zeros(len(levels), bool)
    for stretch in features.grid.stretches:
        steps = (levels[stretch][lag:] - levels[stretch][:-lag]) / features.usual_size[row, stretch][lag:]
        for (first, away), (back, last) in pairwise(true_runs(np.abs(steps) > JUMP_SIZE)):
            between = size[stretch][away + edge : max(back - edge, 0)]
            if steps[first] * steps[back] < 0 and len(between) and (between < _STILL_SIZE).mean() > 0.9:
                off[stretch][first : last + lag] = True
    return off


def _silent(features: "Features") -> Bools:
    grid, size = features.grid, features.relative_size
    all_still = size.max(axis=0) < _STILL_SIZE
    endless = grid.lasting(features.clock.mean(all_still.astype(np.float32), 5.0) > 0.5, LONGEST_PAUSE_S)
    for first, last in true_runs(endless):
        endless[first:last] = not _desaturates(features, first, last)
    silent = np.tile(endless, (len(size), 1))
    if len(size) == 2:
        for row in range(2):
            quiet = grid.lasting(size[row] < SILENT_SIZE, LONE_SILENCE_S / features.profile.tempo)
            for first, last in true_runs(quiet):
                silent[row, first:last] |= all_still[first:last].mean() < 0.5
    return silent


def find_faults(features: "Features") -> Faults:
    same, railed = _unchanging(features)
    faulty, warnings = _silent(features), []
    for row, belt in enumerate(features.recording.belts):
        if not features.breaths[row].steady.any():
            faulty[row] = True
            warnings.append(f"The {belt} belt shows no regular breathing anywhere. Check the channel and the profile.")
            continue
        stuck = _stuck(same[row], features.relative_size[row], features)
        # A pause rests at the end of expiration, which may well be the lowest value of all.
        resting = features.clock.lowest(features.relative_size[row], SWING_S) < SILENT_SIZE
        clipped = features.clock.mean(np.where(stuck | resting, 0, railed[row]), 5.0) > CLIPPED_SHARE
        kinds = {"stuck": stuck, "clipped": clipped, "noisy": _noisy(features, row), "silent": faulty[row] & ~stuck}
        kinds["unplugged"] = _unplugged(features, row) & ~np.logical_or.reduce(list(kinds.values()))
        seconds = {kind: mask.sum() * features.grid.step_s for kind, mask in kinds.items()}
        if told := [f"{kind} for {total:.0f} s" for kind, total in seconds.items() if total >= 10]:
            warnings.append(f"The {belt} belt is {', '.join(told)}. That time does not count as usable.")
        faulty[row] = np.logical_or.reduce(list(kinds.values()))
    if faulty.any(axis=0).all():
        warnings.append("There is no usable signal, so no apnea can be found and the labels mean nothing.")
    return Faults(faulty, tuple(warnings))
