import re

import pytest
from playwright.sync_api import expect

from tests.support.files import apneic_edf
from tests.support.pages import serious_faults, submit


@pytest.fixture
def viewer(new_page, admin):
    _, subject = admin.new_subject()
    recording = admin.settled(admin.upload(subject, apneic_edf()))["id"]
    page = new_page(admin)
    page.goto(f"{admin.server.url}/recordings/{recording}/")
    expect(page.locator("#signals")).to_have_attribute("data-shown", "0 30")
    return page


def test_events_are_listed_stepped_through_and_follow_the_studys_rules(viewer):
    expect(viewer.locator("#event-counts")).to_contain_text("Central apnea 1 (15.0 an hour)")
    assert serious_faults(viewer) == []
    viewer.keyboard.press("n")
    expect(viewer.locator("#finding")).to_contain_text("Central apnea at 0:01:")
    expect(viewer.locator("#lanes")).to_contain_text("central-apnea")
    viewer.get_by_label("Kind").select_option("post-sigh-apnea")
    viewer.get_by_role("button", name="Event (N)").click()
    expect(viewer.locator("#finding")).to_contain_text("Event 1 of 1: Post-sigh apnea")
    recording_url = viewer.url

    viewer.get_by_role("link", name="The rules").click()
    viewer.get_by_label("Name").fill("<i>Ours</i>")
    viewer.get_by_label("Post-sigh apnea: a pause").fill("30")
    viewer.get_by_label("or of so many breaths").fill("0")
    submit(viewer, "Save")
    viewer.get_by_label("The study's rule set").select_option("<i>Ours</i>")
    submit(viewer, "Use it")
    expect(viewer.locator("main")).to_contain_text("This study uses <i>Ours</i>")
    viewer.goto(recording_url)
    expect(viewer.locator("#event-counts")).to_contain_text("Central apnea 1")
    expect(viewer.locator("#event-counts")).not_to_contain_text("Post-sigh")


def test_a_statistic_a_frequency_and_a_rerun(viewer):
    viewer.get_by_role("button", name="Frequency of this view").click()
    expect(viewer.locator("#finding")).to_contain_text(
        re.compile(r"0.0 to 30.0 s: ribcage 0\.\d+–0\.\d+ Hz, \d\d\.\d a minute.*; abdomen")
    )
    viewer.locator("#inspected").select_option(label="offline")
    viewer.locator("#statistic").select_option("phase")
    expect(viewer.locator("#statistic-plot")).to_contain_text("Phase φ · threshold 0.3")
    expect(viewer.locator("#lanes")).to_contain_text("pause-flag")

    viewer.locator("#rerun [name=method]").select_option("offline")
    viewer.locator("#rerun [name='parameters.phase_threshold']:enabled").fill("0.45")
    submit(viewer, "Rerun")
    expect(viewer.locator(".lane-row.inspected")).to_contain_text("offline #1")
    expect(viewer.locator(".lane-name[title=offline]")).to_be_visible()
    viewer.locator("#statistic").select_option("phase")
    expect(viewer.locator("#statistic-plot")).to_contain_text("threshold 0.45")
