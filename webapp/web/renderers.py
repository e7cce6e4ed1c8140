"""JSON for the answers that hold thousands of samples."""

from typing import Any

import orjson
from rest_framework.renderers import JSONRenderer


class SamplesRenderer(JSONRenderer):
    """Ten times as fast on floats. It writes NaN as null, so figures must keep the default, which refuses NaN."""

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        return orjson.dumps(data)
