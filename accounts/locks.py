"""Which locks an act on an insurer's business begins with."""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from common.acts import act
from common.locks import Lock, decree_lock, insurer_lock

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def locks_of(record: Any) -> list[Lock]:
    """Its insurer's and, shared, its decree's if it has one."""
    decree_id = getattr(record, "decree_id", None)
    return [insurer_lock(record.insurer_id), *([decree_lock(decree_id).shared] if decree_id else [])]


def insurers_act(perform: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes an act of a function whose first argument is a record of one insurer."""
    first = next(iter(signature(perform).parameters))

    @wraps(perform)
    def locked(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with act(*locks_of(args[0] if args else kwargs[first])):
            return perform(*args, **kwargs)

    return locked
