"""Short excerpts of a file's channels, by which a person can tell which is which."""

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.formats.source import EXCERPT_S, Channel

POINTS = 400
_SAMPLES_WITHOUT_A_RATE = 2000


def _excerpt(channel: Channel) -> Floats:
    if channel.excerpt:
        return channel.excerpt()
    samples = max((block.samples for block in channel.read()), key=len)
    count = round(EXCERPT_S * channel.rate_hz) if channel.rate_hz else _SAMPLES_WITHOUT_A_RATE
    return samples[max(0, len(samples) - count) // 2 :][:count]


def preview_of(channel: Channel) -> list[int | None]:
    """Heights from 0 to 100, with None where there is no sample. It is empty if the channel cannot be read."""
    try:
        samples = _excerpt(channel)
    except InputError:
        return []
    samples = np.where(np.abs(samples) < 1e30, samples, np.nan)
    if not np.isfinite(samples).any():
        return []
    if len(samples) > POINTS:
        starts = np.linspace(0, len(samples), POINTS // 2, endpoint=False).astype(int)
        samples = np.column_stack([np.fmin.reduceat(samples, starts), np.fmax.reduceat(samples, starts)]).ravel()
    low, high = np.nanmin(samples), np.nanmax(samples)
    heights = (samples - low) / (high - low) * 100 if high > low else samples - low + 50
    return [round(height) if height == height else None for height in heights.tolist()]
