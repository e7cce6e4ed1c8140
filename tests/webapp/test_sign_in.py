import re
import time
from datetime import timedelta
from smtplib import SMTPException
from unittest.mock import Mock

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.contrib.sessions.models import Session
from django.core.mail import EmailMessage
from django.utils import timezone

from tests.support.world import PASSWORD, Client, client_of
from webapp.accounts import idle, throttle
from webapp.accounts.models import ApiToken


def sign_in(user, password=PASSWORD):
    client = Client()
    return client, client.post("/accounts/login/", {"login": user.email, "password": password}, format="multipart")


def code_of(secret):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30))


def set_up_totp(user):
    client = sign_in(user)[0]
    client.post("/accounts/reauthenticate/", {"password": PASSWORD}, format="multipart")
    secret = re.search(r"\b([A-Z2-7]{32})\b", client.get("/accounts/2fa/totp/activate/").text)[1]
    assert client.post("/accounts/2fa/totp/activate/", {"code": code_of(secret)}, format="multipart").status_code == 302
    return client, secret


def bearer(token):
    client = Client()
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {token}")
    return client


def test_a_study_that_requires_totp_is_shut_until_a_member_has_it(study_world):
    world = study_world
    rule, study = f"/api/v1/studies/{world.study.id}/sign-in/", f"/api/v1/studies/{world.study.id}/"
    token = bearer(client_of(world.analyst).post("/api/v1/tokens/", {"name": "script"}).json()["token"])
    assert client_of(world.coordinator).put(rule, {"requires_totp": True}).status_code == 409
    assert set_up_totp(world.coordinator)[0].put(rule, {"requires_totp": True}).status_code == 200
    assert (token.get(study).status_code, client_of(world.analyst).get(study).status_code) == (404, 404)
    assert "requires an authenticator app" in client_of(world.analyst).get("/").text

    secret = set_up_totp(world.analyst)[1]
    client, answer = sign_in(world.analyst)
    assert (answer["Location"], client.get(study).status_code) == ("/accounts/2fa/authenticate/", 401)
    client.post(answer["Location"], {"code": "wrong"}, format="multipart")
    assert client.get(study).status_code == 401
    client.post(answer["Location"], {"code": code_of(secret)}, format="multipart")
    assert client.get(study).status_code == 200


def test_five_wrong_passwords_shut_out_even_the_right_one(study_world):
    for _ in range(5):
        sign_in(study_world.staff, "a wrong guess")
    client, answer = sign_in(study_world.staff)
    assert ("Too many failed" in answer.text, client.get("/api/v1/studies/").status_code) == (True, 401)
    assert sign_in(study_world.analyst)[0].get("/api/v1/studies/").status_code == 200


def test_the_api_is_throttled_for_each_account(study_world, settings, monkeypatch):
    settings.API_CALLS_A_MINUTE = 2
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": lambda: 20}))
    answers = [client_of(study_world.staff).get("/api/v1/studies/") for _ in range(3)]
    assert ([answer.status_code for answer in answers], answers[-1]["Retry-After"]) == ([200, 200, 429], "40")
    assert client_of(study_world.analyst).get("/api/v1/studies/").status_code == 200


def test_a_sign_in_ends_when_idle_and_polling_does_not_prolong_it(study_world, monkeypatch):
    monkeypatch.setattr(idle, "_SAVE_EVERY_S", -1)
    client, soon = sign_in(study_world.staff)[0], timezone.now() + timedelta(minutes=10)
    Session.objects.update(expire_date=soon)
    client.get("/", headers={"X-Refresh": "1"})
    assert Session.objects.get().expire_date == soon
    client.get("/")
    assert soon < Session.objects.get().expire_date <= timezone.now() + timedelta(minutes=30)
    Session.objects.update(expire_date=timezone.now())
    assert client.get("/api/v1/studies/").status_code == 401


@pytest.mark.parametrize("ending", ["revoked", "expired"])
def test_a_token_is_stored_hashed_and_ends(study_world, ending):
    page = client_of(study_world.analyst)
    made = page.post("/api/v1/tokens/", {"name": "script", "days": 2}).json()
    assert made["token"] not in str(list(ApiToken.objects.values())) + page.get("/api/v1/tokens/").text
    script = bearer(made["token"])
    assert script.post("/api/v1/tokens/", {"name": "child", "days": 365}).json()["expires_at"] == made["expires_at"]
    if ending == "revoked":
        assert page.delete(f"/api/v1/tokens/{made['id']}/").status_code == 204
    else:
        ApiToken.objects.update(expires_at=timezone.now())
    assert script.get("/api/v1/studies/").status_code == 401


def test_there_is_no_sign_up(db):
    assert Client().get("/accounts/signup/").status_code == 404


def ask_for_reset(email):
    return Client().post("/accounts/password/reset/", {"email": email}, format="multipart")


def test_asking_for_a_reset_answers_alike_for_any_address_and_without_a_mail_server(
    study_world, mailoutbox, monkeypatch
):
    answers = [ask_for_reset(email) for email in (study_world.staff.email, "mistyped@example.org")]
    monkeypatch.setattr(EmailMessage, "send", Mock(side_effect=SMTPException))
    answers.append(ask_for_reset(study_world.analyst.email))
    assert {answer["Location"] for answer in answers} == {"/accounts/password/reset/done/"}
    assert [message.to for message in mailoutbox] == [[study_world.staff.email]]


def test_a_reset_by_mail_ends_the_accounts_tokens_and_sign_ins(study_world, mailoutbox):
    earlier, owner, password = sign_in(study_world.staff)[0], Client(), "another long password"
    script = bearer(earlier.post("/api/v1/tokens/", {"name": "script"}).json()["token"])
    ask_for_reset(study_world.staff.email)
    form = owner.get(re.search(r"/accounts/\S+", mailoutbox[0].body)[0])["Location"]
    owner.post(form, {"password1": password, "password2": password}, format="multipart")
    clients = (earlier, script, sign_in(study_world.staff, password)[0])
    assert [client.get("/api/v1/studies/").status_code for client in clients] == [401, 401, 200]


def test_a_stale_form_leads_back_to_the_portal(db):
    answer = Client(enforce_csrf_checks=True).post("/accounts/login/", {}, format="multipart")
    assert (answer.status_code, "Start again" in answer.text) == (403, True)
