"""Every route. Each app lists its own as `pages` and `api`."""

from django.urls import include, path
from drf_spectacular.views import SpectacularJSONAPIView

from webapp.accounts import urls as accounts
from webapp.agreement import urls as agreement
from webapp.governance import urls as governance
from webapp.jobs import urls as jobs
from webapp.operations import urls as operations
from webapp.recordings import urls as recordings
from webapp.reports import urls as reports
from webapp.results import urls as results
from webapp.scoring import urls as scoring
from webapp.studies import urls as studies
from webapp.validation import urls as validation

_APPS = (accounts, jobs, studies, recordings, results, scoring, agreement, validation, reports, governance, operations)
_API = [path("schema/", SpectacularJSONAPIView.as_view(), name="schema"), *(r for app in _APPS for r in app.api)]

urlpatterns = [path("api/v1/", include((_API, "api"))), *(route for app in _APPS for route in app.pages)]
handler404 = "webapp.web.errors.not_found"
