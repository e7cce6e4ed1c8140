from django.urls import path

from webapp.operations import views

pages = [path("operations/", views.operations, name="operations")]
api = [
    path("operations/", views.Operations.as_view(), name="operations"),
    path("jobs/<uuid:job_id>/retry/", views.Retry.as_view(), name="retry"),
]
