"""Writes `(onset_s, duration_s, label)` rows in each format of labels."""

import edfio
import numpy as np
import scipy.io
import wfdb

from tests.support.writers import write_rows

RIPSCORE_CODES = {"pause": 1, "asynchronous": 2, "movement": 3, "synchronous": 4, "sigh": 5, "unknown": 99}


def _text(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def as_csv(folder, rows):
    return _text(folder / "labels.csv", "onset,duration,label\n" + "".join("{},{},{}\n".format(*row) for row in rows))


def as_events_xlsx(folder, rows):
    events = [[None, None, 0, 0, int(at), at * 1000, (at + length) * 1000, label] for at, length, label in rows]
    return write_rows(
        folder / "s_EVENTS.xlsx", [["RFILE", "DATE", "HH", "MM", "SS", "BTIME", "ETIME", "TYPE"], *events]
    )


def as_edf(folder, rows):
    edfio.Edf([], annotations=[edfio.EdfAnnotation(*row) for row in rows]).write(folder / "labels.edf")
    return folder / "labels.edf"


def as_ripscore(folder, rows):
    events = np.array([[at, at + length, RIPSCORE_CODES[label], 735000.5] for at, length, label in rows])
    scipy.io.savemat(folder / "scored.mat", {"SCORING": {"Events": events, "Completed": 1}})
    return folder / "scored.mat"


def as_wfdb(folder, rows):
    marks = [mark for at, length, label in rows for mark in ((at, f"({label}"), (at + length, f"{label})"))]
    samples, notes = np.array([round(at * 1000) for at, _ in marks]), [note for _, note in marks]
    wfdb.wrann("record", "resp", samples, ['"'] * len(marks), aux_note=notes, fs=1000, write_dir=str(folder))
    return folder / "record.resp"


def _xml(folder, rows, root, name):
    events = "".join(
        f"<ScoredEvent>{name.format(label)}<Start>{at}</Start><Duration>{length}</Duration></ScoredEvent>"
        for at, length, label in rows
    )
    return _text(folder / "labels.xml", f'<?xml version="1.0"?><{root}><ScoredEvents>{events}</ScoredEvents></{root}>')


def as_nsrr(folder, rows):
    return _xml(folder, rows, "PSGAnnotation", "<EventConcept>{}|Another name</EventConcept>")


def as_profusion(folder, rows):
    return _xml(folder, rows, "CMPStudyConfig", "<Name>{}</Name>")


LABEL_WRITERS = {name.removeprefix("as_"): write for name, write in dict(globals()).items() if name.startswith("as_")}
