"""Makes one source of several: parts that follow each other, or files that run side by side."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from analysis.errors import InputError
from analysis.formats.source import Block, Channel, Source, clock_difference_s, gaps_between


def _read(parts: Sequence[tuple[float, Channel]]) -> list[Block]:
    return [
        Block(start_s + block.start_s, block.samples, block.rate_hz or channel.rate_hz)
        for start_s, channel in parts
        for block in channel.read()
    ]


def _joined(sources: Sequence[Source], starts_s: Sequence[float], channels: Sequence[Channel]) -> Source:
    spans = []
    for source, start_s in zip(sources, starts_s, strict=True):
        edges = [0.0, *(edge for gap in source.gaps for edge in gap), source.duration_s or 0]
        spans += [(start_s + first, start_s + last) for first, last in zip(edges[::2], edges[1::2], strict=True)]
    known = all(source.duration_s is not None for source in sources)
    return Source(
        format=" and ".join(dict.fromkeys(source.format for source in sources))[:60],
        channels=tuple(channels),
        duration_s=round(max(end_s for _, end_s in spans), 6) if known else None,
        gaps=gaps_between(spans) if known else (),
        warnings=tuple(dict.fromkeys(warning for source in sources for warning in source.warnings)),
    )


def one_after_another(sources: Sequence[Source], starts_s: Sequence[float]) -> Source:
    """Channels with one name become one channel."""
    placed = sorted(zip(starts_s, sources, strict=True), key=lambda pair: pair[0])
    if any(start_s + (source.duration_s or 0) > next_s + 0.5 for (start_s, source), (next_s, _) in pairwise(placed)):
        raise InputError("Two parts of the recording overlap in time. Export each as a file of its own.")
    parts: dict[tuple[str, int], list[tuple[float, Channel]]] = {}
    for start_s, source in placed:
        seen = Counter[str]()
        for channel in source.channels:
            seen[channel.name] += 1
            parts.setdefault((channel.name, seen[channel.name]), []).append((start_s, channel))
    return _joined(sources, starts_s, [replace(each[0][1], read=partial(_read, each)) for each in parts.values()])


def side_by_side(sources: Sequence[tuple[str, Source]]) -> Source:
    """Each source comes with its file's name, which names a lone channel that has no better one.

    The files are aligned by their clocks, or else by their columns of times, or else taken to start together.
    """
    clocks = [source.clock_s for _, source in sources if source.clock_s is not None]
    stamps = [source.first_stamp_s for _, source in sources if source.first_stamp_s is not None]
    if len(clocks) == len(sources):
        offsets_s = [clock_difference_s(clock_s, clocks[0]) for clock_s in clocks]
    else:
        offsets_s = stamps if len(stamps) == len(sources) else [0.0] * len(sources)
    starts_s = [offset_s - min(offsets_s) for offset_s in offsets_s]
    names = Counter(channel.name for _, source in sources for channel in source.channels)
    channels = []
    for (file_name, source), start_s in zip(sources, starts_s, strict=True):
        for channel in source.channels:
            name, alone = channel.name, len(source.channels) == 1
            if not channel.named or names[name] > 1:
                name = file_name if alone else f"{file_name}/{name}"
            read = partial(_read, [(start_s, channel)])
            channels.append(replace(channel, name=name, read=read, column=None, named=True))
    joined = _joined([source for _, source in sources], starts_s, channels)
    if len(clocks) == len(sources):
        return replace(joined, clock_s=clocks[starts_s.index(0)])
    if len(stamps) == len(sources):
        return joined
    return replace(
        joined, warnings=(*joined.warnings, "The files share no clock, so they were taken to start together.")
    )
