"""Two settings of CPython that do not suit Django's deep calls and many objects."""

import gc
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# CPython rounds a frame of this many words up to a block of twice as many.
_FRAME_WORDS = 2**15
_NEW_OBJECTS = 50_000


def with_stack_room(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Keeps all the calls within `function` in one block of memory.

    CPython keeps frames in blocks of 16 KiB, and gives a block back to the system as soon as it is empty. A loop at
    the edge of one maps and unmaps memory at every call, which can double the time of a query. An oversized frame
    gets a large block, and the calls within it use the rest.
    """

    def call(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        return function(*arguments, **options)

    call.__code__ = call.__code__.replace(co_stacksize=_FRAME_WORDS)
    return wraps(function)(call)


def collect_less_often() -> None:
    """For the whole process. Importing and migrating make millions of objects, and the default looks at every 700."""
    gc.set_threshold(_NEW_OBJECTS)
