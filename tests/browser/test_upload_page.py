import gzip
import hashlib
import io
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect
from tusclient.client import TusClient

from analysis.formats.privacy import blanked
from tests.support.files import identified_edf, table
from tests.support.pages import follow, serious_faults, submit
from tests.support.writers import belts, write_file_for_each_channel, write_wfdb


def as_file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


@pytest.fixture
def page(new_page, admin):
    """The recordings of a new study with one subject."""
    page = new_page(admin)
    page.study, page.subject = admin.new_subject()
    page.goto(f"{admin.server.url}/studies/{page.study}/recordings/")
    return page


def recordings_in(page, admin):
    return admin.get(f"recordings/?study={page.study}&sort=uploaded")["results"]


def test_the_page_asks_for_channels_that_it_cannot_recognise(page):
    page.locator("#files").set_input_files(as_file("export.csv", table(["A", "<b>B</b>"], time=False)))
    follow(page, "Choose channels")
    expect(page.locator("[data-channel] path")).to_have_count(2)
    page.locator("[name='channels.ribcage']").select_option(label="1: A")
    page.locator("[name='channels.abdomen']").select_option(label="2: <b>B</b>")
    expect(page.locator("[data-role] path")).to_have_count(2)
    page.get_by_label("Flip abdomen").check()
    page.get_by_label("Sampling rate").fill("50")
    assert serious_faults(page) == []
    submit(page, "Import")
    expect(page.locator("#signals")).to_have_attribute("data-shown", "0 30")
    expect(page.locator("#quality")).to_contain_text("abdomen flipped")


def test_an_unknown_file_fails_with_its_cause_and_can_be_read_as_raw_binary(page):
    page.locator("#files").set_input_files(as_file("a.dat", np.round(belts(60) * 1000).astype("<i2").tobytes()))
    expect(page.locator("#recordings")).to_contain_text("not in a format that Eupnea reads")
    follow(page, "Say how to read it")
    page.get_by_label("Channel count").fill("2")
    page.get_by_label("Samples a second").fill("50")
    submit(page, "Read again")
    expect(page.locator("[data-channel] path")).to_have_count(2)


def test_an_upload_that_is_cut_halfway_is_finished_after_a_reload(page, admin, console_errors):
    content = identified_edf(spare_hz=11_500)
    sent, cut = [], [True]

    def relay(route):
        if route.request.method == "PATCH":
            if cut[0] and int(route.request.headers["upload-offset"]) > len(content) / 2:
                return route.abort()
            sent.append(route.request.post_data_buffer)
        return route.continue_()

    page.route("**/api/v1/uploads/*/", relay)
    page.on("dialog", lambda dialog: dialog.accept())
    page.locator("#files").set_input_files(as_file("night.edf", content))
    expect(page.locator("#uploads")).to_contain_text("The connection dropped")
    page.reload()
    expect(page.locator("#uploads")).to_contain_text("stopped at 5")
    cut[0] = False
    page.locator("#files").set_input_files(as_file("night.edf", content))
    expect(page.locator("#recordings .status.ready")).to_have_count(1)
    expect(page.locator("#uploads li")).to_have_count(0)
    # No byte went twice, and the header was blank before it left.
    assert b"".join(sent) == blanked(content) != content
    assert admin.send("GET", f"recordings/{recordings_in(page, admin)[0]['id']}/original/")[1] == blanked(content)
    console_errors.allow("ERR_FAILED")


def test_a_different_file_of_the_same_name_and_size_does_not_continue_an_upload(page, admin):
    content, headers = table(["A", "B"]), {"Authorization": f"Bearer {admin.token}"}
    other = io.BytesIO(content.replace(b"A,B", b"C,D"))
    client = TusClient(f"{admin.server.url}/api/v1/uploads/", headers)
    client.uploader(
        file_stream=other, chunk_size=999, metadata={"subject": page.subject, "filename": "a.csv"}
    ).upload_chunk()
    page.locator("#files").set_input_files(as_file("a.csv", content))
    expect(page.locator("#recordings")).to_contain_text("'A'")


def test_a_public_tus_client_resumes_an_upload(admin):
    (_, subject), content = admin.new_subject(), identified_edf()
    client = TusClient(f"{admin.server.url}/api/v1/uploads/", {"Authorization": f"Bearer {admin.token}"})
    options = {"chunk_size": 5000, "upload_checksum": True}
    first = client.uploader(file_stream=io.BytesIO(content), metadata={"subject": subject}, **options)
    first.upload(stop_at=10_000)
    second = client.uploader(file_stream=io.BytesIO(content), url=first.url, **options)
    assert second.offset == 10_000
    second.upload()
    recording = admin.settled(admin.get(first.url.partition("/api/v1/")[2])["recording"])
    assert (recording["status"], recording["sha256"]) == ("ready", hashlib.sha256(blanked(content)).hexdigest())


def test_files_chosen_together_become_the_right_recordings(page, admin, tmp_path):
    write_wfdb(tmp_path, belts(60), 50)
    files = [as_file(path.name, path.read_bytes()) for path in sorted(tmp_path.iterdir())]
    files += [as_file("b.edf", identified_edf()), as_file("c.edf.gz", gzip.compress(identified_edf()))]
    page.locator("#files").set_input_files(files)
    expect(page.locator("#recordings .status.ready")).to_have_count(3)
    expect(page.get_by_role("link", name="Duplicate of an earlier upload")).to_have_count(1)
    page.get_by_label("One recording").check()
    with zipfile.ZipFile(write_file_for_each_channel(tmp_path, belts(60), 50)) as archive:
        page.locator("#files").set_input_files([as_file(name, archive.read(name)) for name in archive.namelist()])
    expect(page.locator("#recordings .status.ready")).to_have_count(4)
    assert sorted(row["file_format"] for row in recordings_in(page, admin)) == ["EDF", "EDF", "Table", "WFDB"]
    assert serious_faults(page) == []


def test_labels_and_subjects_are_imported_from_their_pages(page, admin):
    admin.settled(recording := admin.upload(page.subject, identified_edf()))
    page.goto(f"{admin.server.url}/recordings/{recording}/")
    follow(page, "Imported labels")
    page.get_by_label("Rater").fill("Night <team>")
    page.get_by_label("File of labels").set_input_files(as_file("a.csv", b"onset,duration,label\n3,4,Big.breath\n"))
    submit(page, "Read labels")
    page.get_by_label("Pattern for Big.breath").select_option("sigh")
    assert serious_faults(page) == []
    submit(page, "Save track")
    expect(page.locator("#rater-tracks")).to_contain_text("Night <team> sigh 4 s")

    follow(page, "Subjects")
    page.get_by_text("Import subjects from a spreadsheet").click()
    page.get_by_label("Spreadsheet").set_input_files(as_file("a.csv", b"Code;Weight\nN-02;3,5\n"))
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("#subjects")).to_contain_text("N-02")
