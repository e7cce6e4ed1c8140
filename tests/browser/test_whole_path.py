"""From an empty portal to a kappa and a report, with mouse and keyboard."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.pages import drag, follow, shown_assignment, submit


def invite_scorer(page, new_page, email):
    page.get_by_label("Email").fill(email)
    page.get_by_role("button", name="Add person").click()
    expect(page.locator("#members")).to_contain_text(email)
    guest = new_page()
    guest.goto(page.locator("output code").inner_text())
    for field in ("new_password1", "new_password2"):
        guest.locator(f"[name={field}]").fill("a long enough password")
    submit(guest, "Join the study")
    return guest


def score_two_epochs(page, pause_end_s):
    page.reload()
    follow(page, "Score")
    for done in (1, 2):
        before = shown_assignment(page)
        drag(page, 0, pause_end_s)
        for key in ("p", "s", "Enter"):
            page.keyboard.press(key)
        expect(page.locator("#place")).to_contain_text(f"{done} done")
        expect(page.locator("#save-state")).to_have_text("Saved")
        if done == 1:
            page.reload()
            assert shown_assignment(page) != before


def test_upload_score_kappa_and_report(new_page, admin, reference_data):
    page = new_page(admin)
    assert "script-src 'self'" in page.reload().headers["content-security-policy"].split("; ")
    page.get_by_label("Name").fill("Recovery room")
    submit(page, "Create study")
    page.get_by_label("Site name").fill("North")
    submit(page, "Add site")
    scorers = [invite_scorer(page, new_page, f"{name}@example.org") for name in ("first", "second")]
    follow(page, "Subjects")
    page.get_by_label("Code").fill("N-01")
    submit(page, "Add subject")

    follow(page, "Recordings")
    page.locator("#files").set_input_files(reference_data / "mcgill" / "infant.mat")
    expect(page.locator("#recordings .status")).to_have_text("ready")
    follow(page, "N-01 #1")
    expect(page.locator("#signals")).to_have_attribute("data-shown", "0 30")
    for method in ("offline", "aurea", "breathing"):
        expect(page.locator("#lanes").get_by_text(method, exact=True).first).to_be_visible()
    for key, shown in (("ArrowRight", "30 60"), ("-", "15 75"), ("+", "30 60"), ("ArrowLeft", "0 30")):
        page.keyboard.press(key)
        expect(page.locator("#signals")).to_have_attribute("data-shown", shown)
    page.get_by_label("Epoch", exact=True).fill("11")
    page.keyboard.press("Enter")
    expect(page.locator("#signals")).to_have_attribute("data-shown", "300 330")
    with page.expect_download() as download:
        page.get_by_role("link", name="Report (PDF)").click()
    assert "N-01" in PdfReader(download.value.path()).pages[0].extract_text()

    follow(page, "Rounds")
    page.locator("[name=name]").first.fill("First round")
    page.locator("[name='sample.kind']").select_option("random")
    page.get_by_label("How many").fill("2")
    page.get_by_label("Seed").fill("1")
    submit(page, "Open round")
    score_two_epochs(scorers[0], 10)
    score_two_epochs(scorers[1], 15)

    follow(page, "Agreement")
    observed, chance = 25 / 30, (25 / 60) ** 2 + (35 / 60) ** 2
    shown = float(page.locator("#table-kappa td.number").first.inner_text())
    assert shown == pytest.approx((observed - chance) / (1 - chance), abs=0.01)
