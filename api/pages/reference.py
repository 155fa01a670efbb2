"""The API's reference page. It is set from the OpenAPI document, so the two cannot differ, and needs no script."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import public
from common.language import language

from ..errors import STATUS_OF
from ..once import KEPT
from ..openapi import document

Part = dict[str, Any]


class Reference:
    def __init__(self, described: Part) -> None:
        self.paths = described["paths"]
        self.schemas = described["components"]["schemas"]
        # The objects that something links to, in the order in which they are met.
        self.linked: list[str] = []

    def kind(self, schema: Part) -> SafeString:
        if "$ref" in schema:
            name = schema["$ref"].rpartition("/")[2]
            if "properties" not in self.schemas[name]:
                return self.kind(self.schemas[name])
            if name not in self.linked:
                self.linked.append(name)
            return format_html('<a href="#object-{0}">{0}</a>', name)
        if "anyOf" in schema:
            return format_html_join(" | ", "{}", ([self.kind(each)] for each in schema["anyOf"]))
        if "enum" in schema or "const" in schema:
            return format_html_join(" | ", '"{}"', ([each] for each in schema.get("enum") or [schema["const"]]))
        if "items" in schema:
            return format_html("[{}]", self.kind(schema["items"]))
        return escape(schema.get("format") or schema.get("type", "JSON"))

    def field(self, name: str, schema: Part, required: bool, help_text: str = "") -> Part:
        return {
            "name": name,
            "kind": self.kind(schema),
            "required": required,
            "help": schema.get("description", help_text),
        }

    def fields(self, schema: Part) -> list[Part]:
        if "$ref" in schema:
            schema = self.schemas[schema["$ref"].rpartition("/")[2]]
        required = schema.get("required", ())
        properties = schema.get("properties", {})
        return sorted(
            (self.field(name, each, name in required) for name, each in properties.items()),
            key=lambda field: not field["required"],
        )

    def operation(self, method: str, path: str, operation: Part) -> Part:
        status, success = next(iter(operation["responses"].items()))
        media_type, answer = next(iter(success["content"].items()))
        shown = {
            "method": method.upper(),
            "path": path,
            "status": status,
            "answer": self.kind(answer["schema"]) if media_type == "application/json" else media_type,
            "parameters": [
                self.field(each["name"], each["schema"], each["required"], each.get("description", ""))
                | {"place": _("in a header") if each["in"] == "header" else _("in the address")}
                for each in operation["parameters"]
                if each["in"] != "path"
            ],
        }
        for media_type, body in operation.get("requestBody", {}).get("content", {}).items():
            fields = self.fields(body["schema"])
            shown |= {"body_type": media_type, "body": fields, "body_kind": "" if fields else self.kind(body["schema"])}
        return operation | shown

    def groups(self) -> dict[str, list[Part]]:
        groups: dict[str, list[Part]] = {}
        for path, operations in self.paths.items():
            for method, operation in operations.items():
                groups.setdefault(_(operation["tags"][0]), []).append(self.operation(method, path, operation))
        return groups

    def objects(self) -> list[tuple[str, list[Part]]]:
        # Describing one object can link to another, which joins the list as it is walked.
        return sorted((name, self.fields(self.schemas[name])) for name in self.linked)


@public
@require_safe
def openapi_json(_request: HttpRequest) -> HttpResponse:
    return JsonResponse(document(language()))


@public
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    described = document(language())
    reference = Reference(described)
    context = {
        "title": _("API reference"),
        "lead": described["info"]["description"],
        "links": [("openapi.json", reverse("openapi_json"))],
        "groups": reference.groups(),
        "error": reference.kind({"$ref": "/Error"}),
        "objects": reference.objects(),
        "statuses": STATUS_OF,
        "calls": settings.API_CALLS_A_MINUTE,
        "days": KEPT.days,
    }
    return render(request, "api/reference.html", context)
