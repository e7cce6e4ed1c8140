from django.apps import AppConfig


class AgreementConfig(AppConfig):
    name = "webapp.agreement"

    def ready(self) -> None:
        from webapp.agreement.event_tracks import consensus_tracks
        from webapp.results.track_choices import TRACK_SOURCES

        TRACK_SOURCES.append(consensus_tracks)
