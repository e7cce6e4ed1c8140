"""eupnea agreement"""

import json
import sys
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

import numpy as np

from analysis.agreement.kappa import kappa_between
from analysis.errors import InputError
from analysis.formats.annotations.labels import Labels, on_one_timeline
from analysis.formats.annotations.registry import read_labels
from analysis.formats.source import Hints
from analysis.tracks import UNSCORED, Track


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


def _filled(tracks: list[Track], label: str) -> list[Track]:
    """Each track, with this label wherever it has none between the first and the last label of all."""
    edges = np.unique(np.concatenate([edge for track in tracks for edge in (track.onsets_ms, track.ends_ms)]))
    unscored = (np.where(track.codes_at(edges[:-1]) == UNSCORED, 0, UNSCORED) for track in tracks)
    return [Track.of([*t, *Track.from_edges(edges, codes, [label])]) for t, codes in zip(tracks, unscored, strict=True)]


def _tracks(files: list[Labels], options: Namespace) -> list[Track]:
    known = {label for file in files for label in file.track.labels}
    if strange := set(options.only) - known:
        raise InputError(f"No file has the label {min(strange)!r}. The labels are: {', '.join(sorted(known))}.")
    dropped = dict.fromkeys(known - set(options.only or known))
    tracks = [track.relabelled(_renaming(options.map, known) | dropped).joined() for track in on_one_timeline(files)]
    for path, track in zip(options.files, tracks, strict=True):
        if (at_ms := track.first_overlap_ms()) is not None:
            both = " and ".join(map(repr, [segment.label for segment in track.window(at_ms, at_ms + 1)][:2]))
            raise InputError(f"{path.name} has both {both} at {at_ms / 1000:g} s. Choose labels with --only or --map.")
    return _filled(tracks, options.fill) if options.fill else tracks


def run(options: Namespace) -> None:
    files = [_read(path, Hints(options.rate, options.decimal_mark)) for path in options.files]
    kappa = kappa_between(_tracks(files, options), raters=options.raters)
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
