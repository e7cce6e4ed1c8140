import io

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.intake import TUS, add_labels, metadata
from tests.webapp.routes.expectation import ANY_SITE, READERS, SIGNED_IN, UPLOADERS, Expect
from webapp.recordings import uploads

SENDER = frozenset({"staff"})
LABELS = b"onset,duration,label\n0,5,secret-name\n"


def prepare(world):
    world.upload = uploads.begin(world.staff, world.subject, file_name="secret-name.edf", length=9)
    world.upload = uploads.append(world.upload, io.BytesIO(b"1").read, offset=0, checksum=None)
    world.rater_track = add_labels(world.staff, world.recording, LABELS, {"secret-name": "pause"})
    world.label_file = world.rater_track.label_file


def new_file(world):
    return {"subject": world.subject.id, "file": SimpleUploadedFile("new.csv", b"1")}


def new_labels(world):
    return {"rater": "Another", "file": SimpleUploadedFile("labels.csv", LABELS)}


class Beginning(dict):
    """The subject of a new upload goes in a header, and is known only once the world is."""

    def body(self, world):
        self["headers"] = {**TUS, "Upload-Length": "9", "Upload-Metadata": metadata(subject=world.subject.id)}


BEGINNING = Beginning(headers={})
PART = {"headers": {**TUS, "Upload-Offset": "1"}, "content_type": "application/offset+octet-stream"}

EXPECTATIONS = [
    Expect("recordings", ANY_SITE),
    Expect("channels", UPLOADERS),
    Expect("imported-labels", READERS),
    Expect("api:recordings", SIGNED_IN),
    Expect("api:recordings", UPLOADERS, "POST", 201, new_file, options={"format": "multipart"}),
    Expect("api:recording", READERS),
    Expect("api:recording", UPLOADERS, "DELETE", (204, 409)),
    Expect("api:channels", UPLOADERS),
    Expect("api:channels", UPLOADERS, "PUT", 409, lambda w: {"channels": {"ribcage": 1}}),
    Expect("api:layout", UPLOADERS, "PUT", 409, lambda w: {"decimal_mark": ","}),
    Expect("api:signals", READERS),
    Expect("api:original", UPLOADERS),
    Expect("api:uploads", SIGNED_IN),
    Expect("api:uploads", SIGNED_IN, "OPTIONS", 204),
    Expect("api:uploads", UPLOADERS, "POST", 201, BEGINNING.body, options=BEGINNING),
    Expect("api:upload", SENDER),
    Expect("api:upload", SENDER, "HEAD", options={"headers": TUS}),
    Expect("api:upload", SENDER, "PATCH", 204, lambda w: b"2", options=PART),
    Expect("api:upload", SENDER, "DELETE", 204, options={"headers": TUS}),
    Expect("api:label-files", UPLOADERS),
    Expect("api:label-files", UPLOADERS, "POST", 201, new_labels, options={"format": "multipart"}),
    Expect("api:label-file", UPLOADERS),
    Expect("api:label-file", UPLOADERS, "DELETE", 204),
    Expect("api:label-mapping", UPLOADERS, "PUT", 200, lambda w: {"mapping": [], "fill": "synchronous"}),
    Expect("api:rater-tracks", READERS),
]
