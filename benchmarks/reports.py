"""A 12 h recording's PDF; and the dashboard and lists of a study with 20 sites and 2,000 recordings."""

import os
import time
from statistics import median
from typing import Any

import django
from django.core.management import call_command

from benchmarks.machine import describe_machine


def _seconds(client: Any, url: str) -> float:
    start = time.perf_counter()
    status = client.get(url, headers={"Host": "localhost"}).status_code
    if status != 200:
        raise SystemExit(f"{url} answered {status}.")
    return time.perf_counter() - start


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    call_command("migrate", verbosity=0)
    from tests.support.files import simulated_edf
    from tests.support.large_study import grow, lists_of
    from tests.support.world import add_round, build_study, client_of, upload

    print(describe_machine())
    world = build_study()
    world.recording = upload(world.staff, world.subject, simulated_edf(12 * 3600))
    client, url = client_of(world.coordinator), f"/api/v1/recordings/{world.recording.id}/report.pdf"
    client.get("/", headers={"Host": "localhost"})
    print(f"12 h PDF: {_seconds(client, url):.1f} s at first, then {_seconds(client, url):.1f} s (target 5)")
    add_round(world)
    grow(world, sites=20, recordings=2000)
    for url in lists_of(world.study):
        time_ms = 1000 * median(_seconds(client, url) for _ in range(7))
        print(f"{time_ms:4.0f} ms (target 300)  {url.replace(str(world.study.id), 'ID')}")


if __name__ == "__main__":
    main()
