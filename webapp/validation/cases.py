"""A round's or a study's recordings as cases for `analysis.validation`."""

from uuid import UUID

from django.db.models import QuerySet

from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.labels import SIX_PATTERNS
from analysis.profiles import profile_named
from analysis.tracks import Track
from analysis.validation.cases import Case
from analysis.validation.segments import only
from webapp.agreement.consensus import able_to_give, consensus_on, consensus_track
from webapp.agreement.options import CONSENSUS
from webapp.recordings import working_copy
from webapp.recordings.models import Recording
from webapp.recordings.shared_files import subjects_with_a_shared_file
from webapp.scoring.timeline import Timeline
from webapp.studies.models import Study, Subject

_OBSTRUCTIVE = "obstructive-apnea"


def references_of(timeline: Timeline) -> dict[str, str]:
    """What a validation may be judged against, with its title."""
    return CONSENSUS | {name: name for name in timeline.experts}


def check_reference(timeline: Timeline, reference: str) -> None:
    if reference not in (known := references_of(timeline)):
        raise InputError(f"The round has no reference {reference!r}. Choose one of {', '.join(known)}.")


def _obstructive(timeline: Timeline, reference: str) -> Track | None:
    """None if the reference could not have scored any. Other labels overlap this one, so it has its own consensus."""
    if _OBSTRUCTIVE not in timeline.scheme.names:
        return None
    able = able_to_give(timeline, _OBSTRUCTIVE)
    if reference not in CONSENSUS:
        return only(able[reference], _OBSTRUCTIVE) if reference in able else None
    decided = consensus_on(timeline, reference, _OBSTRUCTIVE)
    return only(decided, "present") if decided else None


def _ready(study: Study) -> QuerySet[Recording]:
    rows = Recording.objects.filter(subject__site__study=study, status=Recording.Status.READY, deleted_at=None)
    return rows.select_related("subject__site__study", "working_copy").order_by("subject__site", "subject", "number")


def _subject_names(study: Study) -> dict[UUID, str]:
    """Subjects who share a file get one name, so that they are left out of a fit together."""
    rows = Subject.objects.filter(site__study=study).values_list("id", "code", "site__name")
    names = {subject: f"{code}, {site}" for subject, code, site in rows}
    shared = subjects_with_a_shared_file(study.id)
    return names | {subject: " = ".join(sorted(names[one] for one in group)) for subject, group in shared.items()}


def _case(recording: Recording, subject: str, reference: Track, obstructive: Track | None = None) -> Case:
    def load() -> Features:
        return Features(working_copy.read_all(recording), profile_named(recording.study.profile))

    return Case(f"{recording.title}, {recording.subject.site.name}", subject, load, reference, obstructive)


def labelled_cases(timeline: Timeline, reference: str) -> dict[Case, Recording]:
    check_reference(timeline, reference)
    scheme = timeline.scheme
    track = consensus_track(timeline, reference) if reference in CONSENSUS else timeline.experts[reference]
    patterns = scheme.flattened(track).relabelled(scheme.mapping_onto(SIX_PATTERNS))
    obstructive = _obstructive(timeline, reference)
    cases, names = {}, _subject_names(timeline.round.study)
    for recording in _ready(timeline.round.study).filter(id__in=timeline.round.epochs.values("recording")):
        if own := timeline.to_recording(recording.id, patterns):
            events = None if obstructive is None else timeline.to_recording(recording.id, obstructive)
            cases[_case(recording, names[recording.subject_id], own, events)] = recording
    return cases


def unlabelled_cases(study: Study) -> dict[Case, Recording]:
    recordings, names = list(_ready(study)), _subject_names(study)
    return {_case(recording, names[recording.subject_id], Track.of([])): recording for recording in recordings}
