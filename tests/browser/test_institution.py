import pytest
from playwright.sync_api import expect

from tests.support.identity import CLIENT, Provider
from tests.support.pages import submit
from tests.support.server import Server


@pytest.fixture(scope="module")
def portal(tmp_path_factory):
    provider = Provider()
    settings = {"ISSUER": provider.url, "NAME": "North", **{name.upper(): value for name, value in CLIENT.items()}}
    with Server(
        tmp_path_factory.mktemp("portal"), environment={f"EUPNEA_OIDC_{k}": v for k, v in settings.items()}
    ) as server:
        server.provider, server.admin = provider, server.add_user("admin@example.org", "--admin")
        yield server
    provider.server.shutdown()


def sign_in_as(page, portal, email, verified=True):
    portal.provider.claims = {"sub": email, "email": email, "email_verified": verified}
    page.goto(f"{portal.url}/accounts/login/")
    page.get_by_role("button", name="Sign in with North").click()


def test_an_invited_person_signs_in_and_a_password_set_by_the_links_holder_stops_working(portal, new_page):
    study = portal.admin.post("studies/", name="Joined study")["id"]
    link = portal.admin.post("memberships/", study=study, email="invited@example.org", role="analyst")["invitation_url"]
    holder = new_page()
    holder.goto(link)
    for field in ("new_password1", "new_password2"):
        holder.locator(f"[name={field}]").fill("set by whoever held the link")
    submit(holder, "Join the study")
    assert holder.request.get(f"{portal.url}/api/v1/studies/").status == 200
    for _ in range(2):
        page = new_page()
        sign_in_as(page, portal, "Invited@example.org")
        expect(page.get_by_role("link", name="Joined study")).to_be_visible()
    assert holder.request.get(f"{portal.url}/api/v1/studies/").status == 401


@pytest.mark.parametrize(
    ("email", "verified", "cause"),
    [("stranger@example.org", True, "has no account here"), ("admin@example.org", False, "did not confirm")],
)
def test_a_stranger_and_an_unconfirmed_address_are_refused(portal, browser, email, verified, cause):
    with browser.new_context() as context:
        page = context.new_page()
        sign_in_as(page, portal, email, verified)
        expect(page.get_by_text(cause)).to_be_visible()
        assert page.request.get(f"{portal.url}/api/v1/studies/").status == 401
