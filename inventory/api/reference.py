"""The OpenAPI description as a page, which needs no script and no internet."""

import json
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

Schema = dict[str, Any]
LIMITS = {
    "minimum": "from",
    "maximum": "up to",
    "maxItems": "items at most:",
    "maxLength": "letters at most:",
}


def _kind(schema: Schema) -> str:
    if "$ref" in schema:
        return schema["$ref"].rpartition("/")[2]
    if "anyOf" in schema:
        return " or ".join(map(_kind, schema["anyOf"]))
    if "enum" in schema:
        return " | ".join(map(json.dumps, schema["enum"]))
    kind = f"list of {_kind(schema['items'])}" if "items" in schema else schema.get("type", "file")
    if isinstance(values := schema.get("additionalProperties"), dict):
        kind = f"object of {_kind(values)}"
    limits = ", ".join(
        f"{words} {schema[name]:,.0f}" for name, words in LIMITS.items() if name in schema
    )
    return f"{kind} ({limits})" if limits else kind


def _content(part: Schema) -> str:
    return ", ".join(_kind(one.get("schema", {})) for one in part.get("content", {}).values())


def reference_page(request: HttpRequest, description: Schema) -> HttpResponse:
    operations = [
        {
            "method": method.upper(),
            "path": path,
            "about": ". ".join(filter(None, [one["summary"], one.get("description")])),
            "query": [
                f"{given['name']}: {_kind(given['schema'])}"
                for given in one["parameters"]
                if given["in"] == "query"
            ],
            "body": _content(one.get("requestBody", {})),
            "answers": [
                f"{status}: {_content(answer)}"
                for status, answer in sorted(one["responses"].items())
            ],
        }
        for path, methods in description["paths"].items()
        for method, one in methods.items()
    ]
    types = [
        {
            "name": name,
            "kind": _kind(schema) if "enum" in schema else "",
            "fields": [
                (
                    field,
                    _kind(about),
                    field in schema.get("required", ()),
                    about.get("description", ""),
                )
                for field, about in schema.get("properties", {}).items()
            ],
        }
        for name, schema in description["components"]["schemas"].items()
        if name != "Paging"
    ]
    return render(request, "api/reference.html", {"operations": operations, "types": types})
