"""Logs as one JSON object a line, with no patient data and no secret."""

import json
import logging
import re
import traceback
from datetime import UTC, datetime
from pathlib import Path


def _message(record: logging.LogRecord) -> str:
    if record.name.startswith("webapp."):
        return record.getMessage()
    if record.name == "py.warnings":  # "FILE:LINE: CATEGORY: TEXT", and a reader's text may quote what it read.
        return ": ".join(record.getMessage().split(": ")[:2])
    line = str(record.msg).split("\n")[0]
    return re.sub(r" /.*", "", line) if record.name == "waitress" else line  # It ends some with the request's path.


class JsonFormatter(logging.Formatter):
    """Leaves out whatever could quote a file or an address: errors' and warnings' text, and libraries' arguments.

    Eupnea's own messages take only ids as arguments.
    """

    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": _message(record),
        }
        if match := getattr(getattr(record, "request", None), "resolver_match", None):
            entry |= {
                "message": "A request failed.",
                "route": match.route,
                "status": getattr(record, "status_code", None),
            }
        if record.exc_info and record.exc_info[0]:
            frames = traceback.extract_tb(record.exc_info[2])
            entry["error"] = record.exc_info[0].__name__
            entry["frames"] = [f"{'/'.join(Path(one.filename).parts[-3:])}:{one.lineno} {one.name}" for one in frames]
        return json.dumps(entry)
