from django.urls import path

from webapp.agreement import api as routes
from webapp.agreement import views

pages = [path("rounds/<uuid:round_id>/agreement/", views.agreement, name="agreement")]
api = [path("rounds/<uuid:round_id>/agreement/", routes.Agreement.as_view(), name="agreement")]
