"""The font of PDFs and pictures, and what happens to characters that it lacks."""

import unicodedata
from functools import cache
from importlib.resources import files
from pathlib import Path

from fontTools.ttLib import TTFont

FAMILY = "DejaVu Sans"
FOLDER = Path(str(files("matplotlib") / "mpl-data" / "fonts" / "ttf"))


@cache
def _drawable() -> frozenset[str]:
    with TTFont(FOLDER / "DejaVuSans.ttf") as plain, TTFont(FOLDER / "DejaVuSans-Bold.ttf") as bold:
        return frozenset(map(chr, plain.getBestCmap().keys() & bold.getBestCmap().keys())) | {"\n"}


class Printer:
    """Writes a character that has no glyph as its code point, and remembers it."""

    def __init__(self) -> None:
        self._missing: set[str] = set()

    def __call__(self, text: str) -> str:
        text = unicodedata.normalize("NFC", text)
        missing = set(text) - _drawable()
        self._missing |= missing
        return "".join(f"[U+{ord(one):04X}]" if one in missing else one for one in text) if missing else text

    def warning(self) -> str:
        scripts = sorted({unicodedata.name(one, "UNNAMED").split()[0] for one in self._missing})
        if not scripts:
            return ""
        return (
            f"There is no font for some characters ({', '.join(scripts)}), so they are printed as their Unicode "
            "numbers. The page and the workbook show them as written."
        )
