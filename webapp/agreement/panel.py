"""Gathers a round's labels on one timeline, its epochs end to end."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from analysis.agreement.timeline import combine, excerpts
from analysis.arrays import Ints
from analysis.methods.registry import METHODS
from analysis.tracks import Track
from webapp.results.models import Run
from webapp.scoring.models import Round


@dataclass(frozen=True, eq=False)
class Panel:
    edges_ms: Ints
    subject_of_epoch: Ints
    experts: dict[str, Track]
    """By alias: the finished epochs of each scorer who has finished any."""
    methods: dict[str, Track]


def gather(scored: Round) -> Panel:
    epochs = list(scored.epochs.values_list("id", "recording", "recording__subject", "onset_ms", "duration_ms"))
    onsets, durations = (np.array([epoch[column] for epoch in epochs], np.int64) for column in (3, 4))
    edges = np.append(0, np.cumsum(durations))
    place = {epoch[0]: int(edge) for epoch, edge in zip(epochs, edges, strict=False)}

    experts = {}
    for scorer in scored.scorers.all():
        if finished := list(scorer.assignments.filter(done=True).values_list("epoch", "segments")):
            rows = ((place[epoch] + row[0], row[1], row[2]) for epoch, segments in finished for row in segments)
            experts[scorer.alias] = Track.of(rows)

    of_recording, parts = defaultdict(list), defaultdict(list)
    for index, epoch in enumerate(epochs):
        of_recording[epoch[1]].append(index)
    for run in Run.objects.filter(recording__in=scored.epochs.values("recording"), current=True).iterator(100):
        own = of_recording[run.recording_id]
        parts[run.method].append(
            excerpts(run.track, starts_ms=onsets[own], ends_ms=onsets[own] + durations[own], moved_to_ms=edges[own])
        )

    subjects = {subject: number for number, subject in enumerate(dict.fromkeys(epoch[2] for epoch in epochs))}
    return Panel(
        edges_ms=edges,
        subject_of_epoch=np.array([subjects[epoch[2]] for epoch in epochs], np.int64),
        experts=experts,
        methods={name: combine(parts[name]) for name in METHODS if name in parts},
    )
