import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.world import client_of
from webapp.studies.models import Subject


def imported(world, text, user=None, **more):
    body = {"site": world.site.id, "file": SimpleUploadedFile("a.csv", text.encode()), **more}
    return client_of(user or world.staff).post("/api/v1/subjects/import/", body, format="multipart").json()


def test_rows_go_to_their_sites_and_known_values_change_only_on_request(study_world):
    text = "code,site,weight (g),name\nSECRET-CODE,,3250,Lovelace\nB,second hospital,4100,Babbage\n"
    answer = imported(study_world, text, study_world.coordinator)
    assert answer["summary"] == "1 added, 1 updated, 0 unchanged. These columns were left out: name."
    assert list(Subject.objects.values_list("site__name", "weight_kg")) == [
        ("Second hospital", 4.1),
        ("Secret hospital", 3.25),
    ]
    assert "overwrite" in imported(study_world, "code,weight\nSECRET-CODE,3.5\n")["detail"]
    assert imported(study_world, "code,weight\nSECRET-CODE,3.5\n", overwrite=True)["updated"] == 1
    assert Subject.objects.get(code="SECRET-CODE").weight_kg == 3.5


@pytest.mark.parametrize(
    ("row", "cause"),
    [("B,3250,", "Line 3, weight_kg"), ("A,3,", "Lines 2 and 3"), ("B,3,Second hospital", "Line 3 names the site")],
)
def test_one_bad_row_keeps_all_out(study_world, row, cause):
    assert cause in imported(study_world, f"code,weight,site\nA,3,\n{row}\n")["detail"]
    assert Subject.objects.count() == 1
