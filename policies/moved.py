"""Keeps the modules of release 0.1.0 importable. Each is made, when asked for, of the modules that took its place."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

_NOW_IN = {
    "policies.cancelling": ("timeline.cancelling",),
    "policies.claim_forms": ("claims.forms",),
    "policies.claim_money": ("claims.money", "claims.paying", "claims.covers"),
    "policies.covers": ("timeline.covers", "timeline.occupancy", "timeline.index", "identity.details"),
    "policies.declarations": ("history.declarations",),
    "policies.declared_file": ("history.declared_file",),
    "policies.disclosure": ("history.disclosure",),
    "policies.endorsing": ("timeline.endorsing", "timeline.trips", "timeline.conditions"),
    "policies.issuing": ("timeline.issuing",),
    "policies.ledger": ("money.ledger", "money.billing", "money.prices"),
    "policies.line_totals": ("history.line_totals",),
    "policies.paying": ("money.paying",),
    "policies.pooling": ("history.pooling",),
    "policies.prices": ("money.prices",),
    "policies.renewal_reasons": ("timeline.renewal_reasons",),
    "policies.renewing": (
        "timeline.renewing",
        "timeline.next_term",
        "timeline.due",
        "timeline.notice",
        "timeline.carried_risk",
    ),
    "policies.verification": ("documents.verification",),
}


def names_of(module: str, *homes: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module whose names now live in these modules of `policies`."""

    def find(name: str) -> Any:
        # `from package import submodule` asks the package first, and must not set off importing its siblings.
        if not name.startswith("_") and find_spec(f"{module}.{name}") is None:
            for home in homes:
                if name in (names := vars(import_module(f"policies.{home}"))):
                    return names[name]
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


class _ReleasedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _NOW_IN else None

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(_NOW_IN[module.__name__]):
            names = vars(import_module(f"policies.{home}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("_")})


def keep_released_modules() -> None:
    sys.meta_path.append(_ReleasedModules())
