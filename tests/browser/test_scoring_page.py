import pytest
from playwright.sync_api import expect

from tests.support.files import table
from tests.support.pages import drag, point_at, press, serious_faults, shown_assignment, sign_in, submit
from tests.support.scoring import ScoringStudy
from tests.support.server import wait_for

ANSWERED = "performance.getEntriesByType('resource').filter((one) => one.name.includes('/assignments/')).length"


@pytest.fixture(scope="module")
def study(admin):
    return ScoringStudy(admin)


@pytest.fixture
def page(study, new_page):
    page = new_page(study.scorers[0])
    page.goto(f"{study.url}/rounds/{study.open_round()}/score/")
    shown_assignment(page)
    return page


class Stored:
    """What the server holds for the epoch that was first shown."""

    def __init__(self, account, path):
        self.account, self.path = account, path

    def labels(self):
        return self.account.get(f"{self.path}/annotation/")

    def becomes(self, *expected):
        """Waits for `(start, end, label)` rows, to within the 0.03 s that a pixel spans."""

        def matches():
            rows = [(s["onset"], s["onset"] + s["duration"], s["label"]) for s in self.labels()["segments"]]
            return len(rows) == len(expected) and all(
                a == pytest.approx(b, abs=0.06) for a, b in zip(rows, expected, strict=True)
            )

        wait_for(matches, f"the labels {expected}")


@pytest.fixture
def stored(study, page):
    return Stored(study.scorers[0], f"assignments/{shown_assignment(page)}")


def test_the_mouse_labels_drags_an_edge_relabels_splits_and_deletes(page, stored):
    drag(page, 5, 10)
    expect(page.locator("#loop-line")).not_to_have_attribute("points", "")
    press(page, "p", "s")
    stored.becomes((0, 5, "synchronous"), (5, 10, "pause"), (10, 30, "synchronous"))
    drag(page, 9.9, 14, over="#own")
    stored.becomes((0, 5, "synchronous"), (5, 14, "pause"), (14, 30, "synchronous"))
    page.mouse.click(*point_at(page, 20, over="#own"))
    page.get_by_role("button", name="Split").click()
    page.locator("[data-label=movement]").click()
    page.mouse.click(*point_at(page, 2, over="#own"))
    page.get_by_role("button", name="Delete").click()
    stored.becomes((5, 14, "pause"), (14, 20, "synchronous"), (20, 30, "movement"))
    page.mouse.dblclick(*point_at(page, 3))
    expect(page.locator("#signals .shapelayer path[style*='dasharray']")).to_have_count(8)


def test_the_keyboard_alone_does_it_all(page, stored):
    press(page, "ArrowRight", "ArrowRight", *["Shift+ArrowRight"] * 4, "Control+Shift+ArrowRight", "i", "s")
    stored.becomes((0, 1, "synchronous"), (1, 3.02, "sigh"), (3.02, 30, "synchronous"))
    press(page, "ArrowDown", "ArrowDown", "ArrowLeft", "[", "ArrowDown", "End", "ArrowLeft", "ArrowLeft", "/", "Delete")
    stored.becomes((0, 0.5, "synchronous"), (0.5, 3.02, "sigh"), (3.02, 29, "synchronous"))
    press(page, "ArrowDown", ";")
    expect(page.locator("#details")).to_be_visible()
    page.keyboard.type("<b>sighs</b>\n")
    expect(page.locator("#own .noted")).to_have_count(1)
    press(page, "!", "+", "Enter")
    expect(page.locator("#hint")).to_contain_text("1.0 s have no label")
    press(page, "Enter", "m", "Enter")
    expect(page.locator("#place")).to_have_text("Epoch 3 of 4 · 2 done")
    expect(page.locator("#gain")).to_have_text("Gain × 1.4")
    expect(page.locator("#save-state")).to_have_text("Saved")
    labels = stored.labels()
    assert (labels["segments"][0]["comment"], labels["flagged"], labels["done"]) == ("<b>sighs</b>", True, True)


def test_undo_and_redo(page, stored):
    drag(page, 5, 10)
    press(page, "p", "s", "Control+z")
    expect(page.locator("#own .segment")).to_have_count(1)
    stored.becomes((5, 10, "pause"))
    press(page, "Control+z")
    stored.becomes()
    press(page, "Control+Shift+z", "Control+y")
    stored.becomes((0, 5, "synchronous"), (5, 10, "pause"), (10, 30, "synchronous"))


