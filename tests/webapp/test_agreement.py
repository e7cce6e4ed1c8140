import numpy as np
import pytest
from statsmodels.stats.inter_rater import aggregate_raters, fleiss_kappa

from tests.support.world import client_of, computed, score


def agreement(world):
    return computed(client_of(world.analyst), f"/api/v1/rounds/{world.round.id}/agreement/")


def reference_kappa(*raters):
    return fleiss_kappa(aggregate_raters(np.column_stack(raters))[0])


def test_experts_and_methods_equal_statsmodels_on_the_expanded_samples(world):
    score(world.round, world.scorer, lambda epoch: [(0, 10, "pause"), (10, 18, "synchronous"), (28, 2, "sigh")])
    score(world.round, world.other_scorer, lambda epoch: [(0, 14, "pause"), (14, 16, "synchronous")])
    first = np.tile(np.repeat(["pause", "synchronous", "sigh"], [500, 900, 100]), 4)
    second = np.tile(np.repeat(["pause", "synchronous"], [700, 800]), 4)
    track = world.recording.runs.get(method="offline").track
    method = np.array(track.labels)[track.codes_at(np.arange(6000) * 20)]
    kept, agreed = first != "sigh", first == second

    result = agreement(world)
    offline = result["methods"]["offline"]
    assert result["experts"]["fleiss_kappa"] == pytest.approx(reference_kappa(first, second), abs=1e-9)
    assert offline["with_experts"]["fleiss_kappa"] == pytest.approx(
        reference_kappa(first[kept], second[kept], method[kept]), abs=1e-9
    )
    assert offline["against_consensus"]["fleiss_kappa"] == pytest.approx(
        reference_kappa(first[agreed], method[agreed]), abs=1e-9
    )
    assert (offline["mapping"]["sigh"], offline["with_experts"]["left_out_s"]) == (None, 8)
    assert result["methods"]["breathing"]["mapping"]["pause"] == "non-breathing"


def test_an_unscored_round_says_why_it_has_no_kappa(world):
    experts = agreement(world)["experts"]
    assert (experts["fleiss_kappa"], experts["reason"]) == (None, "Kappa needs two raters or more.")


def test_the_result_is_kept_until_a_label_changes(world):
    score(world.round, world.scorer, lambda epoch: [(0, 30, "pause")])
    score(world.round, world.other_scorer, lambda epoch: [(0, 30, "pause")] if epoch.position else None)
    experts = agreement(world)["experts"]
    assert (experts["fleiss_kappa"], experts["observed_agreement"], experts["left_out_s"]) == (None, 1, 30)
    client, url = client_of(world.analyst), f"/api/v1/rounds/{world.round.id}/agreement/"
    assert client.get(url).status_code == 200
    score(world.round, world.other_scorer, lambda epoch: [(0, 30, "sigh")])
    assert client.get(url).status_code == 202
    assert agreement(world)["experts"]["fleiss_kappa"] == -1
