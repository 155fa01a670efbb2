"""Keeps released modules and names importable after they move. A package lists its own in `moved.py`."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

Homes = tuple[str, ...]


class _MovedModules(MetaPathFinder, Loader):
    def __init__(self) -> None:
        self.homes: dict[str, Homes] = {}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self.homes else None

    def exec_module(self, module: ModuleType) -> None:
        homes = [import_module(home) for home in self.homes[module.__name__]]
        if len(homes) == 1:
            # The very same module, so that a value set under one name is seen under the other.
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({name: value for name, value in vars(home).items() if not name.startswith("_")})


_FINDER = _MovedModules()
# It comes first: otherwise a moved package's modules would be found through their new folder, and run a second time.
sys.meta_path.insert(0, _FINDER)


def keep_modules(homes: Mapping[str, str | Homes]) -> None:
    """Each released module is made, when asked for, of the module or modules that took its place."""
    _FINDER.homes |= {name: (now,) if isinstance(now, str) else now for name, now in homes.items()}


def names_of(module: str, *homes: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module that is still there, but whose released names now live in `homes`."""

    def find(name: str) -> Any:
        if not name.startswith("_") and not _is_submodule(module, name):
            for home in homes:
                if name in (names := vars(import_module(home))):
                    return names[name]
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


def _is_submodule(module: str, name: str) -> bool:
    """`from package import submodule` asks the package first, and must not set off importing its siblings."""
    return "__path__" in vars(sys.modules[module]) and find_spec(f"{module}.{name}") is not None
