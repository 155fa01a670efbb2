"""The API's operations. All need a key but those that are mounted as public."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_noop
from ninja import NinjaAPI
from ninja.renderers import BaseRenderer
from pydantic_core import to_json

from .bodies import ExactParser
from .errors import error_response
from .gate import InsurerKey
from .parameters import warning_of_unknown
from .routes import (
    changes,
    claims,
    cover,
    ending,
    endorsing,
    insurers,
    mailing,
    outlets,
    policies,
    quotes,
    rating,
    tariffs,
    undoing,
    verifying,
)


class Renderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return to_json(data)


class Api(NinjaAPI):
    def get_content_type(self) -> str:
        return Renderer.media_type

    def get_openapi_operation_id(self, operation: Any) -> str:
        return str(operation.view_func.__name__)

    def set_default_exception_handlers(self) -> None:
        self.add_exception_handler(Exception, error_response)


api = Api(
    title="Tarifario",
    version="1",
    description=gettext_noop("Rate risks, file quotes and keep policies and claims from your own systems."),
    urls_namespace="api",
    auth=InsurerKey(),
    parser=ExactParser(),
    renderer=Renderer(),
    openapi_url=None,
)
api.add_decorator(warning_of_unknown, mode="view")
for public in (rating, tariffs, insurers, verifying, cover):
    api.add_router("", public.router, auth=None)
for keyed in (quotes, policies, endorsing, ending, undoing, claims, changes, mailing, outlets):
    api.add_router("", keyed.router)
