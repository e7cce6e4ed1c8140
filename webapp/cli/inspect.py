"""eupnea inspect"""

import json
from argparse import Namespace
from dataclasses import replace

from analysis.formats.loading import numbers_of, recognised_roles
from analysis.formats.registry import open_source
from analysis.formats.source import Hints


def run(options: Namespace) -> None:
    source = open_source(options.file, Hints(options.rate, options.decimal_mark, options.raw))
    if source.duration_s is None and options.rate:
        count = sum(len(block.samples) for block in source.channels[0].read())
        rated = tuple(replace(channel, rate_hz=channel.rate_hz or options.rate) for channel in source.channels)
        source = replace(source, duration_s=count / options.rate, channels=rated)
    role_at = {place: role for role, place in recognised_roles(source).items()}
    channels = [{"name": c.name, "rate_hz": c.rate_hz, "role": role_at.get(i)} for i, c in enumerate(source.channels)]
    if options.json:
        found = {
            "duration_s": source.duration_s,
            "channels": channels,
            "gaps": source.gaps,
            "warnings": source.warnings,
        }
        print(json.dumps({"format": source.format, **found}, indent=2))
        return
    print(f"{source.format}, {'length unknown' if source.duration_s is None else f'{source.duration_s:g} s'}")
    for place, (number, channel) in enumerate(zip(numbers_of(source), source.channels, strict=True)):
        rate = f"{channel.rate_hz:g} Hz" if channel.rate_hz else "no rate"
        print(f"{number:4} {channel.name!r:24} {rate:>12}  {role_at.get(place, '')}")
    for start_s, end_s in source.gaps:
        print(f"Gap from {start_s:g} to {end_s:g} s")
    for warning in source.warnings:
        print(f"Warning: {warning}")
