"""eupnea migrate"""

from argparse import Namespace

from webapp.cli.portal import start_django, use_data_dir


def run(options: Namespace) -> None:
    use_data_dir(options.data_dir)
    start_django()
    print("The database is up to date.")
