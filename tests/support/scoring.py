"""A study on a real server in which one person coordinates and two others score."""

from tests.support.files import simulated_edf


class ScoringStudy:
    def __init__(self, admin, content=None):
        self.admin, self.url = admin, admin.server.url
        self.study, subject = admin.new_subject()
        self.recording = admin.upload(subject, content or simulated_edf())
        self.scorers = admin.server.scorers
        for scorer in self.scorers:
            admin.post("memberships/", study=self.study, email=scorer.email, role="scorer")
        assert admin.settled(self.recording)["status"] == "ready"

    def open_round(self, **options):
        emails = [scorer.email for scorer in self.scorers]
        body = {"study": self.study, "name": "Round", "recordings": [self.recording], "scorers": emails, **options}
        return self.admin.post("rounds/", **body)["id"]

    def score_all(self, round_id, scorer, rows):
        segments = [dict(zip(("onset", "duration", "label"), row, strict=True)) for row in rows]
        for assignment in scorer.get(f"rounds/{round_id}/assignments/")["results"]:
            scorer.call(
                "PUT",
                f"assignments/{assignment['id']}/annotation/",
                {"revision": 0, "segments": segments, "done": True},
            )
