"""A round's or a study's recordings as cases for `analysis.validation`."""

from django.db.models import QuerySet

from analysis.agreement.consensus import majority
from analysis.agreement.presence import presence_ratings
from analysis.agreement.ratings import as_track
from analysis.errors import InputError
from analysis.features.shared import Features
from analysis.labels import SIX_PATTERNS
from analysis.profiles import profile_named
from analysis.tracks import Track
from analysis.validation.cases import Case
from analysis.validation.segments import only
from webapp.agreement.consensus import consensus_track
from webapp.agreement.options import CONSENSUS
from webapp.recordings import working_copy
from webapp.recordings.models import Recording
from webapp.scoring.timeline import Timeline
from webapp.studies.models import Study

_OBSTRUCTIVE = "obstructive-apnea"


def references_of(timeline: Timeline) -> dict[str, str]:
    """What a validation may be judged against, with its title."""
    return CONSENSUS | {name: name for name in timeline.experts}


def check_reference(timeline: Timeline, reference: str) -> None:
    if reference not in (known := references_of(timeline)):
        raise InputError(f"The round has no reference {reference!r}. Choose one of {', '.join(known)}.")


def _obstructive(timeline: Timeline, reference: str) -> Track:
    """Other labels overlap this one and take precedence, so a consensus on it is a vote on its presence."""
    if reference in timeline.experts:
        return only(timeline.experts[reference], _OBSTRUCTIVE)
    votes = presence_ratings(list(timeline.experts.values()), _OBSTRUCTIVE, unit_edges_ms=timeline.edges_ms)
    return only(as_track(votes, majority(votes)), "present")


def _ready(study: Study) -> QuerySet[Recording]:
    rows = Recording.objects.filter(subject__site__study=study, status=Recording.Status.READY, deleted_at=None)
    return rows.select_related("subject__site__study", "working_copy").order_by("subject__site", "subject", "number")


def _case(recording: Recording, reference: Track, obstructive: Track | None = None) -> Case:
    def load() -> Features:
        return Features(working_copy.read_all(recording), profile_named(recording.study.profile))

    site = recording.subject.site.name
    return Case(f"{recording.title}, {site}", f"{recording.subject.code}, {site}", load, reference, obstructive)


def labelled_cases(timeline: Timeline, reference: str) -> dict[Case, Recording]:
    check_reference(timeline, reference)
    scheme = timeline.scheme
    track = consensus_track(timeline, reference) if reference in CONSENSUS else timeline.experts[reference]
    patterns = scheme.flattened(track).relabelled(scheme.mapping_onto(SIX_PATTERNS))
    obstructive = _obstructive(timeline, reference) if _OBSTRUCTIVE in scheme.names else None
    cases = {}
    for recording in _ready(timeline.round.study).filter(id__in=timeline.round.epochs.values("recording")):
        if own := timeline.to_recording(recording.id, patterns):
            events = None if obstructive is None else timeline.to_recording(recording.id, obstructive)
            cases[_case(recording, own, events)] = recording
    return cases


def unlabelled_cases(study: Study) -> dict[Case, Recording]:
    return {_case(recording, Track.of([])): recording for recording in _ready(study)}
