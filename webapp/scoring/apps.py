from django.apps import AppConfig


class ScoringConfig(AppConfig):
    name = "webapp.scoring"

    def ready(self) -> None:
        from webapp.recordings.hooks import about_to_change, about_to_erase, rater_about_to_change
        from webapp.results.access import BLINDS
        from webapp.results.track_choices import TRACK_SOURCES
        from webapp.scoring.access import recordings_being_scored
        from webapp.scoring.event_tracks import scorers_tracks
        from webapp.scoring.rounds import refuse_if_frozen, refuse_if_scored
        from webapp.scoring.training import forget

        BLINDS.append(recordings_being_scored)
        TRACK_SOURCES.append(scorers_tracks)
        about_to_change.connect(refuse_if_scored)
        rater_about_to_change.connect(refuse_if_frozen)
        about_to_erase.connect(forget)
