import math
from typing import Any

from rest_framework import serializers

from analysis.events.event import KINDS, Event, Events
from analysis.features.statistics import STATISTICS
from analysis.methods.registry import METHODS
from analysis.series import Series
from analysis.tracks import Track
from webapp.jobs.models import Job
from webapp.recordings.serializers import TimeWindow
from webapp.results.models import Run
from webapp.web.inputs import Shape


class SegmentOut(Shape):
    onset = serializers.FloatField()
    duration = serializers.FloatField()
    label = serializers.CharField()  # type: ignore[assignment]


def segments_of(track: Track) -> list[dict[str, Any]]:
    return [{"onset": onset / 1000, "duration": length / 1000, "label": label} for onset, length, label in track]


class RunOut(serializers.ModelSerializer[Run]):
    thresholds = serializers.SerializerMethodField(help_text="Those among the parameters, by statistic.")

    def get_thresholds(self, run: Run) -> dict[str, float]:
        return METHODS[run.method].thresholds(run.parameters) if run.method in METHODS else {}

    class Meta:
        model = Run
        fields = [
            "id",
            "method",
            "created_at",
            "current",
            "rerun",
            "study_model",
            "profile",
            "parameters",
            "thresholds",
            "model",
            "warnings",
            "software_version",
            "input_sha256",
            "seconds_by_label",
        ]


class TrackOut(Shape):
    run = serializers.UUIDField()
    method = serializers.CharField()
    rerun = serializers.BooleanField()
    thinned = serializers.BooleanField(help_text="If so, labels were sampled evenly, for drawing only.")
    segments = SegmentOut(many=True)


class TracksOut(Shape):
    results = TrackOut(many=True)
    next = serializers.CharField(allow_null=True)


class TracksIn(TimeWindow):
    reruns = serializers.BooleanField(default=False, help_text="Whether to add the newest reruns.")


class SeriesOut(Shape):
    name = serializers.CharField()
    times = serializers.ListField(child=serializers.FloatField(), help_text="Seconds from the recording's start.")
    readings = serializers.ListField(child=serializers.FloatField(allow_null=True))


def series_of(name: str, series: Series) -> dict[str, Any]:
    readings = [round(value, 4) if math.isfinite(value) else None for value in series.values.tolist()]
    return {"name": name, "times": (series.times_ms / 1000).tolist(), "readings": readings}


class DetailTrackOut(Shape):
    name = serializers.CharField()
    segments = SegmentOut(many=True)


class DetailsOut(Shape):
    tracks = DetailTrackOut(many=True)
    series = SeriesOut(many=True)


class StatisticIn(TimeWindow):
    statistic = serializers.ChoiceField([*STATISTICS, "rate_bpm", "pulse_bpm"])


class FrequencyOut(Shape):
    belt = serializers.CharField()
    band_hz = serializers.ListField(child=serializers.FloatField(), allow_null=True)
    band_share = serializers.FloatField(help_text="Of the stretch, for which that band was the filter bank's estimate.")
    rate_bpm = serializers.FloatField(allow_null=True, help_text="The median of the single breaths.")
    breaths = serializers.IntegerField()


class FrequenciesOut(Shape):
    results = FrequencyOut(many=True)
    next = serializers.CharField(allow_null=True)


class ParameterOut(Shape):
    name = serializers.CharField()
    title = serializers.CharField()
    default = serializers.JSONField(allow_null=True)
    low = serializers.FloatField()
    high = serializers.FloatField()
    choices = serializers.ListField(child=serializers.CharField())


class MethodOut(Shape):
    id = serializers.CharField()
    title = serializers.CharField()
    citation = serializers.CharField()
    labels = serializers.ListField(child=serializers.CharField())
    belts_needed = serializers.IntegerField()
    parameters = ParameterOut(many=True)


class MethodsOut(Shape):
    results = MethodOut(many=True)
    next = serializers.CharField(allow_null=True)


class RerunIn(Shape):
    method = serializers.ChoiceField(list(METHODS))
    parameters = serializers.DictField(default=dict, help_text="Those left out are the study model's, or the defaults.")


class WorkOut(Shape):
    id = serializers.UUIDField(help_text="When the status is done, the run has this id too.")
    status = serializers.CharField(help_text=", ".join(Job.Status.values))
    error = serializers.CharField(allow_blank=True)


class EventsIn(Shape):
    track = serializers.CharField(required=False, help_text="An id from event-tracks/. Default: the default run.")
    rule_set = serializers.CharField(required=False, help_text="Default: the one that the study uses.")


class EventOut(Shape):
    onset = serializers.FloatField()
    duration = serializers.FloatField()
    label = serializers.CharField(help_text=", ".join(KINDS))  # type: ignore[assignment]
    rule = serializers.CharField()
    spo2_nadir = serializers.FloatField(allow_null=True)
    lowest_pulse_bpm = serializers.FloatField(allow_null=True)


def _event_of(event: Event) -> dict[str, Any]:
    return {
        "onset": event.onset_ms / 1000,
        "duration": event.duration_ms / 1000,
        "label": event.kind,
        "rule": event.rule,
        "spo2_nadir": event.spo2_nadir,
        "lowest_pulse_bpm": event.lowest_pulse_bpm,
    }


class EventsOut(Shape):
    rule_set = serializers.CharField()
    rules = serializers.DictField()
    usable_s = serializers.FloatField()
    unmeasured = serializers.ListField(
        child=serializers.CharField(), help_text="The kinds for which the oximeter gave nothing. They have no rate."
    )
    counts = serializers.DictField(child=serializers.IntegerField())
    per_hour = serializers.DictField(child=serializers.FloatField(allow_null=True))
    results = EventOut(many=True)
    next = serializers.CharField(allow_null=True)


def events_of(events: Events) -> dict[str, Any]:
    return {**events.summary(), "results": [_event_of(event) for event in events.events], "next": None}


class TrackChoiceOut(Shape):
    id = serializers.CharField()
    title = serializers.CharField()


class TrackChoicesOut(Shape):
    results = TrackChoiceOut(many=True)
    next = serializers.CharField(allow_null=True)


class RuleSetName(Shape):
    name = serializers.CharField(max_length=80)


class RuleSetIn(RuleSetName):
    rules = serializers.DictField(default=dict, help_text="Those left out stay as they were, or are the profile's.")


class RuleSetOut(RuleSetName):
    id = serializers.CharField(help_text="The name.")
    rules = serializers.DictField()
    built_in = serializers.BooleanField()
    in_use = serializers.BooleanField()


class RuleSetsOut(Shape):
    results = RuleSetOut(many=True)
    next = serializers.CharField(allow_null=True)
