"""eupnea verify"""

from argparse import Namespace

from analysis.errors import InputError
from webapp.cli.portal import database_faults_explained, open_portal


def report() -> None:
    from webapp.files.models import StoredFile
    from webapp.operations.verification import faults

    if found := list(faults()):
        print(*found, sep="\n")
        raise InputError(f"Found {len(found)} fault(s) in what is stored. Restore a backup from before the damage.")
    print(f"All {StoredFile.objects.count()} files, and every track, match their checksums.")


@database_faults_explained()
def run(options: Namespace) -> None:
    open_portal(options.data_dir)
    report()
