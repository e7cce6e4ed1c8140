"""A recording's events: those of any track when asked, and those of the default run in the database."""

from dataclasses import asdict

from django.db import transaction

from analysis.events.detection import find_events
from analysis.events.event import Events
from analysis.events.rules import RuleSet
from analysis.tracks import Track
from webapp.recordings.models import Recording
from webapp.results.access import default_run
from webapp.results.models import COUNT_COLUMNS, Event, Run, Summary, Traces
from webapp.results.rule_sets import rules_in_use
from webapp.web.errors import Conflict


def traces_of(recording: Recording) -> Traces:
    if (traces := Traces.objects.filter(recording=recording).first()) is None:
        raise Conflict("The recording has not been analysed yet, or only by an earlier version. Analyse it again.")
    return traces


def events_of_track(recording: Recording, track: Track, rules: RuleSet | None = None) -> Events:
    """`track` is on the recording's timeline, in the six patterns or coarser. The default rules are the study's."""
    return find_events(track, traces_of(recording).evidence, rules or rules_in_use(recording.study))


def store_events(run: Run, events: Events) -> None:
    Event.objects.filter(recording=run.recording_id).delete()
    rows = (Event(recording_id=run.recording_id, run=run, **asdict(event)) for event in events.events)
    Event.objects.bulk_create(rows, batch_size=500)
    counts = {COUNT_COLUMNS[kind]: count for kind, count in events.counts().items()}
    summary = Summary.objects.filter(recording=run.recording_id)
    summary.update(rule_set=events.rules.name, rules=dict(events.rules.values), **counts)


@transaction.atomic
def refresh_events(recording: Recording) -> None:
    """Brings the stored events in line with the study's rule set. It is safe to repeat."""
    summary = Summary.objects.select_for_update().filter(recording=recording).first()
    run, rules = default_run(recording), rules_in_use(recording.study)
    if summary and run and Traces.objects.filter(recording=recording).exists():
        store_events(run, events_of_track(recording, run.track, rules))
