import json
import re
from datetime import timedelta

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from analysis.recording import Recording
from analysis.simulation.recordings import simulate
from tests.support.files import apneic_edf, edf_of
from tests.support.large_study import grow, lists_of
from tests.support.reports import text_of
from tests.support.world import add_round, client_of, score, upload
from webapp.results.models import Summary


def test_the_figures_add_up_and_the_pdf_repeats_them(study_world):
    world = study_world
    grow(world, sites=2, recordings=8)
    Summary.objects.filter(recording__subject__code="S-1", recording__number=1).update(usable_s=3600, central_apnea=12)
    client, url = client_of(world.analyst), f"/api/v1/studies/{world.study.id}"
    figures = client.get(f"{url}/dashboard/").json()
    total = figures["total"]
    assert (total["subjects"], total["by_status"], total["duration_s"]) == (5, {"ready": 7, "failed": 1}, 288_000)
    assert (total["events_per_hour"]["central-apnea"], total["quality"]["flat"]) == pytest.approx((120 / 55, 0.01))
    assert figures["cohort"]["weight_kg"] == {"given": 4, "lower_quartile": 3, "median": 3.5, "upper_quartile": 4.25}
    assert [(one["kind"], one["title"]) for one in figures["attention"]] == [("failed", "S-0 #1, Site 2")]
    rates = client.get("/api/v1/event-rates/?sort=-central-apnea").json()["results"]
    assert (rates[0]["code"], rates[0]["analysed"], rates[0]["events_per_hour"]["central-apnea"]) == ("S-1", 2, 3)
    text = text_of(client.get(f"{url}/report.pdf"))
    assert [
        line
        for line in ("All sites 5 8 7 0 0 1 80.0 55.0", "All sites 2.2 0.0", "S-1 Site 3 10.0 3.0")
        if line not in text
    ] == []


def test_site_staff_see_their_own_site_alone(world):
    grow(world, sites=2, recordings=8)
    client = client_of(world.staff)
    figures = client.get(f"/api/v1/studies/{world.study.id}/dashboard/").json()
    assert ([site["name"] for site in figures["sites"]], figures["total"]["recordings"]) == (["Secret hospital"], 1)
    assert (figures["rounds"], figures["attention"], figures["cohort"]["weight_kg"]["given"]) == ([], [], 0)
    assert "Site 2" not in text_of(client.get(f"/api/v1/studies/{world.study.id}/report.pdf"))


def test_a_scorer_who_has_saved_nothing_for_a_week_is_stalled(world):
    world.round.scorers.update(created_at=timezone.now() - timedelta(days=8))
    score(world.round, world.scorer, lambda epoch: None if epoch.position else [(0, 30, "pause")])
    figures = client_of(world.coordinator).get(f"/api/v1/studies/{world.study.id}/dashboard/").json()
    assert [one["title"] for one in figures["attention"]] == ["Scorer 2 in Round"]
    assert [(one["finished"], one["assigned"]) for one in figures["rounds"]] == [(1, 8)]


def test_the_number_of_queries_does_not_grow_with_the_study(world):
    def counts():
        client, found = client_of(world.coordinator), {}
        client.get("/")
        for url in lists_of(world.study):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            # A sign-in is prolonged by the clock, which adds a save in a savepoint.
            found[url] = sum(query["sql"].startswith("SELECT") for query in queries)
        return found

    grow(world, sites=1, recordings=4)
    small = counts()
    grow(world, sites=8, recordings=120)
    add_round(world)
    assert counts() == small


def test_a_rare_events_rate_is_not_printed_as_zero(study_world):
    world = study_world
    world.recording = upload(world.staff, world.subject, apneic_edf())
    Summary.objects.update(usable_s=24 * 3600)
    client = client_of(world.analyst)
    assert "Central apnea 1 0.042" in text_of(client.get(f"/api/v1/recordings/{world.recording.id}/report.pdf"))
    text = text_of(client.get(f"/api/v1/studies/{world.study.id}/report.pdf"))
    assert "All sites 0.042 0.0 0.0 0.042" in text
    assert "24.0 0.042 0.0 0.0 0.042" in text
    assert ">0.042<" in client.get(f"/studies/{world.study.id}/event-rates/").text


@pytest.mark.parametrize("probe", [{}, {"spo2": 0}], ids=["no oximeter", "a probe that was never on"])
def test_hours_that_could_not_show_an_event_do_not_dilute_its_rate(study_world, probe):
    world, belt = study_world, simulate(duration_s=120, seed=1).recording.signals["abdomen"]
    signals = {"abdomen": belt} | {role: np.full_like(belt, value) for role, value in probe.items()}
    lone = upload(world.staff, world.subject, edf_of(Recording(signals, 50)))
    client = client_of(world.analyst)

    def pooled():
        total = client.get(f"/api/v1/studies/{world.study.id}/dashboard/").json()["total"]["events_per_hour"]
        assert client.get("/api/v1/event-rates/").json()["results"][0]["events_per_hour"] == pytest.approx(total)
        return total

    def own(recording):
        return client.get(f"/api/v1/recordings/{recording.id}/report/").json()["events_per_hour"]

    assert [kind for kind, rate in own(lone).items() if rate is not None] == ["central-apnea", "periodic-breathing"]
    assert pooled() == own(lone)
    full = own(upload(world.staff, world.subject, apneic_edf()))
    both = pooled()
    assert 0 < both["central-apnea"] < full["central-apnea"]
    for kind in ("desaturation", "post-sigh-apnea"):
        assert both[kind] == pytest.approx(full[kind])
        assert both[kind] > 0


def test_the_chart_has_a_row_for_each_site_with_usable_hours_even_without_apneas(study_world):
    grow(study_world, sites=2, recordings=8)
    Summary.objects.filter(recording__subject__site__name="Site 2").update(central_apnea=0)
    page = client_of(study_world.analyst).get(f"/studies/{study_world.study.id}/dashboard/").text
    figure = json.loads(re.search(r'id="chart-apneas-by-site".*?<script[^>]*>(.*?)</script>', page)[1])
    assert (figure["layout"]["yaxis"]["ticktext"], figure["data"][0]["x"]) == (["Site 2", "Site 3"], [0, 2])
