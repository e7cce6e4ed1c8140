import pytest
from playwright.sync_api import sync_playwright

from tests.support.pages import launch, sign_in
from tests.support.server import PATIENCE_S, Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("portal")) as running:
        yield running


@pytest.fixture(scope="session")
def admin(server):
    return server.add_user("admin@example.org", "--admin")


@pytest.fixture(scope="module")
def browser():
    """Not kept longer, because Django refuses to use its database while Playwright's event loop runs."""
    with sync_playwright() as playwright, launch(playwright) as launched:
        yield launched


class ConsoleErrors(list):
    """Chromium reports a failed request in its own time, so a test names the errors that it causes on purpose."""

    allowed = ()

    def allow(self, *texts):
        self.allowed += texts


@pytest.fixture
def console_errors():
    errors = ConsoleErrors()
    yield errors
    assert [error for error in errors if not any(text in error for text in errors.allowed)] == []


@pytest.fixture(scope="module")
def cookies():
    """Of each account that has signed in, since checking a password is slow on purpose."""
    return {}


@pytest.fixture
def new_page(browser, console_errors, cookies):
    """Opens a page in a browser profile of its own, at its home page if an account is given."""
    contexts = []

    def open_page(account=None):
        context = browser.new_context(viewport={"width": 1440, "height": 900})
        contexts.append(context)
        context.set_default_timeout(PATIENCE_S * 500)
        context.on("console", lambda message: message.type == "error" and console_errors.append(message.text))
        context.on("weberror", lambda error: console_errors.append(str(error.error)))
        page = context.new_page()
        if account in cookies:
            context.add_cookies(cookies[account])
            page.goto(account.server.url)
        elif account:
            sign_in(page, account)
            cookies[account] = context.cookies()
        return page

    yield open_page
    for context in contexts:
        context.close()
