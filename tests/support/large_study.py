"""Rows for a large study, with no files behind them."""

from webapp.recordings.models import Recording
from webapp.results.models import Summary
from webapp.studies.models import Site, Subject

_QUALITY = {"channels": {role: {"flat_s": 360, "clipped_s": 0, "missing_s": 72} for role in ("ribcage", "abdomen")}}


def grow(world, *, sites, recordings):
    """Each new subject has two recordings of 10 h, with 9 usable hours and 18 central apneas. One in 50 has failed."""
    first = Site.objects.count()
    places = Site.objects.bulk_create(Site(study=world.study, name=f"Site {first + n}") for n in range(sites))
    subjects = Subject.objects.bulk_create(
        Subject(site=places[n % sites], code=f"S-{n}", weight_kg=3 + n % 3, sex="female")
        for n in range(recordings // 2)
    )
    rows = Recording.objects.bulk_create(
        Recording(
            subject=subjects[n // 2],
            number=n % 2 + 1,
            uploaded_by=world.staff,
            sha256=f"{first:032x}{n:032x}",
            duration_s=36_000,
            quality=_QUALITY,
            status="ready" if n % 50 else "failed",
        )
        for n in range(recordings)
    )
    Summary.objects.bulk_create(
        Summary(recording=row, usable_s=32_400, central_apnea=18, rule_set="infant")
        for row in rows
        if row.status == "ready"
    )


def lists_of(study):
    pages = [
        f"/studies/{study.id}/{name}/" for name in ("dashboard", "recordings", "subjects", "event-rates", "rounds")
    ]
    routes = [f"/api/v1/{name}/?study={study.id}" for name in ("recordings", "subjects", "event-rates")]
    return [*pages, *routes, f"/api/v1/studies/{study.id}/dashboard/", f"{pages[3]}?sort=-central-apnea&search=S-1"]
