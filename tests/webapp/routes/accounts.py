from tests.webapp.routes.expectation import EVERYONE, SIGNED_IN, Expect

EXPECTATIONS = [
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
