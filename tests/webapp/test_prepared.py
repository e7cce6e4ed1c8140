import uuid

from tests.support.world import client_of
from webapp.accounts.models import User
from webapp.studies.models import Subject
from webapp.web.prepared import Prepared


def test_it_is_built_once_but_each_call_reads_the_database_with_its_own_ids(study_world):
    world, built = study_world, []

    @Prepared
    def subject_at(site_id, code):
        built.append(site_id)
        return Subject.objects.filter(site=site_id, code=code.hex).select_related("site")

    assert subject_at.first(world.site.id, "SECRET-CODE").site.name == "Secret hospital"
    assert subject_at.first(world.other_site.id, "SECRET-CODE") is None
    assert subject_at.first(uuid.uuid4(), "' OR ''='") is None
    Subject.objects.update(site=world.other_site)
    assert subject_at.first(world.site.id, "SECRET-CODE") is None
    assert subject_at.first(world.other_site.id, "SECRET-CODE") == world.subject
    assert len(built) == 1


def test_a_sign_in_ends_with_its_account(study_world):
    client = client_of(study_world.staff)
    assert client.get("/api/v1/studies/").status_code == 200
    User.objects.filter(id=study_world.staff.id).update(is_active=False)
    assert client.get("/api/v1/studies/").status_code == 401
