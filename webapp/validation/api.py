from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.accounts.authentication import caller
from webapp.audit import services as audit
from webapp.results.models import StudyModel
from webapp.scoring.access import get_unblinded_round
from webapp.studies.access import COORDINATORS, STUDY_READERS, get_study
from webapp.validation import access, services
from webapp.validation import serializers as shapes
from webapp.validation.models import Validation
from webapp.validation.results import ValidationQuery, result_of


class Validations(ListAPIView[Validation]):
    serializer_class = shapes.ValidationOut

    def get_queryset(self) -> QuerySet[Validation]:
        return get_unblinded_round(caller(self.request), self.kwargs["round_id"]).validations.defer("data")

    @extend_schema(request=shapes.NewValidation, responses={201: shapes.ValidationOut})
    def post(self, request: Request, round_id: UUID) -> Response:
        scored = get_unblinded_round(caller(request), round_id)
        started = services.start_validation(caller(request), scored, **shapes.NewValidation.checked(request.data))
        return Response(shapes.ValidationOut(started).data, status=201)


class OneValidation(APIView):
    @extend_schema(parameters=[ValidationQuery], responses=shapes.WholeValidationOut)
    def get(self, request: Request, validation_id: UUID) -> Response:
        validation, result = access.get_validation(caller(request), validation_id), None
        asked = ValidationQuery.checked(request.query_params)
        if validation.data:
            result = result_of(validation, first=asked.get("first"), second=asked.get("second"))
            audit.record_view(caller(request), validation, study_id=validation.round.study_id)
        return Response(
            {**shapes.ValidationOut(validation).data, "outdated": services.is_outdated(validation), "result": result}
        )


class Calibrations(APIView):
    @extend_schema(request=shapes.NewCalibration, responses={201: shapes.CalibrationOut})
    def post(self, request: Request, study_id: UUID) -> Response:
        user = caller(request)
        study, asked = get_study(user, study_id, COORDINATORS), shapes.NewCalibration.checked(request.data)
        scored = get_unblinded_round(user, asked["round"]) if "round" in asked else None
        started = services.start_calibration(
            user, study, methods=asked["methods"], scored=scored, reference=asked["reference"]
        )
        return Response(shapes.CalibrationOut(started).data, status=201)


class OneCalibration(APIView):
    @extend_schema(responses=shapes.CalibrationOut)
    def get(self, request: Request, calibration_id: UUID) -> Response:
        return Response(shapes.CalibrationOut(access.get_calibration(caller(request), calibration_id)).data)


class Models(ListAPIView[StudyModel]):
    serializer_class = shapes.StudyModelOut

    def get_queryset(self) -> QuerySet[StudyModel]:
        return get_study(caller(self.request), self.kwargs["study_id"], STUDY_READERS).method_models.all()

    @extend_schema(request=shapes.ModelChoice, responses=dict[str, int])
    def patch(self, request: Request, study_id: UUID) -> Response:
        """Chooses the model that a method uses, and analyses the study's recordings again."""
        study = get_study(caller(request), study_id, COORDINATORS)
        return Response(
            {"reanalysing": services.choose_model(caller(request), study, **shapes.ModelChoice.checked(request.data))}
        )
