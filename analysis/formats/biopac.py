"""BIOPAC AcqKnowledge files, through bioread."""

import logging
import math
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.formats import limits
from analysis.formats.damage import reading
from analysis.formats.source import Block, Channel, Hints, Source

_KIND = "AcqKnowledge file"
_REVISIONS = range(30, 200)
_LONGEST_PATTERN = 1 << 20


def is_biopac(path: Path, head: bytes) -> bool:
    """The file has no signature, but starts with its revision and its header's length."""
    return len(head) > 1000 and any(
        int.from_bytes(head[2:6], order) in _REVISIONS and 100 < int.from_bytes(head[6:10], order) < 1 << 17
        for order in ("little", "big")
    )


def _checked_headers(path: Path) -> Any:
    import bioread

    logging.getLogger("bioread").disabled = True  # It prints what it cannot read, which may quote the file.
    with reading(_KIND), path.open("rb") as file:
        headers = bioread.read_headers(file)
        if headers is None or not headers.channels:
            raise InputError(f"The {_KIND}'s header is damaged or cut short. Copy or export it again.")
        limits.check_channel_count(len(headers.channels))
        dividers = [channel.frequency_divider for channel in headers.channels]
        claimed = sum(channel.point_count * channel.sample_size for channel in headers.channels)
        sound = all(channel.point_count >= 0 and 0 < channel.samples_per_second < 1e7 for channel in headers.channels)
        if not sound or min(dividers) < 1 or math.lcm(*dividers) * len(dividers) > _LONGEST_PATTERN:
            raise InputError(f"The {_KIND}'s header gives impossible rates or lengths. Export it again.")
        if claimed > path.stat().st_size * (1000 if headers.is_compressed else 1):
            raise InputError(f"The {_KIND} is cut short: it announces {claimed:,} bytes of samples. Copy it again.")
    limits.check_expanded_size(claimed)
    return headers


def open_biopac(path: Path, hints: Hints) -> Source:
    headers = _checked_headers(path)

    @cache
    def loaded() -> Any:
        """The channels are interleaved, so reading one takes as long as reading all."""
        import bioread

        with path.open("rb") as file:
            return bioread.read(file)

    def read(index: int) -> list[Block]:
        with reading(_KIND):
            channel = loaded().channels[index]
            return [Block(0.0, channel.raw_data.astype(np.float64) * channel.raw_scale_factor + channel.raw_offset)]

    with reading(_KIND):
        described = [(str(c.name), float(c.samples_per_second), int(c.point_count)) for c in headers.channels]
    channels = tuple(Channel(name, rate_hz, partial(read, i)) for i, (name, rate_hz, _) in enumerate(described))
    return Source("BIOPAC", channels, max(count / rate_hz for _, rate_hz, count in described))
