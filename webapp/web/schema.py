"""Completes the OpenAPI schema with the answers that every route can give."""

from typing import Any

_ERRORS = {
    "400": "The request is invalid.",
    "401": "No sign-in and no valid token.",
    "403": "The caller may not do this, or the CSRF token is missing.",
    "404": "No such object, or one that the caller may not see.",
    "409": "The object is not in a state that allows this.",
    "415": "The body's format is not accepted.",
    "429": "Too many requests.",
    "503": "The database or the storage is away. Nothing was saved.",
    "507": "The server's disk is full. Nothing was saved.",
}


def add_errors(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    problem = {"type": "object", "required": ["detail"], "properties": {"detail": {"type": "string"}}}
    result["components"].setdefault("schemas", {})["Error"] = problem
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    result["components"]["responses"] = {
        code: {"description": text, "content": content} for code, text in _ERRORS.items()
    }
    for operations in result["paths"].values():
        for operation in operations.values():
            for code in _ERRORS:
                operation["responses"].setdefault(code, {"$ref": f"#/components/responses/{code}"})
    return result
