"""The time and memory that the portal's import job takes for two large files.

Each is sent in parts, as a browser does. A process of its own then runs the job, from joining the parts to storing the
working copy. The analysis that follows is another job, and is not counted. It needs about 10 GB of temporary disk.
"""

import io
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import edfio
import numpy as np

from benchmarks.machine import describe_machine, peak_memory_mb

PART_BYTES = 8 << 20


def write_edf(path: Path) -> None:
    """60 channels at 256 Hz for 19 h: one simulated minute, over and over."""
    times, rng, minutes = np.arange(60 * 256) / 256, np.random.default_rng(0), 19 * 60
    names = ["Thorax", "Abdomen", "Airflow", "Pleth", "SpO2", *(f"EEG {number}" for number in range(55))]
    waves = (np.sin(2 * np.pi * 0.8 * times) + rng.normal(0, 0.1, len(times)) for _ in names)
    signals = [
        edfio.EdfSignal(wave + 95 * (name == "SpO2"), 256, label=name) for name, wave in zip(names, waves, strict=True)
    ]
    edfio.Edf(signals, patient=edfio.Patient(name="Simulated")).write(minute := io.BytesIO())
    header, records = bytearray(minute.getvalue()[: 256 * 61]), minute.getvalue()[256 * 61 :]
    header[236:244] = f"{60 * minutes:<8}".encode()
    with path.open("wb") as file:
        file.writelines([header, *[records] * minutes])


def write_csv(path: Path) -> None:
    """Times and four signals at 50 Hz for 12 h."""
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        file.write("time,ribcage,abdomen,ppg,spo2\n")
        for hour in range(12):
            times = 3600 * hour + np.arange(3600 * 50) / 50
            waves = [np.sin(2 * np.pi * hertz * times) + rng.normal(0, 0.1, len(times)) for hertz in (0.8, 0.8, 2.2)]
            np.savetxt(file, np.column_stack([times, *waves, 0 * times + 97]), "%.2f,%.5f,%.5f,%.5f,%d")


def import_file(path: Path) -> dict[str, float]:
    from webapp.cli.portal import start_django, use_data_dir

    use_data_dir(path.parent / "data")
    start_django()
    from webapp.jobs import services as jobs
    from webapp.jobs.models import Job
    from webapp.recordings import uploads
    from webapp.recordings.models import Recording
    from webapp.studies import members, services

    user = members.vouch_for("benchmark@example.org", admin=True, password="for this run alone")[0]
    site = services.create_site(user, services.create_study(user, name="Benchmark"), name="Site")
    subject = services.create_subject(user, site, code="1")
    upload = uploads.begin(user, subject, file_name=path.name, length=path.stat().st_size)
    with path.open("rb") as file:
        while part := file.read(PART_BYTES):
            upload = uploads.append(upload, io.BytesIO(part).read, offset=upload.offset, checksum=None)
    started = time.perf_counter()
    jobs.run(Job.objects.get().id)
    seconds, recording = time.perf_counter() - started, Recording.objects.get()
    if recording.duration_s is None:
        raise SystemExit(f"The import failed: {recording.error}")
    hours, channels = recording.duration_s / 3600, len(recording.working_roles)
    return {"seconds": seconds, "memory_mb": peak_memory_mb(), "hours": hours, "channels": channels}


def main() -> None:
    print(describe_machine())
    for name, write, target in (("EDF", write_edf, "under 600 MB"), ("CSV", write_csv, "under 10 s")):
        with tempfile.TemporaryDirectory() as folder:
            write(path := Path(folder) / "recording")
            environment = {key: value for key, value in os.environ.items() if key not in ("DATABASE_URL", "REDIS_URL")}
            command = [sys.executable, "-m", "benchmarks.importing", str(path)]
            run = subprocess.run(command, env=environment, capture_output=True, text=True)
            if run.returncode:
                raise SystemExit(run.stderr)
            found = json.loads(run.stdout.splitlines()[-1])
            print(
                f"{name} of {path.stat().st_size / 1e6:,.0f} MB, {found['hours']:g} h, "
                f"{found['channels']} channels used: {found['seconds']:.1f} s, "
                f"peak {found['memory_mb']:.0f} MB (target: {target})"
            )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(import_file(Path(sys.argv[1]))))
    else:
        main()
