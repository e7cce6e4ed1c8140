"""From a file's channels to a recording: which channel plays which role, and at what rate."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.channels import BELTS, ROLES, SPO2, recognise
from analysis.errors import InputError, NeedsChannels
from analysis.formats import limits
from analysis.formats.registry import open_source
from analysis.formats.resampling import LONGEST_BRIDGED_S, on_working_timeline
from analysis.formats.source import Channel, Hints, RawLayout, Source
from analysis.quality import polarity_looks_reversed
from analysis.recording import WORKING_RATE_HZ, Recording

REVERSED_POLARITY = (
    "The belts move against each other through nearly the whole recording, so all of it looks paradoxical. "
    "If one was wired upside down, flip it."
)
_SLOWEST_BELT_HZ = 3
_MOST_LISTED = 40
_EARLY_END = 0.55
"""A channel at half the rate of the others, read at theirs, ends halfway."""


def recognised_roles(source: Source) -> dict[str, int]:
    """The position of each role's channel. A belt that two channels could be is left for a person to choose.

    So is a channel without a rate among others that have one, since theirs need not be its own.
    """
    some_rate = any(channel.rate_hz for channel in source.channels)
    found = recognise([channel.name if channel.rate_hz or not some_rate else "" for channel in source.channels])
    return {role: places[0] for role, places in found.items() if len(places) == 1 or role not in BELTS}


def numbers_of(source: Source) -> list[int]:
    """What each channel is called by number: its column in a table, and otherwise its place, from 1."""
    return [channel.column or place for place, channel in enumerate(source.channels, 1)]


def _listed(source: Source) -> str:
    names = [f"{number} {channel.name!r}" for number, channel in zip(numbers_of(source), source.channels, strict=True)]
    return ", ".join(names[:_MOST_LISTED]) + (", …" if len(names) > _MOST_LISTED else "")


def _position(source: Source, name: str, numbers: list[int]) -> int:
    names = [channel.name.casefold() for channel in source.channels]
    for spelling in (name.casefold().strip(), name.casefold().replace(".", "/").strip("/")):
        if names.count(spelling) == 1:
            return names.index(spelling)
    if name.isdecimal() and int(name) in numbers:
        return numbers.index(int(name))
    raise InputError(f"No single channel is called {name!r}. Give a name or a number from: {_listed(source)}.")


def choose_roles(source: Source, named: Mapping[str, str]) -> dict[str, int]:
    """The channels `named` by name or by number, and those recognised for the other roles.

    A number is a table's column. Where column 1 holds the times and yet is named, the signals alone are counted.
    """
    if unknown := set(named) - set(ROLES):
        raise InputError(f"{min(unknown)!r} is not a channel role. The roles are {', '.join(ROLES)}.")
    numbers = numbers_of(source)
    if "1" in named.values() and 1 not in numbers:
        numbers = list(range(1, len(numbers) + 1))
    chosen = {role: _position(source, name, numbers) for role, name in named.items()}
    for role, places in recognise([channel.name for channel in source.channels]).items():
        if role in BELTS and role not in chosen and len(set(places) - set(chosen.values())) > 1:
            raise NeedsChannels(f"Several channels could be the {role} belt. Choose one of: {_listed(source)}.")
    return {role: place for role, place in recognised_roles(source).items() if place not in chosen.values()} | chosen


def _single_precision(samples: Floats) -> Floats:
    """Halves the memory. An offset so large that it would swallow the signal is removed first."""
    finite = samples[np.isfinite(samples)]
    if len(finite) and abs(level := finite.mean()) > 1000 * finite.std() > 0:
        samples = samples - level
    return samples.astype(np.float32)


def _signal(role: str, channel: Channel, rate_hz: float | None) -> tuple[Floats, list[str]]:
    rate = channel.rate_hz or rate_hz
    if rate is None:
        raise NeedsChannels("The file does not say how many samples a second it holds. Give the sampling rate.")
    blocks = channel.read()
    for block in blocks:
        if not 0.01 <= (block.rate_hz or rate) <= 100_000:
            raise InputError(f"A sampling rate of {rate:g} Hz for {channel.name!r} is not plausible. Check it.")
        limits.check_duration(block.start_s + len(block.samples) / (block.rate_hz or rate))
        if np.any(np.isfinite(block.samples) & ((block.samples > 1e18) | (block.samples < -1e18))):
            raise InputError(f"{channel.name!r} holds numbers beyond 1e18, which no sensor gives. Check the file.")
    samples, bridged_s = on_working_timeline(blocks, rate_hz=rate, stepwise=role == SPO2)
    del blocks, block
    notes = []
    if bridged_s:
        notes.append(f"The {role} channel had holes of up to {LONGEST_BRIDGED_S:g} s; {bridged_s:.2f} s was bridged.")
    if role in BELTS and rate < _SLOWEST_BELT_HZ:
        notes.append(f"The {role} belt is sampled at {rate:g} Hz, too slowly to follow an infant's breathing.")
    return samples.astype(np.float32) if role == SPO2 else _single_precision(samples), notes


def with_flipped(recording: Recording, roles: Collection[str]) -> Recording:
    """The recording with these signals upside down, and warned of if its belts then oppose each other."""
    if unknown := set(roles) - (set(recording.signals) - {SPO2}):
        raise InputError(f"Cannot flip {min(unknown)!r}: it is not one of the recording's waveforms.")
    turned = replace(recording, signals={role: -x if role in roles else x for role, x in recording.signals.items()})
    notes = [note for note in recording.warnings if note != REVERSED_POLARITY]
    return replace(turned, warnings=(*notes, *[REVERSED_POLARITY] * polarity_looks_reversed(turned)))


def build_recording(
    source: Source, roles: Mapping[str, int], *, rate_hz: float | None = None, flipped: Collection[str] = ()
) -> Recording:
    """Reads the channels at the given positions. `rate_hz` serves those whose rate the file does not give."""
    if not any(role in roles for role in BELTS):
        raise NeedsChannels(f"No breathing belt was recognised. Say which is one, if any is: {_listed(source)}.")
    if len(set(roles.values())) < len(roles):
        raise InputError("One channel was given two roles. Give each role a channel of its own.")
    signals, notes = {}, list(source.warnings)
    for role in (role for role in ROLES if role in roles):
        signals[role], more = _signal(role, source.channels[roles[role]], rate_hz)
        notes += more
    own_hz = [source.channels[place].rate_hz for place in roles.values()]
    if rate_hz and all(hz and abs(hz / rate_hz - 1) > 0.01 for hz in own_hz):
        notes.append(f"The file has rates of its own, so the {rate_hz:g} Hz that was given is not used.")
    count = max(map(len, signals.values()))
    if count < 2:
        raise InputError("The recording is too short: it lasts under a twentieth of a second. Check its rate.")
    for role, samples in signals.items():
        signals[role] = np.pad(samples, (0, count - len(samples)), constant_values=np.nan)
        if not np.isfinite(signals[role][int(_EARLY_END * count) :]).any() and np.isfinite(samples).any():
            notes.append(
                f"The {role} channel ends long before the recording does. If it was sampled more slowly than the "
                "others, its times are wrong: give it a file of its own, with a column titled time (s)."
            )
    return with_flipped(Recording(signals, WORKING_RATE_HZ, tuple(notes)), flipped)


def read_recording(
    path: str | Path,
    *,
    channels: Mapping[str, str] | None = None,
    rate_hz: float | None = None,
    flipped: Collection[str] = (),
    decimal_mark: str | None = None,
    raw: RawLayout | None = None,
) -> Recording:
    """Opens a file in any known format. `channels` maps a role to a channel's name or number."""
    source = open_source(path, Hints(rate_hz, decimal_mark, raw))
    return build_recording(source, choose_roles(source, channels or {}), rate_hz=rate_hz, flipped=flipped)
