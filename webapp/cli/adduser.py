"""eupnea adduser"""

from argparse import Namespace

from webapp.cli.portal import start_django, use_data_dir


def run(options: Namespace) -> None:
    use_data_dir(options.data_dir)
    start_django()
    from webapp.accounts.services import TOKEN_DAYS, issue_token, new_password
    from webapp.studies.members import vouch_for

    password = new_password()
    user, is_set = vouch_for(
        options.email, admin=options.admin, password=password, replace_password=options.new_password
    )
    print(f"Account: {user.email}")
    print(f"Password: {password}" if is_set else "The account signs in as before; --new-password resets that.")
    print(f"API token, valid for {TOKEN_DAYS} days:")
    print(issue_token(user, name="eupnea adduser")[1])
