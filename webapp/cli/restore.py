"""eupnea restore"""

from argparse import Namespace

import django

from webapp.cli import verify
from webapp.cli.portal import database_faults_explained, use_data_dir


@database_faults_explained()
def run(options: Namespace) -> None:
    use_data_dir(options.data_dir)
    django.setup()
    from webapp.operations.backup import restore

    restore(options.file)
    print(f"Restored {options.file}.")
    verify.report()
