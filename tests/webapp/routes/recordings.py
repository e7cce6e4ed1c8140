from django.core.files.uploadedfile import SimpleUploadedFile

from tests.webapp.routes.expectation import ANY_SITE, READERS, SIGNED_IN, UPLOADERS, Expect


def new_file(world):
    return {"subject": world.subject.id, "file": SimpleUploadedFile("new.csv", b"1")}


EXPECTATIONS = [
    Expect("recordings", ANY_SITE),
    Expect("channels", UPLOADERS),
    Expect("api:recordings", SIGNED_IN),
    Expect("api:recordings", UPLOADERS, "POST", 201, new_file, options={"format": "multipart"}),
    Expect("api:recording", READERS),
    Expect("api:channels", UPLOADERS, "PUT", 409, lambda w: {"channels": {"ribcage": 1}}),
    Expect("api:signals", READERS),
    Expect("api:original", UPLOADERS),
]
