"""Reads a call's JSON exactly, and within bounds."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.parser import Parser

from tariffs.engine.jsontext import LONGEST_REQUEST, read_json
from tariffs.engine.messages import Refused
from tariffs.wording.words import say

from .errors import ApiError

DEEPEST = 8


def read_body(request: HttpRequest) -> Any:
    length = request.META.get("CONTENT_LENGTH") or ""
    if len(length) > 6 and (len(length) > 15 or (length.isdecimal() and int(length) > LONGEST_REQUEST)):
        message = _("A request may be at most %(limit)s bytes.") % {"limit": LONGEST_REQUEST}
        raise ApiError("too_large", message, "request")
    try:
        return read_json(request.body.decode().removeprefix("\ufeff"))
    except UnicodeDecodeError:
        raise ApiError("malformed", _("Send the JSON in UTF-8."), "request") from None
    except Refused as refused:
        raise ApiError("malformed", say(refused.refusal.message), refused.refusal.field) from None


class ExactParser(Parser):
    """What it reads may be copied and stored, so its depth is bounded too."""

    def parse_body(self, request: HttpRequest) -> Any:
        body = read_body(request)
        level = [body]
        for _depth in range(DEEPEST):
            nested = (
                each.values() if isinstance(each, dict) else each for each in level if isinstance(each, dict | list)
            )
            level = [item for items in nested for item in items]
        if level:
            raise ApiError("malformed", _("This JSON is nested too deeply."), "request")
        return body
