"""Who may see which validations and calibrations."""

from uuid import UUID

from django.shortcuts import get_object_or_404

from webapp.accounts.models import User
from webapp.scoring.access import get_unblinded_round
from webapp.studies.access import STUDY_READERS, studies_for
from webapp.validation.models import Calibration, Validation


def get_validation(user: User, validation_id: UUID) -> Validation:
    validation = get_object_or_404(Validation, id=validation_id)
    validation.round = get_unblinded_round(user, validation.round_id)
    return validation


def get_calibration(user: User, calibration_id: UUID) -> Calibration:
    return get_object_or_404(Calibration, id=calibration_id, study__in=studies_for(user, STUDY_READERS))
