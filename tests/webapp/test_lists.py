import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.world import client_of
from webapp.recordings.models import Recording
from webapp.studies.models import Subject


def add(world, site, code, **fields):
    subject = Subject.objects.create(site=site, code=code, weight_kg=fields.pop("weight_kg", None))
    Recording.objects.create(subject=subject, number=1, uploaded_by=world.staff, sha256="same", **fields)


@pytest.fixture
def world(study_world):
    add(study_world, study_world.site, "B", status="ready", duration_s=9, weight_kg=3, file_name="Lovelace.edf")
    add(study_world, study_world.site, "Z_%", status="failed")
    add(study_world, study_world.other_site, "K", status="ready", duration_s=70, weight_kg=4)
    return study_world


def codes(world, user, kind, query):
    """What the API lists, which the page must list too."""
    client = client_of(user)
    rows = client.get(f"/api/v1/{kind}/?study={world.study.id}&{query}").json()["results"]
    page = client.get(f"/studies/{world.study.id}/{kind}/?{query}").context["page"]
    assert [str(row.id) for row in page] == [row["id"] for row in rows]
    return " ".join(row.get("code") or row["subject_code"] for row in rows)


def test_lists_are_searched_filtered_and_sorted_alike_on_the_page_and_in_the_api(world):
    for kind, query, expected in [
        ("recordings", "sort=subject", "B K Z_%"),
        ("recordings", "sort=-duration", "K B Z_%"),
        ("recordings", "sort=duration&status=ready", "B K"),
        ("recordings", f"site={world.other_site.id}&status=", "K"),
        ("recordings", "search=%25", "Z_%"),
        ("recordings", "search=SECRET+lovelace", "B"),
        ("subjects", "search=second", "K"),
        ("subjects", f"sort=-code&site={world.site.id}", "Z_% SECRET-CODE B"),
    ]:
        assert codes(world, world.coordinator, kind, query) == expected, query


def test_a_search_reveals_neither_a_files_name_nor_another_site(world):
    assert codes(world, world.analyst, "recordings", "search=lovelace") == ""
    assert codes(world, world.staff, "recordings", f"site={world.other_site.id}") == ""


def test_a_senseless_query_is_refused_by_the_api_and_passed_over_by_the_page(world):
    client, query = client_of(world.analyst), "sort=file_name&site=x&search=%00"
    assert set(client.get(f"/api/v1/recordings/?{query}").json()["fields"]) == {"sort", "site", "search"}
    assert len(client.get(f"/studies/{world.study.id}/recordings/?{query}").context["page"]) == 3


def test_long_lists_are_paged_and_take_no_more_queries(world):
    client, kinds = client_of(world.coordinator), ("recordings", "subjects")

    def queries(url):
        with CaptureQueriesContext(connection) as made:
            assert client.get(url).status_code == 200
        # A sign-in is prolonged by the clock, which adds a save in a savepoint.
        return sum(query["sql"].startswith("SELECT") for query in made)

    urls = [url for kind in kinds for url in (f"/api/v1/{kind}/", f"/studies/{world.study.id}/{kind}/")]
    before = list(map(queries, urls))
    for number in range(60):
        add(world, world.other_site, f"N{number}", status="ready")
    assert list(map(queries, urls)) == before
    assert len(client.get(f"/studies/{world.study.id}/recordings/?page=2").context["page"]) == 13
    assert len(client.get(client.get("/api/v1/recordings/?page_size=40").json()["next"]).json()["results"]) == 23
