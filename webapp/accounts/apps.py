from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "webapp.accounts"

    def ready(self) -> None:
        from allauth.account.signals import password_reset

        from webapp.accounts.services import revoke_tokens

        password_reset.connect(revoke_tokens)
