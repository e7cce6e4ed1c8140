from rest_framework import serializers

from analysis.profiles import PROFILES
from webapp.studies.models import Membership, Role, Site, Study, Subject
from webapp.web.inputs import FiniteFloat, Shape

CHARACTERISTICS = ["sex", "weight_kg", "gestational_age_weeks", "postmenstrual_age_weeks"]


class StudyFilter(Shape):
    study = serializers.UUIDField(required=False)


class NewStudy(Shape):
    name = serializers.CharField(max_length=200)
    profile = serializers.ChoiceField(list(PROFILES), default="infant")
    discards_originals = serializers.BooleanField(default=False)


class StudySettings(Shape):
    discards_originals = serializers.BooleanField(required=False, help_text="It applies to later imports.")


class StudyOut(serializers.ModelSerializer[Study]):
    class Meta:
        model = Study
        fields = ["id", "name", "profile", "simulated", "discards_originals"]


class NewSite(Shape):
    study = serializers.UUIDField()
    name = serializers.CharField(max_length=200)


class SiteOut(serializers.ModelSerializer[Site]):
    class Meta:
        model = Site
        fields = ["id", "study", "name"]


class NewMembership(Shape):
    study = serializers.UUIDField()
    email = serializers.EmailField(max_length=254)
    role = serializers.ChoiceField(Role.choices)
    site = serializers.UUIDField(default=None, allow_null=True)


class MembershipOut(serializers.ModelSerializer[Membership]):
    email = serializers.CharField(source="user.email")
    invitation_url = serializers.CharField(default=None, allow_null=True, help_text="Given once, when it is made.")

    class Meta:
        model = Membership
        fields = ["id", "study", "email", "role", "site", "accepted", "invitation_url"]


class NewSubject(Shape):
    site = serializers.UUIDField()
    code = serializers.CharField(max_length=100)
    sex = serializers.ChoiceField(Subject.Sex.choices, allow_blank=True, required=False)
    weight_kg = FiniteFloat(min_value=0.2, max_value=400, allow_null=True, required=False)
    gestational_age_weeks = FiniteFloat(min_value=20, max_value=46, allow_null=True, required=False)
    postmenstrual_age_weeks = FiniteFloat(min_value=20, max_value=6500, allow_null=True, required=False)


class SubjectOut(serializers.ModelSerializer[Subject]):
    class Meta:
        model = Subject
        fields = ["id", "site", "code", *CHARACTERISTICS]


class SubjectFile(Shape):
    site = serializers.UUIDField(help_text="For the rows that name none.")
    file = serializers.FileField()
    overwrite = serializers.BooleanField(default=False, help_text="Replace known subjects' values where they differ.")
    decimal_mark = serializers.ChoiceField([".", ","], default="", allow_blank=True)


class SubjectImportOut(Shape):
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    summary = serializers.CharField()
