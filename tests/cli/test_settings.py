import runpy

import pytest

from webapp.config import settings


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("EUPNEA_PUBLIC_URL", "eupnea.example.org"),
        ("EUPNEA_PUBLIC_URL", "https://example.org/eupnea"),
        ("EUPNEA_OIDC_ISSUER", "login.example.org"),
        ("DATABASE_URL", "mysql://eupnea:SECRET@database/eupnea"),
        ("DATABASE_URL", "postgres://eupnea:SECRET/1@database/eupnea"),
        ("REDIS_URL", "broker:6379"),
        ("EUPNEA_LOG_LEVEL", "loud"),
        ("EUPNEA_IDLE_MINUTES", "0"),
        ("EUPNEA_WEB_THREADS", "0"),
    ],
)
def test_a_wrong_setting_is_named_at_once_and_no_password_is_shown(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(SystemExit, match=variable) as refusal:
        runpy.run_path(settings.__file__)
    assert "SECRET" not in str(refusal.value)
