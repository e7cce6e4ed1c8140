from django.db import models

from analysis.profiles import PROFILES
from webapp.accounts.models import User
from webapp.web.models import Entity


class Role(models.TextChoices):
    COORDINATOR = "coordinator"
    SITE = "site"
    SCORER = "scorer"
    ANALYST = "analyst"


class Study(Entity):
    name = models.CharField(max_length=200)
    profile = models.CharField(max_length=20, choices=[(name, name) for name in PROFILES], default="infant")
    simulated = models.BooleanField(default=False)
    discards_originals = models.BooleanField(default=False)
    """An upload is deleted as soon as its working copy exists."""
    requires_totp = models.BooleanField(default=False)
    """Members reach the study only once they have set up an authenticator app."""

    class Meta:
        ordering = ["name", "id"]


class Site(Entity):
    study = models.ForeignKey(Study, models.CASCADE, related_name="sites")
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["study", "name"], name="one_site_a_name")]


class Membership(Entity):
    study = models.ForeignKey(Study, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="memberships")
    accepted = models.BooleanField(default=False)
    """Until it is true, the membership is an invitation and gives no access."""
    invitation_digest = models.CharField(max_length=64, blank=True, db_index=True)
    invitation_expires_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["created_at", "id"]


class Subject(Entity):
    class Sex(models.TextChoices):
        FEMALE = "female"
        MALE = "male"

    site = models.ForeignKey(Site, models.CASCADE, related_name="subjects")
    code = models.CharField(max_length=100)
    sex = models.CharField(max_length=10, choices=Sex, blank=True)
    weight_kg = models.FloatField(null=True)
    gestational_age_weeks = models.FloatField(null=True)
    postmenstrual_age_weeks = models.FloatField(null=True)

    class Meta:
        ordering = ["code", "id"]
        constraints = [models.UniqueConstraint(fields=["site", "code"], name="one_subject_a_code")]
