from analysis.formats.annotations.packed import pack
from analysis.tracks import Track
from tests.webapp.routes.expectation import ANY_SITE, READERS, SIGNED_IN, STUDY_READERS, Expect


def prepare(world):
    world.method, world.extension, world.rater, world.chart = "offline", "csv", "majority", "no-such-chart"
    world.archive = world.study.archives.create()
    world.exported = world.recording.rater_tracks.create(rater="AB", packed_track=pack(Track.of([(0, 1000, "pause")])))


EXPECTATIONS = [
    Expect("recording-report", READERS),
    Expect("downloads", READERS),
    Expect("dashboard", ANY_SITE),
    Expect("event-rates", ANY_SITE),
    Expect("api:track-file", READERS),
    Expect("api:run-file", READERS),
    Expect("api:rater-track-file", READERS, arguments=lambda world: {"rater_track_id": world.exported.id}),
    Expect("api:round-file", STUDY_READERS),
    Expect("api:signals-file", READERS),
    Expect("api:recording-report", READERS),
    Expect("api:dashboard", ANY_SITE),
    Expect("api:event-rates", SIGNED_IN),
    Expect("api:archives", STUDY_READERS, "POST", 201),
    Expect("api:archive", STUDY_READERS),
    Expect("api:archive-file", STUDY_READERS, status=409),
    *(Expect(f"api:recording-{kind}", READERS) for kind in ("pdf", "xlsx")),
    *(Expect(f"api:recording-{kind}", READERS, arguments=lambda w: {"chart": "methods"}) for kind in ("svg", "png")),
    *(Expect(f"api:study-{kind}", ANY_SITE) for kind in ("pdf", "xlsx")),
    *(Expect(f"api:study-{kind}", ANY_SITE, status=404) for kind in ("svg", "png")),
    *(Expect(f"api:round-{kind}", STUDY_READERS, status=202) for kind in ("pdf", "xlsx", "svg", "png")),
    *(Expect(f"api:validation-{kind}", STUDY_READERS, status=409) for kind in ("pdf", "xlsx", "svg", "png")),
]
