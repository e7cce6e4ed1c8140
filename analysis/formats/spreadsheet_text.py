"""Keeps people's text from being run as a formula when a CSV file is opened in a spreadsheet."""

_RISKY = ("=", "+", "-", "@", "\t", "\r")


def guarded(text: str) -> str:
    """The text behind an apostrophe, if a spreadsheet would otherwise evaluate it."""
    return f"'{text}" if text.lstrip("'").startswith(_RISKY) else text


def unguarded(text: str) -> str:
    """The inverse of `guarded`."""
    return text[1:] if text.startswith("'") and text.lstrip("'").startswith(_RISKY) else text
