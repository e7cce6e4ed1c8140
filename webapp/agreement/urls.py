from django.urls import path

from webapp.agreement import api as routes
from webapp.agreement import views

pages = [
    path("rounds/<uuid:round_id>/agreement/", views.agreement, name="agreement"),
    path("rounds/<uuid:round_id>/disagreements/", views.disagreements, name="disagreements"),
]
api = [
    path("rounds/<uuid:round_id>/agreement/", routes.Agreement.as_view(), name="agreement"),
    path("rounds/<uuid:round_id>/disagreements/", routes.DisagreementList.as_view(), name="disagreements"),
    path("epochs/<uuid:epoch_id>/signals/", routes.EpochSignals.as_view(), name="epoch-signals"),
]
