"""Builds a study's archive, in a worker."""

import tempfile
from functools import partial

from django.db.models.signals import pre_delete

from webapp.files import services as files
from webapp.jobs import work
from webapp.jobs.kinds import LONG_QUEUE, Claim, Kind, register
from webapp.recordings.hooks import about_to_erase
from webapp.reports.archive import services
from webapp.reports.archive.contents import write_archive
from webapp.reports.models import Archive
from webapp.studies.models import Subject


def _build(claim: Claim) -> None:
    if (archive := Archive.objects.filter(id=claim.job.target_id).first()) is None:
        return claim.finish()
    with tempfile.TemporaryFile() as draft:
        write_archive(archive.study, draft, progress=partial(work.report, archive))
        stored = files.write(draft, folder="archives")
    with claim.finishing():
        stored.save()
        if work.finish(archive, file=stored):
            services.drop(archive.study.archives.filter(created_at__lt=archive.created_at))
        else:
            files.discard(stored)


register(Kind(services.ARCHIVE_JOB, LONG_QUEUE, _build, work.failure_of(Archive)))
about_to_erase.connect(services.forget)
pre_delete.connect(services.forget_subject, Subject)
