"""Which events a recording could have shown. Hours in which none could be found must not dilute a rate."""

from collections.abc import Mapping
from typing import Any

from django.db.models import F, FloatField, Q
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast
from django.db.models.lookups import LessThan

from analysis.channels import ABDOMEN, PPG, RIBCAGE, SPO2
from analysis.events import event

_NEEDED = {
    **dict.fromkeys((event.OBSTRUCTIVE_APNEA, event.MIXED_APNEA, event.POST_SIGH_APNEA), (RIBCAGE, ABDOMEN)),
    event.DESATURATION: (SPO2,),
    event.BRADYCARDIA: (PPG,),
}
_LEAST_SIGNAL_S = 1


def findable_kinds(quality: Mapping[str, Any], duration_s: float) -> list[str]:
    """A channel that is flat or missing throughout, as when no probe was attached, counts as absent."""
    channels = quality.get("channels", {})
    live = {role for role, one in channels.items() if one["flat_s"] + one["missing_s"] < duration_s - _LEAST_SIGNAL_S}
    return [kind for kind in event.KINDS if live.issuperset(_NEEDED.get(kind, ()))]


def could_show(kind: str, recording: str) -> Q:
    """The same rule in a query, where `recording` is the path to a recording."""
    condition = Q()
    for role in _NEEDED.get(kind, ()):
        path = f"{recording}__quality__channels__{role}"
        flat_s, missing_s = (Cast(KeyTextTransform(name, path), FloatField()) for name in ("flat_s", "missing_s"))
        condition &= Q(LessThan(flat_s + missing_s, F(f"{recording}__duration_s") - _LEAST_SIGNAL_S))
    return condition
