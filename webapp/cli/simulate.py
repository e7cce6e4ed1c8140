"""eupnea simulate"""

import math
from argparse import Namespace

from analysis.errors import InputError
from analysis.formats.annotations.csv_track import track_as_csv
from analysis.formats.edf_writer import write_edf
from analysis.profiles import profile_named
from analysis.simulation.recordings import simulate


def run(options: Namespace) -> None:
    if options.seed < 0 or not math.isfinite(options.hours):
        raise InputError("Give a seed of 0 or more, and a finite number of hours.")
    if options.out.suffix.lower() != ".edf":
        raise InputError("The recording is written as EDF. Give a file name that ends in .edf.")
    simulation = simulate(
        duration_s=round(options.hours * 3600), seed=options.seed, profile=profile_named(options.profile)
    )
    options.out.parent.mkdir(parents=True, exist_ok=True)
    write_edf(simulation.recording, options.out)
    labels = options.out.with_name(f"{options.out.stem}-labels.csv")
    labels.write_text(track_as_csv(simulation.truth), encoding="utf-8")
    print(options.out, labels, sep="\n")
