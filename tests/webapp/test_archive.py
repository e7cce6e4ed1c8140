import csv
import hashlib
import io
import json
import re
import zipfile

import pytest

from analysis.formats.annotations.packed import pack
from analysis.formats.annotations.registry import read_track
from analysis.formats.loading import read_recording
from analysis.tracks import Track
from tests.support.files import simulated_edf
from tests.support.world import add_round, client_of, computed, person, score, upload
from webapp.cli.main import main
from webapp.governance.deletion import erase_subject
from webapp.recordings.services import delete_recording
from webapp.studies.members import add_member
from webapp.studies.services import create_subject


@pytest.mark.parametrize("uneven", [False, True], ids=["everyone scores all", "two of three, and an imported rater"])
def test_the_archive_is_whole_and_the_command_reproduces_the_portals_kappa(world, tmp_path, capsys, uneven):
    second = upload(world.staff, create_subject(world.staff, world.site, code="=../../x"), simulated_edf(seed=2))
    scorers = [world.scorer, world.other_scorer, person("third")]
    add_member(world.coordinator, world.study, email="third@example.org", role="scorer")
    scored = add_round(
        world, scorers, recordings=[world.recording.id, second.id], scorers_per_epoch=2 if uneven else None
    )
    for number, user in enumerate(scorers):
        score(scored, user, lambda epoch, n=number: [(0, 3 + n * epoch.position, "pause"), (20 + n, 7, "sigh")])
    if uneven:
        second.rater_tracks.create(rater="AB", packed_track=pack(Track.of([(0, 40_000, "pause")])))
    client = client_of(world.analyst)
    kappa = computed(client, f"/api/v1/rounds/{scored.id}/agreement/")["experts"]["fleiss_kappa"]
    for _ in range(2):
        url = f"/api/v1/archives/{client.post(f'/api/v1/studies/{world.study.id}/archives/').json()['id']}/"
        assert computed(client, url)["status"] == "ready"
    assert world.study.archives.count() == 1
    with zipfile.ZipFile(io.BytesIO(b"".join(client.get(f"{url}study.zip").streaming_content))) as archive:
        archive.extractall(tmp_path)
        contents = {name: archive.read(name) for name in archive.namelist()}

    words = re.search(r"eupnea agreement (\S+)(.*)", contents["README.txt"].decode())
    assert main(["agreement", *map(str, tmp_path.glob(words[1])), *words[2].split(), "--json"]) == 0
    assert (json.loads(capsys.readouterr().out)["fleiss_kappa"], bool(words[2])) == (
        pytest.approx(kappa, abs=1e-12),
        uneven,
    )

    sums = dict(line.split("  ")[::-1] for line in contents.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    assert not [name for name, content in contents.items() if b"secret-name" in content or b"@example.org" in content]
    rows = {row["subject"]: row for row in csv.DictReader(io.StringIO(contents["recordings.csv"].decode()))}
    folder = tmp_path / "recordings" / rows["'=../../x"]["folder"]
    assert read_track(folder / "tracks" / "eupnea.csv") == second.runs.get(method="eupnea").track
    assert read_recording(folder / "signals.edf").duration_s == 120
    described = {column for _, column, _ in csv.reader(io.StringIO(contents.pop("dictionary.csv").decode()))}
    assert {
        c for name, text in contents.items() if name.endswith(".csv") for c in text.decode().splitlines()[0].split(",")
    } < described


def built_archive(world):
    client = client_of(world.analyst)
    url = f"/api/v1/archives/{client.post(f'/api/v1/studies/{world.study.id}/archives/').json()['id']}/"
    assert computed(client, url)["status"] == "ready"
    return f"{url}study.zip"


def test_an_archive_is_withheld_once_a_recording_in_it_is_deleted(world):
    client, url = client_of(world.analyst), built_archive(world)
    assert url in client.get(f"/studies/{world.study.id}/dashboard/").text
    delete_recording(world.coordinator, world.recording)
    assert client.get(url).status_code == 409
    assert url not in client.get(f"/studies/{world.study.id}/dashboard/").text
    with zipfile.ZipFile(io.BytesIO(b"".join(client.get(built_archive(world)).streaming_content))) as archive:
        assert not [name for name in archive.namelist() if name.startswith("recordings/")]


def test_erasing_a_subject_without_a_recording_drops_the_archive_that_lists_them(study_world):
    url = built_archive(study_world)
    erase_subject(study_world.coordinator, study_world.subject, code=study_world.subject.code)
    assert client_of(study_world.analyst).get(url).status_code == 404
