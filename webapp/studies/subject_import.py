"""Adds a spreadsheet's subjects: all of them, or none."""

from dataclasses import dataclass

from django.db import transaction

from analysis.errors import InputError
from analysis.formats.subjects import SubjectRow, SubjectTable
from analysis.formats.text import folded
from webapp.accounts.models import User
from webapp.audit import services as audit
from webapp.studies import access
from webapp.studies.models import Site, Subject
from webapp.studies.serializers import CHARACTERISTICS, NewSubject


@dataclass(frozen=True)
class Outcome:
    created: int
    updated: int
    unchanged: int
    warnings: tuple[str, ...]

    @property
    def summary(self) -> str:
        counts = f"{self.created} added, {self.updated} updated, {self.unchanged} unchanged."
        return " ".join([counts, *self.warnings])


def _site_of(row: SubjectRow, default: Site, sites: list[Site]) -> Site:
    if not row.site:
        return default
    found = [site for site in sites if site.name == row.site] or [
        s for s in sites if folded(s.name) == folded(row.site)
    ]
    if len(found) != 1:
        names = ", ".join(site.name for site in sites)
        raise InputError(f"Line {row.line} names the site {row.site[:40]!r}. You can add subjects to: {names}.")
    return found[0]


def _check(row: SubjectRow, site: Site) -> None:
    checker = NewSubject(data={"site": site.id, "code": row.code, **row.characteristics})
    if not checker.is_valid():
        field, (cause, *_) = next(iter(checker.errors.items()))
        raise InputError(f"Line {row.line}, {field}: {cause} Check the value, and the unit in the column's title.")


def _update(subject: Subject, row: SubjectRow, *, overwrite: bool) -> bool:
    changes = {field: value for field, value in row.characteristics.items() if getattr(subject, field) != value}
    for field, value in changes.items():
        if getattr(subject, field) and not overwrite:
            raise InputError(
                f"Line {row.line} gives {row.code!r} the {field} {value}, but it is {getattr(subject, field)}. "
                "Correct the row, or choose to overwrite."
            )
        setattr(subject, field, value)
    return bool(changes)


@transaction.atomic
def import_subjects(user: User, site: Site, table: SubjectTable, *, overwrite: bool = False) -> Outcome:
    """A row goes to the site that it names, or else to `site`. A known subject gains what it lacked."""
    sites = list(access.sites_for(user, access.UPLOADERS).filter(study=site.study_id).select_for_update())
    known = {(subject.site_id, subject.code): subject for subject in Subject.objects.filter(site__in=sites)}
    lines, new, changed = dict[object, int](), [], []
    for row in table.rows:
        _check(row, own := _site_of(row, site, sites))
        if (first := lines.setdefault((own.id, row.code), row.line)) != row.line:
            raise InputError(f"Lines {first} and {row.line} have the same code, {row.code!r}. Keep one.")
        if (subject := known.get((own.id, row.code))) is None:
            new.append(Subject(site=own, code=row.code, **row.characteristics))
        elif _update(subject, row, overwrite=overwrite):
            changed.append(subject)
    Subject.objects.bulk_create(new, batch_size=500)
    Subject.objects.bulk_update(changed, CHARACTERISTICS, batch_size=500)
    for subject in new:
        audit.record(user, "created", subject, study_id=site.study_id, detail="imported")
    for subject in changed:
        audit.record(user, "changed", subject, study_id=site.study_id, detail="imported")
    return Outcome(len(new), len(changed), len(table.rows) - len(new) - len(changed), table.warnings)
