"""The labels that methods and scorers share, and their colours."""

PAUSE = "pause"
MOVEMENT = "movement"
SYNCHRONOUS = "synchronous"
ASYNCHRONOUS = "asynchronous"
SIGH = "sigh"
UNKNOWN = "unknown"
BREATHING = "breathing"
NON_BREATHING = "non-breathing"
APNEA = "apnea"
NO_DATA = "no-data"

FOUR_STATES = (PAUSE, MOVEMENT, ASYNCHRONOUS, SYNCHRONOUS)
"""In the papers' order of precedence."""
SIX_PATTERNS = (*FOUR_STATES, SIGH, UNKNOWN)
PRECEDENCE = (PAUSE, MOVEMENT, SIGH, ASYNCHRONOUS, SYNCHRONOUS, UNKNOWN)
"""Where a rater's labels overlap, the earlier one counts."""

COLOURS = {
    PAUSE: "#d55e00",
    MOVEMENT: "#e69f00",
    SYNCHRONOUS: "#56b4e9",
    ASYNCHRONOUS: "#cc79a7",
    SIGH: "#009e73",
    UNKNOWN: "#999999",
    BREATHING: "#0072b2",
    NON_BREATHING: "#f0e442",
    APNEA: "#882255",
    NO_DATA: "#e4e4e4",
}
"""After Okabe and Ito's palette, which people with colour blindness can tell apart."""
OTHER_COLOUR = "#666666"

_COARSER = {
    PAUSE: (APNEA, NON_BREATHING),
    MOVEMENT: (NON_BREATHING,),
    SYNCHRONOUS: (BREATHING,),
    ASYNCHRONOUS: (BREATHING,),
    SIGH: (BREATHING,),
    UNKNOWN: (NON_BREATHING,),
    APNEA: (NON_BREATHING,),
}


def counterpart(label: str, among: tuple[str, ...]) -> str | None:
    """The label itself if it is one of `among`, else the coarser one that includes it, else None."""
    return next((name for name in (label, *_COARSER.get(label, ())) if name in among), None)
