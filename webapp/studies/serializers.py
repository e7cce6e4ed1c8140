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


class StudyOut(serializers.ModelSerializer[Study]):
    class Meta:
        model = Study
        fields = ["id", "name", "profile", "simulated"]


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
