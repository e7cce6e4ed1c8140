"""Resumable uploads and imported labels."""

import base64
import io

from analysis.formats.source import Hints
from webapp.files.services import received_path
from webapp.recordings import label_files

TUS = {"Tus-Resumable": "1.0.0"}


def metadata(**values):
    return ",".join(f"{key} {base64.b64encode(str(value).encode()).decode()}" for key, value in values.items())


def add_labels(user, recording, content, mapping, rater="Imported rater", fill=""):
    """The rater's track of a label file."""
    with received_path(io.BytesIO(content)) as path:
        label_file = label_files.add_label_file(user, recording, path, rater=rater, hints=Hints())
    return label_files.map_labels(user, label_file, mapping=mapping, fill=fill, offset_s=None)
