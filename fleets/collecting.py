"""Keeps Python's garbage collector out of a long file's way."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# More objects than a chunk of rows has alive at once.
_NEW_OBJECTS = 100_000


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Rows are freed as they are done with, and hold no cycles. Looking through them for some only takes time."""
    usual, *older = gc.get_threshold()
    gc.set_threshold(_NEW_OBJECTS, *older)
    try:
        yield
    finally:
        # Where two threads overlap, the one that found it raised leaves it to the other.
        if usual != _NEW_OBJECTS:
            gc.set_threshold(usual, *older)
