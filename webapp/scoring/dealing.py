"""Deals a round's epochs to its scorers, at the start and whenever one joins or leaves."""

import random
from collections import defaultdict
from collections.abc import Iterable
from itertools import islice
from uuid import UUID

from django.db.models import Max

from webapp.scoring.models import Assignment, Epoch, Round, Scorer

_REPEAT_DISTANCE = 10


def _in_order(epochs: list[Epoch], order: str) -> list[Epoch]:
    """Shuffled, a repeat lies well away from its original, so that it is not remembered."""
    if order == Round.Order.SEQUENCE:
        return sorted(epochs, key=lambda epoch: epoch.position)
    queue = [epoch for epoch in epochs if epoch.kind != Epoch.Kind.REPEAT]
    random.shuffle(queue)
    place = {epoch.id: float(index) for index, epoch in enumerate(queue)}
    distance = min(_REPEAT_DISTANCE, len(queue) / 3)
    for repeat in (epoch for epoch in epochs if epoch.repeat_of_id):
        offset = random.uniform(distance, len(queue) - distance)
        place[repeat.id] = (place.get(repeat.repeat_of_id or repeat.id, 0) + offset) % max(len(queue), 1)
    return sorted(epochs, key=lambda epoch: place[epoch.id])


def _share_out(
    sample: list[UUID], held: dict[UUID, list[Assignment]], scorers: list[UUID], each: int
) -> dict[UUID, set[UUID]]:
    """For each epoch, which scorers should have it: `each` of them, with loads as even as work begun allows."""
    holders = {epoch: {one.scorer_id for one in held[epoch] if not one.withdrawn} for epoch in sample}
    load = {scorer: sum(scorer in group for group in holders.values()) for scorer in scorers}

    def lightest(epoch: UUID) -> list[UUID]:
        return sorted(
            (one for one in scorers if one not in holders[epoch]), key=lambda one: (load[one], random.random())
        )

    for epoch in random.sample(sample, len(sample)):
        for scorer in lightest(epoch)[: max(0, each - len(holders[epoch]))]:
            holders[epoch].add(scorer)
            load[scorer] += 1
    untouched = [one for epoch in sample for one in held[epoch] if one.revision == 0 and not one.withdrawn]
    for one in sorted(untouched, key=lambda one: -one.position):
        for taker in lightest(one.epoch_id)[:1]:
            if load[taker] + 1 < load[one.scorer_id]:
                holders[one.epoch_id] ^= {taker, one.scorer_id}
                load[taker] += 1
                load[one.scorer_id] -= 1
    return holders


def _set_withdrawn(ids: Iterable[UUID], withdrawn: bool) -> None:
    remaining = iter(ids)
    while batch := list(islice(remaining, 500)):
        Assignment.objects.filter(id__in=batch).update(withdrawn=withdrawn)


def deal(scored: Round) -> None:
    """Brings the assignments in line with the active scorers, under the round's lock. Finished work stays."""
    scorers: list[Scorer] = list(scored.scorers.filter(active=True))
    everyone = {scorer.id for scorer in scorers}
    existing = Assignment.objects.filter(scorer__round=scored)
    existing.filter(scorer__active=False, done=False).update(withdrawn=True)
    epochs, held = list(scored.epochs.all()), defaultdict(list)
    for assignment in existing.defer("segments"):
        held[assignment.epoch_id].append(assignment)

    holders = {}
    if scored.scorers_per_epoch:
        sample = [epoch.id for epoch in epochs if epoch.kind == Epoch.Kind.SAMPLE]
        holders = _share_out(sample, held, list(everyone), scored.scorers_per_epoch)
    wanted = {epoch.id: holders.get(epoch.repeat_of_id or epoch.id, everyone) & everyone for epoch in epochs}

    rows = [one for group in held.values() for one in group if one.scorer_id in everyone]
    _set_withdrawn((one.id for one in rows if one.withdrawn and one.scorer_id in wanted[one.epoch_id]), False)
    _set_withdrawn((one.id for one in rows if not one.revision and one.scorer_id not in wanted[one.epoch_id]), True)
    given = {(one.scorer_id, one.epoch_id) for one in rows}
    for scorer in scorers:
        new = [epoch for epoch in epochs if scorer.id in wanted[epoch.id] and (scorer.id, epoch.id) not in given]
        first = scorer.assignments.aggregate(last=Max("position", default=0))["last"] + 1
        Assignment.objects.bulk_create(
            (
                Assignment(scorer_id=scorer.id, epoch_id=epoch.id, position=i)
                for i, epoch in enumerate(_in_order(new, scored.order), first)
            ),
            batch_size=2000,
        )
