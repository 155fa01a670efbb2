"""Lists the Python names that a release offers to programs, with the arguments that each takes."""

import ast
import inspect
import json
from importlib import import_module
from pathlib import Path

from tarifario import __version__, api
from tests.installation import ROOT

FOLDER = Path(__file__).parent
NOT_THE_PRODUCT = {"tests", "benchmarks", "migrations", "__main__.py"}


def defined_in(body):
    for node in body:
        targets = getattr(node, "targets", [getattr(node, "target", None)])
        names = [getattr(node, "name", None), *(getattr(target, "id", None) for target in targets)]
        yield from ((name, node) for name in names if name and not name.startswith("_"))


def arguments_of(value):
    """Their names in order, or None for what is not called with arguments of its own."""
    is_plain_class = inspect.isclass(value) and type(value) is type and inspect.isfunction(value.__init__)
    if not (inspect.isfunction(value) or inspect.ismethod(value) or is_plain_class):
        return None
    marks = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return [
        marks.get(each.kind) or each.name + ("" if each.default is each.empty else "=")
        for each in inspect.signature(value).parameters.values()
    ]


def public_names():
    paths = (path for package in ROOT.glob("*/__init__.py") for path in package.parent.rglob("*.py"))
    for path in sorted(path.relative_to(ROOT) for path in paths):
        if not NOT_THE_PRODUCT.isdisjoint(path.parts):
            continue
        module = import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
        for name, node in defined_in(ast.parse((ROOT / path).read_text("utf-8")).body):
            value = getattr(module, name)
            yield f"{module.__name__}:{name}", arguments_of(value)
            for member, _node in defined_in(node.body) if isinstance(node, ast.ClassDef) else ():
                if hasattr(value, member):
                    yield f"{module.__name__}:{name}.{member}", arguments_of(getattr(value, member))
    # It defines none of its names, so the search above passes over them.
    for name in api.__all__:
        yield f"{api.__name__}:{name}", arguments_of(getattr(api, name))


def store():
    lines = (f"{json.dumps(name)}: {json.dumps(arguments)}" for name, arguments in dict(public_names()).items())
    (FOLDER / f"{__version__}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
