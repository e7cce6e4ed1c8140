from allauth.account import views as allauth
from allauth.socialaccount import views as social
from django.conf import settings
from django.urls import include, path, re_path

from webapp.accounts import api as routes
from webapp.accounts import views

_INSTITUTION = {"institution": settings.OIDC_NAME if settings.OIDC_ISSUER else ""}

pages = [
    path("accounts/", views.account, name="account"),
    path("accounts/reauthenticate/", allauth.reauthenticate, name="account_reauthenticate"),
    path("accounts/2fa/", include("allauth.mfa.urls")),
    path("accounts/login/", allauth.LoginView.as_view(extra_context=_INSTITUTION), name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path("accounts/password/change/", allauth.password_change, name="account_change_password"),
    path("accounts/password/set/", allauth.password_set, name="account_set_password"),
    path(
        "accounts/password/reset/",
        allauth.PasswordResetView.as_view(extra_context={"sends_mail": bool(settings.EMAIL_HOST)}),
        name="account_reset_password",
    ),
    path("accounts/password/reset/done/", allauth.password_reset_done, name="account_reset_password_done"),
    re_path(
        r"^accounts/password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        allauth.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path(
        "accounts/password/reset/key/done/",
        allauth.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
]
if settings.OIDC_ISSUER:
    pages += [
        path("accounts/", include("allauth.socialaccount.providers.openid_connect.urls")),
        path("accounts/oidc/cancelled/", social.login_cancelled, name="socialaccount_login_cancelled"),
        path("accounts/oidc/error/", social.login_error, name="socialaccount_login_error"),
    ]
api = [
    path("tokens/", routes.Tokens.as_view(), name="tokens"),
    path("tokens/<uuid:token_id>/", routes.OneToken.as_view(), name="token"),
]
