"""Settles the epochs on which the experts differ."""

import random
from typing import Any

from django.db import transaction

from analysis.agreement.ratings import align, disagreement_ms
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.scoring.annotations import Submission, save_sheet
from webapp.scoring.models import Assignment, Decision, Epoch, Revision, Round
from webapp.scoring.rounds import lock_open_round
from webapp.scoring.timeline import Rows, Timeline


def adjudication_queue(scored: Round) -> list[dict[str, Any]]:
    """The epochs that are disputed, flagged or already decided, the most disputed first."""
    timeline = Timeline(scored)
    tracks = [timeline.scheme.in_combinations(track) for track in timeline.experts.values()]
    shares = (
        disagreement_ms(align(tracks, unit_edges_ms=timeline.edges_ms), len(timeline.slots)) / timeline.durations_ms
    )
    flagged = set(Assignment.objects.filter(scorer__round=scored, flagged=True).values_list("epoch", flat=True))
    decided = dict(Decision.objects.filter(epoch__round=scored, revision__gt=0).values_list("epoch", "done"))
    queue = [
        {
            "id": slot.epoch_id,
            "disagreement": share,
            "flagged": slot.epoch_id in flagged,
            "done": decided.get(slot.epoch_id, False),
        }
        for slot, share in zip(timeline.slots, shares.tolist(), strict=True)
        if share > 0 or slot.epoch_id in flagged or slot.epoch_id in decided
    ]
    return sorted(queue, key=lambda entry: -entry["disagreement"])


def nameless_labels(epoch: Epoch) -> list[tuple[Rows, bool]]:
    """Each expert's segments and flag, in an order that differs from epoch to epoch and so gives no one away."""
    sheets: list[tuple[Rows, bool]] = list(
        epoch.assignments.filter(done=True).order_by("id").values_list("segments", "flagged")
    )
    imported = Timeline(epoch.round, id=epoch.id).imported
    sheets += [([list(row) for row in track], False) for track in imported.values()]
    random.Random(epoch.id.int).shuffle(sheets)
    return sheets


def decision_of(epoch: Epoch) -> Decision:
    """Unsaved if there is none yet."""
    return Decision.objects.filter(epoch=epoch).first() or Decision(epoch=epoch)


@transaction.atomic
def save_decision(user: User, epoch: Epoch, submission: Submission) -> Revision:
    lock_open_round(epoch.round_id)
    decision, _ = Decision.objects.get_or_create(epoch=epoch)
    return save_sheet(
        user,
        decision,
        submission,
        scheme=epoch.round.label_scheme,
        duration_ms=epoch.duration_ms,
        on_save=lambda: audit.record(user, "scored", decision, study_id=epoch.round.study_id),
    )
