"""From a file to rating requests. It needs no insurer and stores nothing. See docs/insurers/fleets.md."""

from .fields import Field, Vocabulary
from .matching import Matching, match_columns
from .rows import Entry, FleetReader, read_entries
from .survey import Survey, open_table

__all__ = [
    "Entry",
    "Field",
    "FleetReader",
    "Matching",
    "Survey",
    "Vocabulary",
    "match_columns",
    "open_table",
    "read_entries",
]
