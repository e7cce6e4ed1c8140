"""Agreement, validation, calibration, reports, the archive and the audit log, as their users reach them."""

import re
import zipfile

import pytest
from playwright.sync_api import expect

from tests.support.pages import serious_faults, submit
from tests.support.scoring import ScoringStudy
from tests.support.snapshot import scored_study


@pytest.fixture(scope="module")
def study(admin):
    made = ScoringStudy(admin)
    made.round = scored_study(made)
    return made


def drawn(page, chart):
    holder = page.locator(f"#chart-{chart}")
    holder.scroll_into_view_if_needed()
    expect(holder.locator(".nsewdrag").first).to_be_attached()
    return holder


def test_a_click_on_a_pair_opens_its_epochs_with_every_track(study, new_page):
    page = new_page(study.admin)
    page.goto(f"{study.url}/rounds/{study.round}/agreement/")
    expect(page.locator(".headline-text")).to_contain_text("With eupnea in an expert's place")
    expect(page.locator("#table-kappa td.number").first).to_have_text("0.722")
    drawn(page, "forest")
    assert serious_faults(page) == []
    cells = drawn(page, "pairwise").locator(".nsewdrag")
    size = cells.bounding_box()
    # The second row of the first column: Scorer 2 against Scorer 1.
    cells.click(position={"x": size["width"] / 30, "y": size["height"] * 0.75}, force=True)
    expect(page.get_by_role("heading", name="Scorer 2 against Scorer 1")).to_be_visible()
    expect(page.locator("#place")).to_have_text(re.compile(r"Epoch 1 of 4: .* for 4\.0 s"))
    expect(page.locator(".lane-name")).to_contain_text(["Scorer 1", "Scorer 2", "consensus", "eupnea"])
    page.keyboard.press("ArrowRight")
    expect(page.locator("#place")).to_contain_text("Epoch 2 of 4")


def test_a_coordinator_validates_calibrates_and_takes_the_study_home(study, new_page):
    page = new_page(study.admin)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{study.url}/rounds/{study.round}/validations/")
    submit(page, "Validate")
    expect(page.locator("#table-roc")).to_be_visible()
    drawn(page, "roc-b_plus")
    assert serious_faults(page) == []

    page.goto(f"{study.url}/rounds/{study.round}/validations/")
    submit(page, "Calibrate")
    with page.expect_navigation():
        page.get_by_role("row", name=re.compile("^breathing 1")).get_by_role("button", name="Use and reanalyse").click()
    expect(page.get_by_text("in use", exact=True)).to_be_visible()

    page.goto(f"{study.url}/recordings/{study.recording}/report/")
    drawn(page, "night")
    page.get_by_role("link", name="Dashboard").click()
    submit(page, "Build an archive")
    with page.expect_download() as download:
        page.get_by_role("link", name="study.zip").click()
    assert "SHA256SUMS" in zipfile.ZipFile(download.value.path()).namelist()
    assert serious_faults(page) == []

    page.get_by_role("link", name="Audit").click()
    page.get_by_label("Action").select_option("exported")
    submit(page, "Filter")
    expect(page.get_by_role("row").nth(1)).to_contain_text("study.zip")