def test_a_draft_survives_a_lost_network_and_a_closed_tab(page, stored, console_errors):
    context, url = page.context, page.url
    context.set_offline(True)
    drag(page, 5, 10)
    press(page, "p")
    expect(page.locator("#save-state")).to_contain_text("Not saved yet")
    context.set_offline(False)
    expect(page.locator("#save-state")).to_have_text("Saved")
    stored.becomes((5, 10, "pause"))

    context.set_offline(True)
    press(page, "m")
    expect(page.locator("#save-state")).to_contain_text("Not saved yet")
    page.close()
    context.set_offline(False)
    context.new_page().goto(url)
    stored.becomes((0, 5, "movement"), (5, 10, "pause"), (10, 30, "movement"))
    console_errors.allow("net::ERR_")


def test_a_draft_is_still_sent_after_its_epoch_was_dealt_to_someone_else(study, new_page, console_errors):
    console_errors.allow("net::ERR_")
    scorer, page = study.scorers[0], new_page(study.scorers[0])
    scored = study.open_round(scorers=[scorer.email], scorers_per_epoch=1)
    last = scorer.get(f"rounds/{scored}/assignments/")["results"][-1]["id"]
    page.goto(url := f"{study.url}/rounds/{scored}/score/")
    shown_assignment(page)
    press(page, *["PageDown"] * 3)
    expect(page.locator("#surface")).to_have_attribute("data-assignment", last)
    page.context.set_offline(True)
    press(page, "p")
    expect(page.locator("#save-state")).to_contain_text("Not saved yet")
    page.close()
    study.admin.post(f"rounds/{scored}/scorers/", email=study.scorers[1].email)
    assert last not in [one["id"] for one in scorer.get(f"rounds/{scored}/assignments/")["results"]]
    page.context.set_offline(False)
    page.context.new_page().goto(url)
    Stored(scorer, f"assignments/{last}").becomes((0, 30, "pause"))


def test_a_save_whose_answer_was_lost_is_no_conflict(page, stored, console_errors):
    page.route(
        "**/annotation/",
        lambda route: (route.fetch(), route.abort()) if route.request.method == "PUT" else route.fallback(),
    )
    drag(page, 5, 10)
    press(page, "p")
    expect(page.locator("#save-state")).to_contain_text("Not saved yet")
    press(page, "s")
    page.unroute_all(behavior="wait")
    expect(page.locator("#save-state")).to_have_text("Saved")
    assert (stored.labels()["revision"], len(stored.labels()["segments"])) == (2, 3)
    console_errors.allow("net::ERR_")


def test_a_draft_survives_an_expired_sign_in(study, page, stored, console_errors):
    # An answer that is still on its way could bring the cookie back.
    wait_for(lambda: page.evaluate(ANSWERED) == 8, "the signals and labels of all four epochs")
    page.context.clear_cookies()
    press(page, "a")
    expect(page.get_by_role("link", name="Sign in again")).to_be_visible()
    sign_in(page.context.new_page(), study.scorers[0])
    expect(page.locator("#save-state")).to_have_text("Saved")
    stored.becomes((0, 30, "asynchronous"))
    console_errors.allow("status of 401", "status of 403")


@pytest.mark.parametrize(
    ("choice", "history"), [("Keep this tab's", ["pause", "sigh"]), ("Keep the other", ["pause", "sigh", "pause"])]
)
def test_two_tabs_on_one_epoch_ask_and_lose_nothing(page, stored, console_errors, choice, history):
    second = page.context.new_page()
    second.goto(page.url)
    shown_assignment(second)
    press(page, "p")
    expect(page.locator("#save-state")).to_have_text("Saved")
    press(second, "i")
    expect(second.locator("#conflict")).to_be_visible()
    stored.becomes((0, 30, "pause"))
    second.get_by_role("button", name=choice).click()
    expect(second.locator("#save-state")).to_have_text("Saved")
    expect(second.locator("#own")).to_have_text(history[-1])
    assert [
        one["segments"][0]["label"] for one in stored.account.get(f"{stored.path}/revisions/")["results"]
    ] == history
    console_errors.allow("status of 409")


