"""Writes the audit log. Every package calls it, so it imports only `accounts.models` and `common`.

The log's two tables are among the models of `accounts`, because released databases and backups have them there.
"""

from .actions import Action
from .chaining import LENGTH
from .seals import seal, seal_text, sealed
from .writing import SYSTEM, append, entry, record

__all__ = ["LENGTH", "SYSTEM", "Action", "append", "entry", "record", "seal", "seal_text", "sealed"]
