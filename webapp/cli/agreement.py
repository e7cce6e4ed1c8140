"""eupnea agreement"""

import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from analysis.agreement.kappa import kappa_between
from analysis.errors import InputError
from analysis.formats.annotations.registry import read_track
from analysis.tracks import Track


def _read(path: Path) -> Track:
    try:
        return read_track(path)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def run(options: Namespace) -> None:
    kappa = kappa_between([_read(path) for path in options.files])
    if options.json:
        print(json.dumps(asdict(kappa), indent=2, allow_nan=False))
        return
    print(
        f"Fleiss' kappa: {f'undefined. {kappa.reason}' if kappa.fleiss_kappa is None else f'{kappa.fleiss_kappa:.6f}'}"
    )
    if kappa.ci95:
        print(f"95 % interval: {kappa.ci95[0]:.3f} to {kappa.ci95[1]:.3f}, from resampling {kappa.resampled}")
    if kappa.observed_agreement is not None:
        print(f"Raw agreement: {100 * kappa.observed_agreement:.1f} %")
    print(f"Compared {kappa.compared_s:g} s; left out {kappa.left_out_s:g} s that not every rater labelled")
    for label, value in kappa.by_label.items():
        print(f"  {label}: {'undefined' if value is None else f'{value:.3f}'}")
