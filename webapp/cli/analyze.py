"""eupnea analyze"""

import json
import sys
from argparse import Namespace
from pathlib import Path

from analysis.errors import InputError, NeedsChannels
from analysis.formats.annotations.csv_track import track_as_csv
from analysis.formats.loading import read_recording
from analysis.formats.registry import recordings_among
from analysis.pipeline import Analysis, analyse
from analysis.profiles import profile_named


def _channels(pairs: list[str]) -> dict[str, str]:
    if bad := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"--channel takes ROLE=NAME, such as ribcage=Thor, not {bad[0]!r}.")
    return dict(pair.split("=", 1) for pair in pairs)


def _write(analysis: Analysis, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, result in analysis.results.items():
        (folder / f"{name}.csv").write_text(track_as_csv(result.track), encoding="utf-8")
    (folder / "summary.json").write_text(json.dumps(analysis.summary(), indent=2, allow_nan=False), encoding="utf-8")


def run(options: Namespace) -> None:
    """A bad file does not keep the others from being analysed."""
    options.files = recordings_among(options.files)
    if len({path.stem for path in options.files}) < len(options.files):
        raise InputError("Two of the files have the same name, so one's results would replace the other's. Rename one.")
    channels, problems = _channels(options.channel), []
    for path in options.files:
        try:
            recording = read_recording(
                path,
                channels=channels,
                rate_hz=options.rate,
                flipped=options.flip,
                decimal_mark=options.decimal_mark,
                raw=options.raw,
            )
            analysis = analyse(recording, profile=profile_named(options.profile), methods=options.method)
        except InputError as error:
            mend = (
                " (Use --channel ROLE=NAME, --rate HZ or --decimal-mark.)" if isinstance(error, NeedsChannels) else ""
            )
            problems.append(f"{path.name}: {error}{mend}")
            continue
        _write(analysis, options.out / path.stem)
        print(options.out / path.stem)
        for warning in analysis.warnings:
            print(f"Warning: {path.name}: {warning}", file=sys.stderr)
    if problems:
        raise InputError("\n".join(problems))
