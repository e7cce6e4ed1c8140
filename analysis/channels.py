"""Channel roles, and how they are recognised from the names that equipment gives."""

import re
import unicodedata
from collections.abc import Sequence

RIBCAGE = "ribcage"
ABDOMEN = "abdomen"
RESPIRATION = "respiration"
SPO2 = "spo2"
PPG = "ppg"
AIRFLOW = "airflow"

BELTS = (RIBCAGE, ABDOMEN, RESPIRATION)
ROLES = (*BELTS, AIRFLOW, PPG, SPO2)

_EFFORT = "(resp|res|effort|rip|belt)?"
_PATTERNS = {
    RIBCAGE: f"{_EFFORT}(thor|tho|thorax|thoracic|chest|ribcage|rc|rcg){_EFFORT}|respc",
    ABDOMEN: f"{_EFFORT}(abd|abdo|abdomen|abdominal|abdmn|ab){_EFFORT}|respa",
    RESPIRATION: r"(resp|respiration)(rsp\d+[a-z]?)?",
    SPO2: "sp[o0]2|sa[o0]2|sat|so2|saturation",
    PPG: "(rd)?pleth(wv)?|plethysmogram|pulsewaveform|ppg",
    AIRFLOW: "airflow|flow|(resp)?(oro)?nasal(pressure|flow)?|thermistor|cannula",
}
_UNITS = r"%|[mμu]?v|volts?|[an]\.?u\.?|arb\.?( units)?|(adc )?counts?|ad[uc]|m?l|[cm]m|ohms?"
_TRAILING_UNIT = re.compile(rf"\s*[(\[]({_UNITS})[)\]]\s*$|[ _]([mμu]?v|au)$")
_NESTED = re.compile(r"(?:[-\w ]+/)+?(?P<name>[-\w ]+)(?:/(?:v|values?|data|signal|samples))?")
"""A path such as `data/ppg/v` or `night/Thorax`."""


def role_of(name: str) -> str | None:
    """The role that the whole of a name stands for, so that look-alikes such as "RIP Sum" have none."""
    folded = _TRAILING_UNIT.sub("", unicodedata.normalize("NFKD", name).casefold())
    if (nested := _NESTED.fullmatch(folded)) and not role_of(folded.partition("/")[0]):  # Not "Thor/Abd".
        folded = nested["name"]
    letters = re.sub(r"[\W_]+", "", folded)
    return next((role for role, pattern in _PATTERNS.items() if re.fullmatch(pattern, letters)), None)


def recognise(names: Sequence[str]) -> dict[str, list[int]]:
    """For each role, the positions of the channels whose names stand for it."""
    found: dict[str, list[int]] = {}
    for position, name in enumerate(names):
        if role := role_of(name):
            found.setdefault(role, []).append(position)
    return found
