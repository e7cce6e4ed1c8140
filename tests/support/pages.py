"""Drives pages as a person would.

Pages redraw themselves, so measure only elements that stay, and wait with `expect`, never for a length of time.
"""

import os
import shutil

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.server import PATIENCE_S

_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
expect.set_options(timeout=PATIENCE_S * 500)


def launch(playwright):
    found = map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"))
    path = os.environ.get("EUPNEA_CHROMIUM") or next(filter(None, found), None)
    return playwright.chromium.launch(executable_path=path, args=_FLAGS)


def sign_in(page, account):
    page.goto(f"{account.server.url}/accounts/login/")
    page.get_by_label("Email").fill(account.email)
    page.get_by_label("Password").fill(account.password)
    page.get_by_role("button", name="Sign in", exact=True).click()
    expect(page.get_by_role("heading", name="Your studies")).to_be_visible()
    page.wait_for_load_state()


def follow(page, link):
    """Clicks a link, and waits for the next page's scripts, without which its forms would not reach the API."""
    with page.expect_navigation():
        page.get_by_role("link", name=link, exact=True).click()


def submit(page, button):
    """Presses a button whose form loads a page when it succeeds."""
    page.wait_for_load_state()
    with page.expect_navigation():
        page.get_by_role("button", name=button, exact=True).click()


def shown_assignment(page):
    expect(page.locator("#surface[data-assignment]")).to_be_visible()
    return page.locator("#surface").get_attribute("data-assignment")


def point_at(page, seconds, over="#surface"):
    """Where a time in a 30 s epoch is on the scoring page, at the height of an element."""
    shown_assignment(page)
    plot, row = page.locator("#surface").bounding_box(), page.locator(over).bounding_box()
    return plot["x"] + plot["width"] * (seconds + 5) / 40, row["y"] + row["height"] / 2


def drag(page, start_s, end_s, over="#surface"):
    page.mouse.move(*point_at(page, start_s, over))
    page.mouse.down()
    page.mouse.move(*point_at(page, end_s, over), steps=3)
    page.mouse.up()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def serious_faults(page):
    """What axe-core rates serious or critical."""
    found = Axe().run(page).response["violations"]
    return [(fault["id"], fault["nodes"][0]["html"]) for fault in found if fault["impact"] in ("serious", "critical")]
