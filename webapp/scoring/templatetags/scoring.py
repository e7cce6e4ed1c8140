from typing import Any

from django import template

from webapp.accounts.models import User
from webapp.scoring.overview import own_parts

register = template.Library()


@register.inclusion_tag("scoring/waiting.html")
def open_rounds_of(user: User) -> dict[str, Any]:
    return {"parts": own_parts(user, round__closed=False)}
