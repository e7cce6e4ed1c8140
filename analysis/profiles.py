"""How fast a population breathes, as a stretch of the papers' infant time scale."""

from dataclasses import dataclass

from analysis.errors import InputError


@dataclass(frozen=True)
class Profile:
    """Every frequency in the papers is multiplied by `tempo`, and every window divided by it."""

    id: str
    tempo: float

    @property
    def breathing_band_hz(self) -> tuple[float, float]:
        return 0.4 * self.tempo, 2.0 * self.tempo


INFANT = Profile("infant", 1.0)
PROFILES = {profile.id: profile for profile in (INFANT, Profile("child", 0.55), Profile("adult", 0.3))}


def profile_named(name: str) -> Profile:
    if name not in PROFILES:
        raise InputError(f"There is no profile {name!r}. Choose one of {', '.join(PROFILES)}.")
    return PROFILES[name]
