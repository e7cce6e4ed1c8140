"""In Chromium, on a 24 h recording: from the key press to the next epoch on the screen. Also opens a large round."""

import tempfile
import time

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.machine import describe_machine
from tests.support.files import simulated_edf
from tests.support.pages import launch, shown_assignment, sign_in
from tests.support.scoring import ScoringStudy
from tests.support.server import Server

EPOCHS = 100
THINKING_MS = 300
_TIME_THE_NEXT_EPOCH = """() => {
  window.drawn = new Promise((resolve) => document.addEventListener("keydown", (event) => {
    new MutationObserver((_, observer) => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - event.timeStamp)));
    }).observe(document.getElementById("surface"), { attributeFilter: ["data-assignment"] });
  }, { once: true, capture: true }));
}"""


def main() -> None:
    print(describe_machine())
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        study = ScoringStudy(server.add_user("admin@example.org", "--admin"), simulated_edf(24 * 3600))
        with sync_playwright() as playwright, launch(playwright) as browser:
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            sign_in(page, study.scorers[0])
            page.goto(f"{server.url}/rounds/{study.open_round()}/score/")
            shown_assignment(page)
            times_ms = []
            for _ in range(EPOCHS):
                page.keyboard.press("s")
                page.wait_for_timeout(THINKING_MS)
                page.evaluate(_TIME_THE_NEXT_EPOCH)
                page.keyboard.press("Enter")
                times_ms.append(page.evaluate("() => window.drawn"))
        median, slow = np.percentile(times_ms, [50, 95])
        print(
            f"Key to next epoch drawn: median {median:.0f} ms (target 120), 95th percentile {slow:.0f} ms (target 250)"
        )

        emails = [f"scorer{number}@example.org" for number in range(5)]
        for email in emails:
            study.admin.post("memberships/", study=study.study, email=email, role="scorer")
        start = time.perf_counter()
        study.open_round(scorers=emails, epoch_s=5, sample={"kind": "random", "epochs": 10_000, "seed": 0})
        print(f"Opening a round of 10,000 epochs for 5 scorers: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main()
