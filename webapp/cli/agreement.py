"""eupnea agreement"""

import json
import sys
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from analysis.agreement.kappa import kappa_between
from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, on_one_timeline
from analysis.formats.annotations.registry import read_labels
from analysis.formats.source import Hints


def _read(path: Path, hints: Hints) -> Labels:
    try:
        return read_labels(path, hints)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def _renaming(pairs: list[str], known: set[str]) -> dict[str, str | None]:
    renaming: dict[str, str | None] = {}
    for pair in pairs:
        label, sign, new = pair.rpartition("=")
        if not sign or label not in known:
            raise InputError(f"--map takes LABEL=NEW, not {pair!r}. The labels are: {', '.join(sorted(known))}.")
        renaming[label] = new or None
    return renaming


def run(options: Namespace) -> None:
    files = [_read(path, Hints(options.rate, options.decimal_mark)) for path in options.files]
    renaming = _renaming(options.map, {label for file in files for label in file.track.labels})
    kappa = kappa_between([track.relabelled(renaming) for track in on_one_timeline(files)], raters=options.raters)
    for path, file in zip(options.files, files, strict=True):
        for warning in file.warnings:
            print(f"Warning: {path.name}: {warning}", file=sys.stderr)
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
