"""A query parameter that an operation does not take is named in a header. Refusing it would break calls that work."""

from collections.abc import Callable
from functools import wraps
from inspect import unwrap
from typing import Any
from urllib.parse import quote

from django.http import HttpRequest, HttpResponseBase

_MOST_NAMED = 10
_LONGEST_NAME = 60
Run = Callable[..., HttpResponseBase]


def warning_of_unknown(run: Run) -> Run:
    """Decorates a ninja operation's `run`, so that a refusal has the header too."""
    queries = [model for model in unwrap(run).__self__.models if model.__ninja_param_source__ == "query"]
    known = {name for model in queries for name in model.__ninja_flatten_map__}

    @wraps(run)
    def run_and_warn(request: HttpRequest, **parts: Any) -> HttpResponseBase:
        response = run(request, **parts)
        if unknown := [name for name in request.GET if name not in known]:
            response["Warning"] = ", ".join(map(_warning, unknown[:_MOST_NAMED]))
        return response

    return run_and_warn


def _warning(name: str) -> str:
    return f'299 - "Unknown query parameter: {quote(name, safe="[]")[:_LONGEST_NAME]}"'
