"""How numbers are written, in pages and in reports alike."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import template

from analysis.labels import COLOURS, OTHER_COLOUR

register = template.Library()


@register.filter
def duration(seconds: float | None) -> str:
    if seconds is None:
        return "–"
    if seconds < 59.95:
        return f"{round(seconds, 1):g} s"
    if round(seconds) < 3600:
        return "{} min {} s".format(*divmod(round(seconds), 60))
    return "{} h {} min".format(*divmod(round(seconds / 60), 60))


@register.filter
def kappa(value: float | None) -> str:
    return f"{value:.3f}" if isinstance(value, int | float) else "undefined"


@register.filter
def decimal(value: float | None) -> str:
    return "–" if value is None else f"{value:.1f}"


@register.filter
def interval(bounds: Sequence[float] | None) -> str:
    return f"{bounds[0]:.3f} to {bounds[1]:.3f}" if bounds else "–"


@register.filter
def percent(share: float | None) -> str:
    return f"{100 * share:.1f} %" if isinstance(share, int | float) else "–"


@register.filter
def colour(label: str) -> str:
    return COLOURS.get(label, OTHER_COLOUR)


@register.filter
def item(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key)


@register.filter
def pairs(mapping: Mapping[Any, Any]) -> list[tuple[Any, Any]]:
    """A template's `.items` would find a label that someone named "items"."""
    return list(mapping.items())
