from tests.webapp.routes.expectation import EVERYONE, SIGNED_IN, Expect
from webapp.accounts.services import issue_token


def prepare(world):
    world.token = issue_token(world.analyst, name="script")[0]


EXPECTATIONS = [
    Expect("account", SIGNED_IN),
    Expect("account_reauthenticate", SIGNED_IN),
    Expect("mfa_index", SIGNED_IN),
    Expect("mfa_authenticate", EVERYONE, status=302),
    Expect("mfa_reauthenticate", SIGNED_IN, status=(200, 302)),
    Expect("mfa_activate_totp", SIGNED_IN, status=302),
    Expect("mfa_deactivate_totp", SIGNED_IN, status=(302, 404)),
    Expect("mfa_view_recovery_codes", SIGNED_IN, status=(302, 404)),
    Expect("mfa_generate_recovery_codes", SIGNED_IN, status=302),
    Expect("mfa_download_recovery_codes", SIGNED_IN, status=(302, 404)),
    Expect("api:tokens", SIGNED_IN),
    Expect("api:tokens", SIGNED_IN, "POST", 201, lambda world: {"name": "script"}),
    Expect("api:token", frozenset({"analyst"}), "DELETE", 204),
    Expect("account_login", EVERYONE, status=(200, 302)),
    Expect("account_logout", EVERYONE, status=(200, 302)),
    Expect("account_inactive", EVERYONE),
    Expect("account_change_password", SIGNED_IN),
    Expect("account_set_password", SIGNED_IN, status=302),
    Expect("account_reset_password", EVERYONE),
    Expect("account_reset_password_done", EVERYONE),
    Expect("account_reset_password_from_key", EVERYONE, arguments=lambda w: {"uidb36": "1", "key": "wrong"}),
    Expect("account_reset_password_from_key_done", EVERYONE),
    Expect("healthz", EVERYONE, status=503),
    Expect("api:schema", EVERYONE),
]