def test_apneascore_overlaps_and_the_pages_are_accessible(study, new_page):
    page = new_page(study.scorers[0])
    page.goto(f"{study.url}/rounds/{study.open_round(scheme='apneascore')}/score/")
    stored = Stored(study.scorers[0], f"assignments/{shown_assignment(page)}")
    for key, start, end in (("o", 2, 20), ("p", 5, 10), ("i", 18, 22)):
        drag(page, start, end)
        press(page, key)
    stored.becomes((2, 18, "obstructive-apnea"), (5, 10, "pause"), (18, 22, "sigh"))
    assert serious_faults(page) == []
    press(page, "?")
    expect(page.locator("#keys")).to_contain_text("Asynchronous breaths next to a pause")
    assert serious_faults(page) == []
    page.goto(f"{study.url}/studies/{study.study}/queue/")
    assert serious_faults(page) == []


def test_training_gives_feedback_in_practice_and_a_mark_in_the_test(study, new_page):
    boss = new_page(study.admin)
    boss.goto(f"{study.url}/studies/{study.study}/preparation/")
    boss.get_by_label("New scheme's name").fill("Two labels")
    for row, (name, pattern) in enumerate((("quiet", "synchronous"), ("restless", "movement"))):
        boss.locator(f"[name='labels.{row}.name']").fill(name)
        boss.locator(f"[name='labels.{row}.key']").fill(name[0])
        boss.locator(f"[name='labels.{row}.pattern']").select_option(pattern)
    submit(boss, "Add scheme")
    boss.get_by_label("Training's name").fill("Basics")
    boss.locator("[name=scheme]").select_option(label="Two labels")
    boss.get_by_label("Test length").fill("2")
    submit(boss, "Add training")
    assert serious_faults(boss) == []

    page = new_page(study.scorers[1])
    for button, keys, outcome in (
        ("Practise", ["q", "Enter"], "agree with the reference"),
        ("Take the test", ["q", "Enter"] * 2, "below the pass mark"),
    ):
        page.goto(f"{study.url}/studies/{study.study}/queue/")
        submit(page, button)
        shown_assignment(page)
        press(page, *keys)
        expect(page.locator("#hint")).to_contain_text(outcome)
        expect(page.locator("#others .lane")).to_have_count(1 if button == "Practise" else 0)


def test_adjudication_stacks_nameless_tracks_and_saves_a_decision(study, new_page):
    scored = study.open_round()
    study.score_all(scored, study.scorers[0], [(0, 30, "pause")])
    study.score_all(scored, study.scorers[1], [(0, 30, "movement")])
    page = new_page(study.admin)
    page.goto(f"{study.url}/rounds/{scored}/")
    assert serious_faults(page) == []
    page.get_by_role("link", name="Adjudicate").click()
    stored = Stored(study.admin, f"adjudications/{shown_assignment(page)}")
    expect(page.locator("#others .lane")).to_have_count(2)
    expect(page.locator("main")).not_to_contain_text("Scorer")
    page.locator("#others .lane-row", has_text="pause").get_by_role("button").click()
    drag(page, 20, 32)
    press(page, "m", "Enter")
    stored.becomes((0, 20, "pause"), (20, 30, "movement"))
    expect(page.locator("#place")).to_have_text("Epoch 2 of 4 · 1 done")


