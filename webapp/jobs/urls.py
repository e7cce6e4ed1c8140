from django.urls import URLPattern, path

from webapp.jobs.health import healthz

pages = [path("healthz", healthz, name="healthz")]
api: list[URLPattern] = []
