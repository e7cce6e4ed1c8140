from datetime import timedelta

import pytest
from allauth.socialaccount.models import SocialAccount
from django.utils import timezone

from tests.support.world import client_of, person
from webapp.accounts.models import User
from webapp.accounts.services import issue_token
from webapp.audit.models import Entry
from webapp.studies.models import Membership

NEW_PASSWORD = {"new_password1": "a long enough password", "new_password2": "a long enough password"}


def invite(coordinator, study, email="new@example.org", **more):
    return client_of(coordinator).post(
        "/api/v1/memberships/", {"study": study.id, "email": email, "role": "analyst", **more}
    )


def studies_seen_by(client):
    return [study["name"] for study in client.get("/api/v1/studies/").json()["results"]]


def test_an_invitation_link_makes_the_account_and_works_once(study_world):
    link, guest = invite(study_world.coordinator, study_world.study).json()["invitation_url"], client_of(None)
    assert guest.post(link, NEW_PASSWORD, format="multipart").status_code == 302
    assert studies_seen_by(guest) == ["Secret study"]
    assert client_of(None).post(link, NEW_PASSWORD, format="multipart").status_code == 404


def test_joining_a_study_that_requires_an_authenticator_leads_to_setting_one_up(study_world):
    link = invite(study_world.coordinator, study_world.study).json()["invitation_url"]
    study_world.study.requires_totp = True
    study_world.study.save()
    landing = client_of(None).post(link, NEW_PASSWORD, format="multipart", follow=True)
    assert (landing.status_code, "requires an authenticator app" in landing.text) == (200, True)
    assert client_of(study_world.outsider).get(f"/studies/{study_world.study.id}/").status_code == 404


def test_an_invitation_expires(study_world):
    link = invite(study_world.coordinator, study_world.study).json()["invitation_url"]
    Membership.objects.update(invitation_expires_at=timezone.now() - timedelta(seconds=1))
    assert client_of(None).get(link).status_code == 404


def test_claiming_an_address_by_ones_own_link_opens_no_other_study(study_world):
    squatter = client_of(None)
    squatter.post(
        invite(study_world.outsider, study_world.other_study).json()["invitation_url"], NEW_PASSWORD, format="multipart"
    )
    assert invite(study_world.coordinator, study_world.study).json()["accepted"] is False
    assert studies_seen_by(squatter) == ["Another study"]


def test_a_link_cannot_replace_an_existing_password(study_world):
    User.objects.filter(id=study_world.staff.id).update(vouched=False)
    link = invite(study_world.outsider, study_world.other_study, study_world.staff.email).json()["invitation_url"]
    assert client_of(None).post(link, NEW_PASSWORD, format="multipart").status_code == 200
    assert User.objects.get(id=study_world.staff.id).password == study_world.staff.password


def test_the_operator_can_make_an_invited_account(study_world):
    invite(study_world.coordinator, study_world.study, "Later@Example.org")
    assert studies_seen_by(client_of(person("later"))) == ["Secret study"]
    logged = Entry.objects.get(study_id=study_world.study.id, actor="")
    assert logged.detail == "the operator set the password of later@example.org, and accepted the role analyst"


def test_making_an_admin_of_someone_who_signs_in_at_their_institution_keeps_their_credentials(study_world):
    study_world.analyst.set_unusable_password()
    study_world.analyst.save()
    SocialAccount.objects.create(user=study_world.analyst, provider="institution", uid="1")
    issue_token(study_world.analyst, name="script")
    admin = person("analyst", admin=True)
    assert (admin.is_admin, admin.has_usable_password(), admin.tokens.count()) == (True, False, 1)


@pytest.mark.parametrize(("role", "has_site"), [("site", False), ("analyst", True)])
def test_only_the_site_role_has_a_site(study_world, role, has_site):
    response = invite(
        study_world.coordinator, study_world.study, role=role, site=study_world.site.id if has_site else None
    )
    assert (response.status_code, "needs a site" in response.json()["detail"]) == (400, True)


def test_removal_ends_access_at_once_but_the_last_coordinator_stays(study_world):
    analyst, coordinator = client_of(study_world.analyst), client_of(study_world.coordinator)
    assert coordinator.delete(f"/api/v1/memberships/{study_world.membership.id}/").status_code == 204
    assert studies_seen_by(analyst) == []
    own = study_world.study.memberships.get(role="coordinator")
    assert coordinator.delete(f"/api/v1/memberships/{own.id}/").status_code == 400


@pytest.mark.parametrize(("days", "status"), [(1, 200), (-1, 401)])
def test_a_token_works_until_it_expires(study_world, days, status):
    secret = issue_token(study_world.analyst, name="test", days=days)[1]
    assert client_of(None).get("/api/v1/studies/", headers={"Authorization": f"Bearer {secret}"}).status_code == status


def test_a_repeated_subject_code_is_refused(study_world):
    response = client_of(study_world.staff).post(
        "/api/v1/subjects/", {"site": study_world.site.id, "code": "SECRET-CODE"}
    )
    assert (response.status_code, "already has" in response.json()["detail"]) == (400, True)
