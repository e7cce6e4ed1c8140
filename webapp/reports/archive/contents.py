"""Writes the archive. Its paths are numbers, since a code or a name could be any text."""

import hashlib
import zipfile
from collections.abc import Callable, Iterator
from typing import IO

from analysis.events.table import events_as_csv
from analysis.formats.annotations.csv_track import track_as_csv
from analysis.formats.exports.edf_plus import signals_as_edf
from analysis.tracks import Track
from analysis.version import __version__
from webapp.recordings import working_copy
from webapp.recordings.models import Recording
from webapp.reports.archive.dictionary import ABOUT, COLUMNS
from webapp.reports.archive.rounds import Member, RoundFiles, as_json
from webapp.reports.recording.figures import events_of
from webapp.results.access import current_runs
from webapp.results.models import Summary
from webapp.scoring.timeline import Timeline
from webapp.studies.models import Study, Subject
from webapp.web.csv_files import as_csv

_OF_A_RUN = ("profile", "parameters", "model", "study_model_id", "software_version", "input_sha256")


def _recording(recording: Recording, folder: str) -> Iterator[Member]:
    runs, imported = current_runs(recording), dict(enumerate(recording.rater_tracks.all(), 1))
    yield (
        f"{folder}/signals.edf",
        signals_as_edf(working_copy.read_all(recording), runs[0].track if runs else Track.of([])),
    )
    if runs:
        yield f"{folder}/events.csv", events_as_csv(events_of(recording))
    for run in runs:
        yield f"{folder}/tracks/{run.method}.csv", track_as_csv(run.track)
    for number, one in imported.items():
        yield f"{folder}/imported/{number}.csv", track_as_csv(one.track)
    about = {
        "methods": {run.method: {name: getattr(run, name) for name in _OF_A_RUN} for run in runs},
        "events": Summary.objects.filter(recording=recording).values("rule_set", "rules").first(),
        "quality": recording.quality,
        "flipped": recording.flipped,
        "imported": {f"{number}.csv": one.rater for number, one in imported.items()},
    }
    yield f"{folder}/analysis.json", as_json(about)


def _members(study: Study, progress: Callable[[float], None]) -> Iterator[Member]:
    rows = Recording.objects.filter(subject__site__study=study, deleted_at=None).order_by(
        "subject__site", "subject", "number"
    )
    recordings = list(rows.select_related("subject__site__study", "working_copy"))
    folders = {one.id: f"{number:04}" for number, one in enumerate(recordings, 1) if one.working_copy}
    subjects = Subject.objects.filter(site__study=study).order_by("site", "code")
    columns = list(COLUMNS["subjects.csv"])
    yield "subjects.csv", as_csv(columns, subjects.values_list("site__name", "code", *columns[2:]))
    fields = (
        "subject__site__name",
        "subject__code",
        "number",
        "status",
        "duration_s",
        "summary__usable_s",
        "summary__median_rate_bpm",
        "sha256",
    )
    yield (
        "recordings.csv",
        as_csv(COLUMNS["recordings.csv"], ((folders.get(row[0]), *row[1:]) for row in rows.values_list("id", *fields))),
    )
    models = study.method_models.values("id", "method", "version", "in_use", "model", "source")
    yield (
        "study.json",
        as_json({"name": study.name, "profile": study.profile, "simulated": study.simulated, "models": list(models)}),
    )
    commands = []
    for number, scored in enumerate(study.rounds.order_by("created_at"), 1):
        part = RoundFiles(Timeline(scored), f"{number:02}", folders)
        commands.append(f"    {part.command}")
        yield from part.members()
    for number, recording in enumerate(recordings):
        progress(number / len(recordings))
        if recording.id in folders:
            yield from _recording(recording, f"recordings/{folders[recording.id]}")
    entries = ((name, column, meaning) for name, table in COLUMNS.items() for column, meaning in table.items())
    yield "dictionary.csv", as_csv(("file", "column", "meaning"), entries)
    simulated = "The study is simulated. " if study.simulated else ""
    yield (
        "README.txt",
        ABOUT.format(version=__version__, study=study.name, simulated=simulated, commands="\n".join(commands)),
    )


def write_archive(study: Study, target: IO[bytes], *, progress: Callable[[float], None]) -> None:
    sums = []
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in _members(study, progress):
            data = content.encode() if isinstance(content, str) else content
            archive.writestr(name, data)
            sums.append(f"{hashlib.sha256(data).hexdigest()}  {name}\n")
        archive.writestr("SHA256SUMS", "".join(sums))
