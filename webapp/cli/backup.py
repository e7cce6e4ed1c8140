"""eupnea backup"""

from argparse import Namespace

from analysis.errors import InputError
from webapp.cli.portal import database_faults_explained, open_portal


@database_faults_explained()
def run(options: Namespace) -> None:
    open_portal(options.data_dir)
    from webapp.operations.backup import back_up

    count, faults = back_up(options.file)
    print(f"Wrote the database and {count} files to {options.file}.", *faults, sep="\n")
    if faults:
        raise InputError(f"{len(faults)} of the files are damaged or missing. Keep your earlier backups.")
