"""eupnea analyze"""

import json
import re
import sys
from argparse import Namespace
from pathlib import Path

from analysis.errors import InputError, NeedsChannels
from analysis.events.rules import default_rules, rule_set_named
from analysis.events.table import events_as_csv, series_as_csv
from analysis.formats.annotations.csv_track import track_as_csv
from analysis.formats.loading import read_recording
from analysis.formats.registry import recordings_among
from analysis.methods.calibration import Model
from analysis.pipeline import Analysis, analyse
from analysis.profiles import profile_named


def _channels(pairs: list[str]) -> dict[str, str]:
    if bad := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"--channel takes ROLE=NAME, such as ribcage=Thor, not {bad[0]!r}.")
    return dict(pair.split("=", 1) for pair in pairs)


def _settings(pairs: list[str]) -> dict[str, dict[str, float | str]]:
    """By method, and under `events` for the rule set."""
    settings: dict[str, dict[str, float | str]] = {}
    for pair in pairs:
        if not (match := re.fullmatch(r"([^.=]+)\.([^=]+)=(.+)", pair)):
            raise InputError(f"--set takes METHOD.NAME=VALUE, such as offline.phase_threshold=0.4, not {pair!r}.")
        owner, name, text = match.groups()
        settings.setdefault(owner, {})
        try:
            settings[owner][name] = float(text)
        except ValueError:
            settings[owner][name] = text
    return settings


def _models(pairs: list[str]) -> dict[str, Model]:
    models = {}
    for pair in pairs:
        name, _, path = pair.partition("=")
        if not path:
            raise InputError(f"--model takes METHOD=FILE, such as aurea=model.json, not {pair!r}.")
        try:
            models[name] = json.loads(Path(path).read_bytes())
            json.dumps(models[name], allow_nan=False)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path} is not a model in JSON: {error}.") from None
    return models


def _write(analysis: Analysis, folder: Path) -> None:
    (folder / "details").mkdir(parents=True, exist_ok=True)
    for name, result in analysis.results.items():
        (folder / f"{name}.csv").write_text(track_as_csv(result.track), encoding="utf-8")
        for detail, track in result.details.items():
            (folder / "details" / f"{name}-{detail}.csv").write_text(track_as_csv(track), encoding="utf-8")
        for detail, series in result.series.items():
            (folder / "details" / f"{name}-{detail}.csv").write_text(series_as_csv(series, detail), encoding="utf-8")
    for name, found in (("rate_bpm", analysis.rates), ("pulse_bpm", analysis.evidence.pulse_bpm)):
        if found is not None:
            (folder / "details" / f"{name}.csv").write_text(series_as_csv(found, name), encoding="utf-8")
    (folder / "events.csv").write_text(events_as_csv(analysis.events.events), encoding="utf-8")
    (folder / "summary.json").write_text(json.dumps(analysis.summary(), indent=2, allow_nan=False), encoding="utf-8")


def run(options: Namespace) -> None:
    """A bad file does not keep the others from being analysed."""
    options.files = recordings_among(options.files)
    if len({path.stem for path in options.files}) < len(options.files):
        raise InputError("Two of the files have the same name, so one's results would replace the other's. Rename one.")
    channels, problems = _channels(options.channel), []
    profile, parameters, models = profile_named(options.profile), _settings(options.set), _models(options.model)
    rules = rule_set_named(options.rules) if options.rules else default_rules(profile)
    if changes := parameters.pop("events", None):
        rules = rules.edited(f"{rules.name}, edited", changes)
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
            analysis = analyse(
                recording, profile=profile, methods=options.method, parameters=parameters, models=models, rules=rules
            )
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
