"""Parses the command line. Each command's module is imported only when it runs, so most never load Django."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from analysis.errors import InputError
from analysis.formats.source import RawLayout
from analysis.profiles import PROFILES
from analysis.version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def _raw_layout(text: str) -> RawLayout:
    parts = text.split(",")
    if len(parts) != 3 or not (parts[0].isdecimal() and parts[1].isdecimal()):
        raise argparse.ArgumentTypeError(
            f"give header bytes, channels and sample type, as in 512,4,int16, not {text!r}"
        )
    return RawLayout(int(parts[0]), int(parts[1]), parts[2])


def _add_reading_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--rate", type=float, metavar="HZ", help="for a file that does not give its sampling rate")
    command.add_argument("--decimal-mark", choices=[".", ","], metavar="MARK", help="for a table that leaves it open")
    command.add_argument(
        "--raw", type=_raw_layout, metavar="SKIP,CHANNELS,TYPE", help="read plain binary samples, as in 512,4,int16"
    )


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="eupnea", description="A study portal for infant breathing research. Not for diagnosis.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str, *, portal: bool = False) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose)
        if portal:
            added.add_argument("--data-dir", type=Path, metavar="DIR", help="the folder of the database and the files")
        return added

    serve = command("serve", "run the whole portal on this machine", portal=True)
    serve.add_argument("--demo", action="store_true", help="add a simulated study")
    serve.add_argument("--port", type=int, default=8000)

    adduser = command("adduser", "make an account and print a new API token", portal=True)
    adduser.add_argument("email")
    adduser.add_argument("--admin", action="store_true", help="let the account create studies")
    adduser.add_argument(
        "--new-password", action="store_true", help="replace its password, and drop its tokens and authenticator"
    )

    command("backup", "write the database and the files to one new file", portal=True).add_argument("file", type=Path)
    command("restore", "fill an empty portal from a backup", portal=True).add_argument("file", type=Path)
    command("verify", "check every stored checksum", portal=True)
    command("migrate", "bring the database up to date", portal=True)
    command("scheduler", "run the scheduler alone", portal=True)
    worker = command("worker", "run one worker alone", portal=True)
    worker.add_argument("--queue", choices=["analysis", "short"], required=True)
    web = command("web", "run the web server alone", portal=True)
    web.add_argument("--host", default="127.0.0.1")
    health = command("health", "fail unless this part is alive on this machine", portal=True)
    health.add_argument("part", choices=["web", "worker", "scheduler"])
    for one in (web, health):
        one.add_argument("--port", type=int, default=os.environ.get("EUPNEA_PORT", "8000"))

    inspect = command("inspect", "list a recording's channels and gaps")
    inspect.add_argument("file", type=Path)
    inspect.add_argument("--json", action="store_true")
    _add_reading_options(inspect)

    analyze = command("analyze", "label recordings, with no server")
    analyze.add_argument("files", type=Path, nargs="+", metavar="FILE")
    analyze.add_argument("--out", type=Path, required=True, metavar="DIR")
    analyze.add_argument("--method", action="append", metavar="ID", help="default: all that the channels allow")
    analyze.add_argument("--profile", choices=PROFILES, default="infant")
    analyze.add_argument(
        "--channel", action="append", default=[], metavar="ROLE=NAME", help="NAME may be a number from 1"
    )
    analyze.add_argument("--flip", action="append", default=[], metavar="ROLE", help="turn a signal upside down")
    analyze.add_argument(
        "--set", action="append", default=[], metavar="METHOD.NAME=VALUE", help="a parameter; events.NAME for a rule"
    )
    analyze.add_argument("--model", action="append", default=[], metavar="METHOD=FILE", help="a fitted model, in JSON")
    analyze.add_argument("--rules", metavar="NAME", help="the rule set for events (default: the profile's)")
    _add_reading_options(analyze)

    agreement = command("agreement", "Fleiss' kappa between label files, one for each rater")
    agreement.add_argument("files", type=Path, nargs="+", metavar="FILE")
    agreement.add_argument("--json", action="store_true")
    agreement.add_argument("--raters", type=int, metavar="N", help="count time that N labelled; default: all of them")
    agreement.add_argument(
        "--map", action="append", default=[], metavar="LABEL=NEW", help="rename a label, or drop it with LABEL="
    )
    agreement.add_argument("--only", action="append", default=[], metavar="LABEL", help="keep just these labels")
    agreement.add_argument("--fill", metavar="LABEL", help="the label of the time between a rater's events")
    agreement.add_argument("--rate", type=float, metavar="HZ", help="for WFDB annotations without their header")
    agreement.add_argument("--decimal-mark", choices=[".", ","], metavar="MARK", help="for a table that leaves it open")

    simulate = command("simulate", "write a simulated recording, and its true labels beside it")
    simulate.add_argument("--out", type=Path, required=True, metavar="FILE")
    simulate.add_argument("--hours", type=float, default=1.0)
    simulate.add_argument("--seed", type=int, default=0)
    simulate.add_argument("--profile", choices=PROFILES, default="infant")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # A label may have letters that the terminal's encoding lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        options = _parser().parse_args(arguments)
        importlib.import_module(f"webapp.cli.{options.command}").run(options)
    except InputError as error:
        print(f"eupnea: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"eupnea: {error.filename or 'Stopped'}: {error.strerror}. Check the path and its disk.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
