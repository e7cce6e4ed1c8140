"""Django's settings. docs/deployment.md lists the environment variables that change them."""

import gc
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from analysis.version import __version__
from webapp.config import environment

# With Python's default of 700, a process spends a tenth of its start-up looking for cycles among the modules.
gc.set_threshold(20_000)

DATA_DIR = environment.data_dir()
FRONTEND_DIR = Path(__file__).resolve().parents[2] / "frontend"
SECRET_KEY = environment.secret_key()
DEBUG = False

PUBLIC_URL = environment.public_url()
ALLOWED_HOSTS = ["127.0.0.1", "localhost", *([urlsplit(PUBLIC_URL).hostname or ""] if PUBLIC_URL else [])]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = PUBLIC_URL.startswith("https:")
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_HSTS_SECONDS = 365 * 86400 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
TRUSTED_PROXY = environment.text("TRUSTED_PROXY", "127.0.0.1" if PUBLIC_URL else "")
WEB_THREADS = environment.whole_number("WEB_THREADS", 8)
SESSION_COOKIE_AGE = 60 * environment.whole_number("IDLE_MINUTES", 30)
API_CALLS_A_MINUTE = environment.whole_number("API_CALLS_A_MINUTE", 6000)
DELETED_DAYS = environment.whole_number("DELETED_DAYS", 30, least=0)

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "csp",
    "rest_framework",
    "drf_spectacular",
    "webapp.web",
    "webapp.files",
    "webapp.accounts",
    "webapp.jobs",
    "webapp.audit",
    "webapp.studies",
    "webapp.recordings",
    "webapp.results",
    "webapp.scoring",
    "webapp.agreement",
    "webapp.validation",
    "webapp.reports",
    "webapp.governance",
    "webapp.operations",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "webapp.web.middleware.never_stored",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "webapp.accounts.idle.prolong_while_used",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "webapp.web.middleware.PageErrors",
]
ROOT_URLCONF = "webapp.config.urls"
WSGI_APPLICATION = "webapp.config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [FRONTEND_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "webapp.web.filters"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
USE_I18N = False
USE_TZ = True
TIME_ZONE = "UTC"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_SQLITE = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_DIR / "eupnea.sqlite3",
    "CONN_MAX_AGE": 60,
    # IMMEDIATE takes the write lock when a transaction begins, which stands in for row locks.
    "OPTIONS": {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON",
    },
}
_DATABASE_URL = environment.address("DATABASE_URL", "postgres", "postgresql")
DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(_DATABASE_URL, conn_max_age=60, conn_health_checks=True)
    if _DATABASE_URL
    else _SQLITE,
}

MEDIA_ROOT = DATA_DIR / "files"
STORAGES: dict[str, Any] = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _BUCKET := environment.text("S3_BUCKET"):
    _S3 = {
        name: environment.text(f"S3_{name.upper()}") or None
        for name in ("endpoint_url", "region_name", "access_key", "secret_key")
    }
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {"bucket_name": _BUCKET, "max_memory_size": 2**24, **_S3},
    }
STATIC_URL = "/static/"
STATICFILES_DIRS = [FRONTEND_DIR / "static", ("plotly", str(files("plotly") / "package_data"))]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0
MAX_UPLOAD_BYTES = environment.whole_number("MAX_UPLOAD_BYTES", 4 * 1024**3)

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],  # Plotly styles its charts inline.
        "img-src": ["'self'", "data:", "blob:"],
        "base-uri": ["'none'"],
        "object-src": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["webapp.accounts.sessions.Backend"]
SESSION_ENGINE = "webapp.accounts.sessions"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "webapp.accounts.adapter.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False  # That message would link to a sign-up page, and there is none.
ACCOUNT_SESSION_REMEMBER = False
# A whole hospital may share one address, so the limit that matters is the one on failures for each account.
ACCOUNT_RATE_LIMITS = {"login": "120/m/ip", "login_failed": "20/m/ip,5/300s/key"}
MFA_TOTP_ISSUER = "Eupnea"
MFA_TOTP_TOLERANCE = 1
MFA_ALLOW_UNVERIFIED_EMAIL = True

OIDC_ISSUER = environment.address("EUPNEA_OIDC_ISSUER", "https", "http")
OIDC_NAME = environment.text("OIDC_NAME", "your institution")
_INSTITUTION = {
    "provider_id": "institution",
    "name": OIDC_NAME,
    "client_id": environment.text("OIDC_CLIENT_ID"),
    "secret": environment.text("OIDC_CLIENT_SECRET"),
    "settings": {
        "server_url": OIDC_ISSUER,
        "oauth_pkce_enabled": True,
        "verified_email": environment.text("OIDC_TRUST_EMAIL") == "1",
    },
}
SOCIALACCOUNT_ADAPTER = "webapp.studies.institution.InstitutionAdapter"
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_INSTITUTION] if OIDC_ISSUER else []}}

EMAIL_HOST = environment.text("EMAIL_HOST")
EMAIL_PORT = environment.whole_number("EMAIL_PORT", 587)
EMAIL_HOST_USER = environment.text("EMAIL_USER")
EMAIL_HOST_PASSWORD = environment.text("EMAIL_PASSWORD")
EMAIL_USE_TLS = EMAIL_PORT == 587
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_TIMEOUT = 10
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
DEFAULT_FROM_EMAIL = environment.text("EMAIL_FROM", "eupnea@localhost")

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "webapp.accounts.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "webapp.web.negotiation.FirstRenderer",
    "DEFAULT_PAGINATION_CLASS": "webapp.web.pagination.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["webapp.accounts.throttle.EachMinute"],
    "EXCEPTION_HANDLER": "webapp.web.errors.answer_error",
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Eupnea",
    "VERSION": __version__,
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["webapp.web.schema.add_errors"],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "ENUM_NAME_OVERRIDES": {
        "PatternEnum": "analysis.labels.SIX_PATTERNS",
        "RecordingStatusEnum": "webapp.recordings.models.Recording.Status",
    },
}

REDIS_URL = environment.address("REDIS_URL", "redis", "rediss", "unix") or f"unix://{environment.broker_socket()}"
WORKER_HEARTBEAT = environment.heartbeat("worker")
CACHES = {
    "default": {
        "BACKEND": "webapp.web.cache.SharedOrLocalCache",
        "LOCATION": [REDIS_URL],
        "OPTIONS": {"socket_timeout": 1, "socket_connect_timeout": 1},
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "webapp.web.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "webapp": {"level": environment.log_level()},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
