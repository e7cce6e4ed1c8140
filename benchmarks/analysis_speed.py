"""The analysis beside the plain SciPy baseline on a simulated 12 h recording, and then alone on 120 h.

Each measurement has a process of its own, so that its peak memory is its own. Loading the file is not timed.
"""

import json
import runpy
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from analysis.pipeline import analyse
from analysis.recording import WORKING_RATE_HZ, Recording
from analysis.simulation.recordings import simulate
from benchmarks.machine import REFERENCE_DATA, describe_machine, peak_memory_mb

BASELINE = REFERENCE_DATA.parent / "bench" / "plain_scipy.py"
REPEATS = 3


def _measure(case: str, path: str, nights: str) -> None:
    with np.load(path) as stored:
        signals = {role: np.tile(stored[role], int(nights)) for role in stored.files}
    if case == "baseline":
        belts = (signals[role].astype(np.float64) for role in ("ribcage", "abdomen"))
        work = partial(runpy.run_path(str(BASELINE))["analyse"], *belts)
    else:
        methods = ["offline", "aurea", "breathing"] if case == "three" else None
        work = partial(analyse, Recording(signals, WORKING_RATE_HZ), methods=methods)
        analyse(simulate(duration_s=60, seed=0).recording)  # Loads SciPy's modules, as the baseline's imports do.
    wall, processor = time.perf_counter(), time.process_time()
    work()
    print(json.dumps([time.process_time() - processor, time.perf_counter() - wall, peak_memory_mb()]))


def _save_night(path: str) -> None:
    signals = simulate(duration_s=12 * 3600, seed=1).recording.signals
    np.savez(path, allow_pickle=False, **{role: samples.astype(np.float32) for role, samples in signals.items()})


def _child(*arguments: object) -> str:
    command = [sys.executable, "-m", __spec__.name, *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def main() -> None:
    if not BASELINE.exists():
        sys.exit(f"The baseline is not at {BASELINE}. Set EUPNEA_REFERENCE_DATA.")
    print(describe_machine())
    cases = [("baseline", 1), ("three", 1), ("nine", 1), ("nine", 10)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "night.npz"
        _child(path)
        rounds = [[json.loads(_child(case, path, nights)) for case, nights in cases] for _ in range(REPEATS)]
    medians = np.median(rounds, axis=0)
    for (case, nights), (processor_s, wall_s, memory_mb) in zip(cases, medians, strict=True):
        print(f"{case}, {12 * nights} h: {processor_s:.2f} s of CPU, {wall_s:.2f} s by the clock, {memory_mb:.0f} MB")
    baseline, three, nine, longer = medians[:, 0]
    print(f"Three methods and events: {baseline / three:.1f} times as fast as the baseline (target 4)")
    print(f"Nine methods and events: {baseline / nine:.1f} times as fast as the baseline (target 1)")
    print(f"120 h takes {longer / nine:.1f} times as long as 12 h (target 12)")


if __name__ == "__main__":
    if len(sys.argv) == 1:
        main()
    elif len(sys.argv) == 2:
        _save_night(sys.argv[1])
    else:
        _measure(*sys.argv[1:])
