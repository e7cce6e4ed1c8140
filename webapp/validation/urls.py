from django.urls import path

from webapp.validation import api as routes
from webapp.validation import views

pages = [
    path("rounds/<uuid:round_id>/validations/", views.validations, name="validations"),
    path("validations/<uuid:validation_id>/", views.validation, name="validation"),
    path("studies/<uuid:study_id>/models/", views.models, name="models"),
]
api = [
    path("rounds/<uuid:round_id>/validations/", routes.Validations.as_view(), name="validations"),
    path("validations/<uuid:validation_id>/", routes.OneValidation.as_view(), name="validation"),
    path("studies/<uuid:study_id>/calibrations/", routes.Calibrations.as_view(), name="calibrations"),
    path("calibrations/<uuid:calibration_id>/", routes.OneCalibration.as_view(), name="calibration"),
    path("studies/<uuid:study_id>/models/", routes.Models.as_view(), name="models"),
]
