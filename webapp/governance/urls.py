from django.urls import path

from webapp.governance import api as routes
from webapp.governance import views

pages = [
    path("studies/<uuid:study_id>/audit/", views.audit_log, name="audit"),
    path("studies/<uuid:study_id>/deleted/", views.deleted, name="deleted"),
    path("subjects/<uuid:subject_id>/erasure/", views.erasure, name="erasure"),
]
api = [
    path("studies/<uuid:study_id>/audit/", routes.Log.as_view(), name="audit"),
    path("studies/<uuid:study_id>/audit.csv", routes.LogFile.as_view(), name="audit-file"),
    path("studies/<uuid:study_id>/sign-in/", routes.SignIn.as_view(), name="sign-in"),
    path("deleted-recordings/", routes.Deleted.as_view(), name="deleted"),
    path("recordings/<uuid:recording_id>/restore/", routes.Restoration.as_view(), name="restore"),
    path("subjects/<uuid:subject_id>/erasure/", routes.Erasure.as_view(), name="erasure"),
]
