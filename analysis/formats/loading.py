"""From a file's channels to a recording: which channel plays which role, and at what rate."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.channels import BELTS, ROLES, SPO2, recognise
from analysis.errors import InputError, NeedsChannels
from analysis.formats.registry import open_source
from analysis.formats.resampling import on_working_timeline
from analysis.formats.source import MAX_DURATION_S, Source
from analysis.recording import WORKING_RATE_HZ, Recording


def recognised_roles(source: Source) -> dict[str, int]:
    """The position of each role's channel. A belt that two channels could be is left for a person to choose."""
    found = recognise([channel.name for channel in source.channels])
    return {role: places[0] for role, places in found.items() if len(places) == 1 or role not in BELTS}


def _position(source: Source, name: str) -> int:
    names = [channel.name.casefold() for channel in source.channels]
    if names.count(name.casefold()) == 1:
        return names.index(name.casefold())
    if name.isdecimal() and 1 <= int(name) <= len(names):
        return int(name) - 1
    raise InputError(f"No single channel is called {name!r}. Give a name or a number from: {_listed(source)}.")


def _listed(source: Source) -> str:
    return ", ".join(f"{number} {channel.name!r}" for number, channel in enumerate(source.channels, 1))


def choose_roles(source: Source, named: Mapping[str, str]) -> dict[str, int]:
    """The channels `named` by name or by number from 1, and those recognised for the other roles."""
    if unknown := set(named) - set(ROLES):
        raise InputError(f"{min(unknown)!r} is not a channel role. The roles are {', '.join(ROLES)}.")
    chosen = {role: _position(source, name) for role, name in named.items()}
    for role, places in recognise([channel.name for channel in source.channels]).items():
        if role in BELTS and role not in chosen and len(places) > 1:
            raise NeedsChannels(f"Several channels could be the {role} belt. Choose one of: {_listed(source)}.")
    return {role: place for role, place in recognised_roles(source).items() if place not in chosen.values()} | chosen


def _single_precision(samples: Floats) -> Floats:
    """Halves the memory. An offset so large that it would swallow the signal is removed first."""
    finite = samples[np.isfinite(samples)]
    if len(finite) and abs(level := finite.mean()) > 1000 * finite.std() > 0:
        samples = samples - level
    if len(finite) and np.abs(finite).max() > 1e18:
        raise InputError("A channel holds numbers beyond 1e18, which no sensor gives. Export the recording again.")
    return samples.astype(np.float32)


def build_recording(source: Source, roles: Mapping[str, int], *, rate_hz: float | None = None) -> Recording:
    """Reads the channels at the given positions. `rate_hz` serves those whose rate the file does not give."""
    if not any(role in roles for role in BELTS):
        raise NeedsChannels(f"No breathing belt was recognised. Say which is one, if any is: {_listed(source)}.")
    if len(set(roles.values())) < len(roles):
        raise InputError("One channel was given two roles. Give each role a channel of its own.")
    signals = {}
    for role in (role for role in ROLES if role in roles):
        channel = source.channels[roles[role]]
        rate = channel.rate_hz or rate_hz
        if rate is None:
            raise NeedsChannels("The file does not say how many samples a second it holds. Give the sampling rate.")
        if not 0.01 <= rate <= 100_000:
            raise InputError(f"A sampling rate of {rate:g} Hz for {channel.name!r} is not plausible. Check it.")
        blocks = channel.read()
        if blocks[-1].start_s + len(blocks[-1].samples) / rate > MAX_DURATION_S:
            raise InputError(
                f"The recording is longer than {MAX_DURATION_S // 86400} days. Check its rate, or split it."
            )
        samples = on_working_timeline(blocks, rate_hz=rate, stepwise=role == SPO2)
        signals[role] = samples.astype(np.float32) if role == SPO2 else _single_precision(samples)
    count = max(map(len, signals.values()))
    padded = {role: np.pad(x, (0, count - len(x)), constant_values=np.nan) for role, x in signals.items()}
    return Recording(padded, WORKING_RATE_HZ, source.warnings)


def read_recording(
    path: str | Path, *, channels: Mapping[str, str] | None = None, rate_hz: float | None = None
) -> Recording:
    """Opens a file in any known format. `channels` maps a role to a channel's name or number."""
    source = open_source(path)
    return build_recording(source, choose_roles(source, channels or {}), rate_hz=rate_hz)
