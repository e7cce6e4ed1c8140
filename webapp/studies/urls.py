from django.urls import path

from webapp.studies import api as routes
from webapp.studies import views

pages = [
    path("", views.home, name="home"),
    path("studies/<uuid:study_id>/", views.study, name="study"),
    path("studies/<uuid:study_id>/people/", views.people, name="people"),
    path("studies/<uuid:study_id>/subjects/", views.subjects, name="subjects"),
    path("invitations/<str:secret>/", views.invitation, name="invitation"),
]
api = [
    path("studies/", routes.Studies.as_view(), name="studies"),
    path("studies/<uuid:study_id>/", routes.OneStudy.as_view(), name="study"),
    path("sites/", routes.Sites.as_view(), name="sites"),
    path("sites/<uuid:site_id>/", routes.OneSite.as_view(), name="site"),
    path("memberships/", routes.Memberships.as_view(), name="memberships"),
    path("memberships/<uuid:membership_id>/", routes.OneMembership.as_view(), name="membership"),
    path("subjects/", routes.Subjects.as_view(), name="subjects"),
    path("subjects/import/", routes.SubjectImport.as_view(), name="subject-import"),
    path("subjects/<uuid:subject_id>/", routes.OneSubject.as_view(), name="subject"),
]
