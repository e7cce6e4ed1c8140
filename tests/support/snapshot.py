"""What a portal holds, as its API gives it."""

from tests.support.server import wait_for


def scored_study(study):
    """Fills a `ScoringStudy` with a finished round."""
    round_id = study.open_round()
    for scorer, seconds in zip(study.scorers, (10, 14), strict=True):
        study.score_all(round_id, scorer, [(0, seconds, "pause"), (seconds, 30 - seconds, "synchronous")])
    return round_id


def everything(coordinator, scorers):
    """Signals, tracks, annotations with their revisions, and kappa."""
    found = {}
    for recording in coordinator.get("recordings/")["results"]:
        url = f"recordings/{recording['id']}"
        found[f"{url} signals"] = coordinator.get(f"{url}/signals/?start=3&end=3.2")["signals"]
        for run in coordinator.get(f"{url}/runs/")["results"]:
            status, content = coordinator.send("GET", f"runs/{run['id']}/track.csv")
            assert status == 200, content
            found[f"run {run['id']}"] = [run["created_at"], run["parameters"], content.decode()]
    for scored in coordinator.get("rounds/")["results"]:
        url = f"rounds/{scored['id']}"
        experts = wait_for(lambda url=url: coordinator.get(f"{url}/agreement/").get("experts"), "the agreement")
        found[f"{url} kappa"] = round(experts["fleiss_kappa"], 9)
        for scorer in scorers:
            for assignment in scorer.get(f"{url}/assignments/")["results"]:
                revisions = scorer.get(f"assignments/{assignment['id']}/revisions/")["results"]
                found[f"assignment {assignment['id']}"] = [
                    [one["revision"], one["done"], one["segments"]] for one in revisions
                ]
    return found
