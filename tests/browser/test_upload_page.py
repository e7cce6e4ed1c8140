from playwright.sync_api import expect

from tests.support.files import table
from tests.support.pages import submit


def upload_in_page(new_page, admin, content):
    study, _ = admin.new_subject()
    page = new_page(admin)
    page.goto(f"{admin.server.url}/studies/{study}/recordings/")
    page.locator("#files").set_input_files({"name": "export.csv", "mimeType": "text/csv", "buffer": content})
    return page


def test_the_page_asks_for_channels_that_it_cannot_recognise(new_page, admin):
    page = upload_in_page(new_page, admin, table(["A", "<b>B</b>"], time=False))
    page.get_by_role("link", name="Choose channels").click()
    page.locator("[name='channels.ribcage']").select_option(label="1: A")
    page.locator("[name='channels.abdomen']").select_option(label="2: <b>B</b>")
    page.get_by_label("Sampling rate").fill("50")
    submit(page, "Import")
    expect(page.locator("#signals")).to_have_attribute("data-shown", "0 30")


def test_a_bad_file_fails_with_its_cause(new_page, admin):
    page = upload_in_page(new_page, admin, bytes(range(256)))
    expect(page.locator("#recordings")).to_contain_text("not in a format that Eupnea reads")
