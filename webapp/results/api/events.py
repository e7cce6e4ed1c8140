"""Events, and the rule sets that make them."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.events.event import Events
from analysis.events.rules import RULE_SETS, RuleSet
from analysis.events.table import events_as_csv
from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.recordings.models import Recording
from webapp.results import access, rule_sets
from webapp.results import serializers as shapes
from webapp.results.events import events_of_track, traces_of
from webapp.results.track_choices import chosen_track, track_choices
from webapp.studies.access import COORDINATORS, READERS, get_study
from webapp.studies.models import Study
from webapp.web.downloads import download


def _asked_for(request: Request, recording: Recording) -> Events:
    asked = shapes.EventsIn.checked(request.query_params)
    traces_of(recording)
    rules = rule_sets.rule_set_of(recording.study, asked["rule_set"]) if "rule_set" in asked else None
    return events_of_track(recording, chosen_track(caller(request), recording, asked.get("track")), rules)


class RecordingEvents(APIView):
    @extend_schema(parameters=[shapes.EventsIn], responses=shapes.EventsOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        """The events of one of the recording's tracks, with their rates for each usable hour."""
        recording = access.get_unblinded_recording(caller(request), recording_id)
        audit.record_view(caller(request), recording, study_id=recording.study.id)
        return Response(shapes.events_of(_asked_for(request, recording)))


class EventsFile(APIView):
    @extend_schema(parameters=[shapes.EventsIn], responses={(200, "text/csv"): OpenApiTypes.STR})
    def get(self, request: Request, recording_id: UUID) -> HttpResponse:
        """The same events, as `eupnea analyze` writes them."""
        recording = access.get_unblinded_recording(caller(request), recording_id)
        content = events_as_csv(_asked_for(request, recording).events)
        audit.record(caller(request), "exported", recording, study_id=recording.study.id, detail="events")
        return download(content, name=f"{recording.title}-events.csv", content_type="text/csv; charset=utf-8")


class EventTracks(APIView):
    @extend_schema(responses=shapes.TrackChoicesOut)
    def get(self, request: Request, recording_id: UUID) -> Response:
        """The tracks whose events the caller may ask for. The default comes first."""
        recording = access.get_unblinded_recording(caller(request), recording_id)
        return Response(
            shapes.TrackChoicesOut({"results": track_choices(caller(request), recording), "next": None}).data
        )


def _described(study: Study, *sets: RuleSet) -> list[dict[str, Any]]:
    used = rule_sets.rules_in_use(study).name
    return [
        {
            "id": one.name,
            "name": one.name,
            "rules": one.values,
            "built_in": one.name in RULE_SETS,
            "in_use": one.name == used,
        }
        for one in sets
    ]


class RuleSets(APIView):
    @extend_schema(responses=shapes.RuleSetsOut)
    def get(self, request: Request, study_id: UUID) -> Response:
        study = get_study(caller(request), study_id, READERS)
        return Response({"results": _described(study, *rule_sets.rule_sets(study).values()), "next": None})

    @extend_schema(request=shapes.RuleSetIn, responses={201: shapes.RuleSetOut})
    def post(self, request: Request, study_id: UUID) -> Response:
        """Makes a rule set, or edits the study's own of that name."""
        study = get_study(caller(request), study_id, COORDINATORS)
        asked = shapes.RuleSetIn.checked(request.data)
        saved = rule_sets.save_rule_set(caller(request), study, name=asked["name"], changes=asked["rules"])
        return Response(_described(study, saved)[0], status=201)


class RuleSetInUse(APIView):
    @extend_schema(request=shapes.RuleSetName, responses=shapes.RuleSetOut)
    def put(self, request: Request, study_id: UUID) -> Response:
        """Chooses the study's rule set. A worker then finds every recording's events again."""
        study = get_study(caller(request), study_id, COORDINATORS)
        chosen = rule_sets.use_rule_set(caller(request), study, **shapes.RuleSetName.checked(request.data))
        return Response(_described(study, chosen)[0])