@pytest.mark.parametrize(
    ("meanwhile", "arrives", "place", "labels"),
    [
        (lambda page: press(page, "Enter", "Enter"), True, "Epoch 2 of 4 · 1 done", []),
        (lambda page: (drag(page, 5, 10), press(page, "m")), True, "Epoch 2 of 4 · 1 done", []),
        (lambda page: press(page, "m"), True, "Epoch 2 of 4 · 1 done", ["movement"]),
        (lambda page: press(page, "m"), False, "Epoch 1 of 4 (finished) · 1 done", ["pause"]),
    ],
    ids=["impatient", "mouse", "typed ahead", "failed"],
)
def test_input_during_a_slow_load_never_lands_on_the_wrong_epoch(
    study, new_page, console_errors, meanwhile, arrives, place, labels
):
    console_errors.allow("net::ERR_")
    page, scored, held = new_page(study.scorers[0]), study.open_round(), []
    second = study.scorers[0].get(f"rounds/{scored}/assignments/")["results"][1]["id"]
    page.route(f"**/{second}/signals/", lambda route: held.append(route))
    page.goto(f"{study.url}/rounds/{scored}/score/")
    drag(page, 5, 10)
    press(page, "p", "Enter", "Enter")
    expect(page.locator("#hint")).to_have_text("Loading…")
    meanwhile(page)
    wait_for(lambda: page.title() and held, "the request for the second epoch")
    held[0].continue_() if arrives else held[0].abort()
    expect(page.locator("#surface")).to_have_attribute("aria-busy", "false")
    press(page, "!")
    expect(page.locator("#flag")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#place")).to_have_text(place)
    expect(page.locator("#own .segment")).to_have_text(labels)


def test_the_rest_leaves_out_a_gap_and_ends_with_a_short_epoch(study, new_page):
    rows = table(["ribcage", "abdomen"], 80).split(b"\n")
    subject = study.admin.get(f"recordings/{study.recording}/")["subject"]
    recording = study.admin.upload(subject, b"\n".join(rows[:3251] + rows[3401:3668]), "gap.csv")
    assert study.admin.settled(recording)["status"] == "ready"
    page, scored = new_page(study.scorers[0]), study.open_round(recordings=[recording], epoch_s=60, order="sequence")
    page.goto(f"{study.url}/rounds/{scored}/score/")
    shown_assignment(page)
    press(page, "s", "Enter", "p", "Enter")
    expect(page.locator("#place")).to_have_text("Epoch 2 of 2 (finished) · 2 done")
    Stored(study.scorers[0], f"assignments/{shown_assignment(page)}").becomes((0, 5, "pause"), (8, 13.34, "pause"))


def test_adjudication_shows_overlapping_labels_in_rows_of_their_own(study, new_page):
    scored = study.open_round(scheme="apneascore")
    study.score_all(scored, study.scorers[0], [(0, 30, "asynchronous"), (0, 10, "obstructive-apnea")])
    study.score_all(scored, study.scorers[1], [(0, 30, "asynchronous")])
    page = new_page(study.admin)
    page.goto(f"{study.url}/rounds/{scored}/adjudicate/")
    shown_assignment(page)
    rows = page.locator("#others .lane").all_text_contents()
    assert sorted(rows) == ["asynchronous", "asynchronous", "obstructive-apnea"]


def test_the_queue_ends_when_its_last_epoch_was_finished_elsewhere(study, new_page):
    scorer, page, scored = study.scorers[0], new_page(study.scorers[0]), study.open_round(epoch_s=24)
    page.goto(f"{study.url}/rounds/{scored}/score/")
    shown_assignment(page)
    beyond_those_fetched_ahead = scorer.get(f"rounds/{scored}/assignments/")["results"][4]["id"]
    body = {"revision": 0, "segments": [], "done": True}
    scorer.call("PUT", f"assignments/{beyond_those_fetched_ahead}/annotation/", body)
    press(page, *["s", "Enter"] * 4, "Enter")
    expect(page.locator("#hint")).to_contain_text("That was the last epoch")
    expect(page.locator("#place")).to_have_text("Epoch 5 of 5 (finished) · 5 done")


def test_a_browser_shortcut_labels_nothing_and_a_key_that_changes_nothing_says_so(page, stored):
    press(page, "Alt+m", "s", "p")
    expect(page.locator("#hint")).to_contain_text("Nothing is left to label")
    stored.becomes((0, 30, "synchronous"))


def test_a_scorer_who_was_removed_is_told_why_a_draft_waits(study, page, stored, console_errors):
    console_errors.allow("status of 404")
    scorers = f"rounds/{page.url.split('/')[-3]}/scorers/"
    study.admin.call("DELETE", f"scorers/{study.admin.get(scorers)['results'][0]['id']}/")
    press(page, "p")
    expect(page.locator("#save-state")).to_contain_text("you no longer have this epoch")
    study.admin.post(scorers, email=study.scorers[0].email)
    stored.becomes((0, 30, "pause"))
