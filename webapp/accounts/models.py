from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models

from webapp.web.models import Entity


class User(AbstractBaseUser, Entity):
    email = models.EmailField(unique=True)
    is_active = models.BooleanField(default=True)
    is_admin = models.BooleanField(default=False)
    """May create studies. It gives no view of anyone else's."""
    vouched = models.BooleanField(default=False)
    """The operator made the account, so its address can be trusted. One made from an invitation link cannot be:
    whoever held the link, its sender included, could have made it."""

    objects = BaseUserManager()

    USERNAME_FIELD = "email"

    def __str__(self) -> str:
        return self.email


class ApiToken(Entity):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
