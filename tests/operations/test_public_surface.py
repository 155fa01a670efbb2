"""docs/programmers/public-surface.md lists what there is, and there is what it lists."""

import ast
import dataclasses
import inspect
import re
import subprocess
import sys
import textwrap
from operator import attrgetter

import pytest
from django.core.management import load_command_class
from django.core.management.base import BaseCommand

from api.root import api as web_api
from config import health
from tarifario import api
from tests.installation import ROOT, pdf_text
from tests.operations.names.listing import arguments_of, public_names
from tests.operations.names.test_names import still_takes
from tests.operations.release import own_commands, routes

PAGE = (ROOT / "docs/programmers/public-surface.md").read_text("utf-8")


def rows_under(heading):
    """The cells of each row in that section's tables, without the tables' headers."""
    marks = heading.split()[0]
    section = re.split(rf"^#{{2,{len(marks)}}} ", PAGE.partition(f"\n{heading}\n")[2], flags=re.M)[0]
    rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("| `")]
    assert rows, heading
    return rows


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


@dataclasses.dataclass
class Listed:
    name: str
    arguments: list | None
    attributes: list

    @property
    def value(self):
        return attrgetter(self.name)(api)


def listed_names():
    for written, purpose in rows_under("## Python"):
        name, is_called, arguments = quoted(written)[0].partition("(")
        arguments = re.findall(r"\w+=?", arguments) if is_called else None
        yield Listed(name, arguments, re.findall(r"`\.(\w+)`", purpose))


NAMES = list(listed_names())
each_name = pytest.mark.parametrize("listed", NAMES, ids=attrgetter("name"))


def test_the_page_and_the_module_have_the_same_names():
    assert {listed.name.partition(".")[0] for listed in NAMES} == set(api.__all__)


@each_name
def test_a_name_takes_the_listed_arguments_and_has_the_listed_attributes(listed):
    value = listed.value
    if listed.arguments is None:
        assert inspect.isclass(value)
    else:
        taken = [each for each in arguments_of(value) if each != "self"]
        assert still_takes(listed.arguments, taken), taken
    fields = {field.name for field in dataclasses.fields(value)} if dataclasses.is_dataclass(value) else set()
    assert [name for name in listed.attributes if name not in fields and not hasattr(value, name)] == []


def docstring_of(value):
    """From the source, since dataclasses and models make one up when there is none."""
    return ast.get_docstring(ast.parse(textwrap.dedent(inspect.getsource(value))).body[0])


def test_every_name_has_a_docstring():
    values = {listed.name: listed.value for listed in NAMES} | {name: getattr(api, name) for name in api.__all__}
    assert [name for name, value in values.items() if not docstring_of(value)] == []


def test_a_stored_release_records_the_modules_names():
    recorded = dict(public_names())
    assert recorded["tarifario.api:issue_policy"] == ["quote", "contract", "by"]
    assert [name for name in api.__all__ if f"tarifario.api:{name}" not in recorded] == []


def test_the_example_prints_what_the_page_says_and_saves_a_signed_certificate(site, tmp_path):
    example, printed = re.findall(r"```\w+\n(.*?)```", PAGE, re.S)
    site.manage("demo", "--policies=0")
    environment = site.environment | {"PYTHONPATH": str(ROOT)}
    ran = subprocess.run([sys.executable, "-c", example], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert ran.stdout == printed, ran.stderr
    certificate = (tmp_path / "certificate.pdf").read_bytes()
    assert "AB-123" in pdf_text(certificate)
    assert b"/ByteRange" in certificate


COMMANDS = {quoted(usage)[0]: set(quoted(flags)) for usage, flags, _does in rows_under("## Commands")}


def actions_of(command):
    return command.create_parser("tarifario", "command")._actions


def flags_of(command):
    return {flag for action in actions_of(command) for flag in action.option_strings}


def inherited_flags(command):
    """Those of Django's command, or of the library's that ours extends."""
    foreign = (base for base in type(command).__mro__ if not (ROOT / base.__module__.partition(".")[0]).is_dir())
    return flags_of(next(base for base in foreign if issubclass(base, BaseCommand))())


def test_every_command_is_listed():
    assert sorted(usage.split()[0] for usage in COMMANDS) == sorted(own_commands())


@pytest.mark.parametrize("usage", COMMANDS)
def test_a_command_has_the_listed_arguments_and_flags_and_no_others(usage):
    name, *arguments = usage.split()
    command = load_command_class(own_commands()[name], name)
    positional = [action for action in actions_of(command) if not action.option_strings]
    assert arguments == [each.dest.upper() if each.required else f"[{each.dest.upper()}]" for each in positional]
    assert flags_of(command) - inherited_flags(command) <= COMMANDS[usage] <= flags_of(command)


@pytest.mark.parametrize(("heading", "needs_key"), [("### Open to anyone", False), ("### With an insurer's key", True)])
def test_every_api_call_is_listed_with_its_query_parameters(heading, needs_key):
    listed = {call: set(quoted(query)) for calls, query, _does in rows_under(heading) for call in quoted(calls)}
    served = {
        f"{method.upper()} {path[1:]}": {each["name"] for each in call["parameters"] if each["in"] == "query"}
        for path, calls in web_api.get_openapi_schema(path_prefix="/")["paths"].items()
        for method, call in calls.items()
        if bool(call.get("security")) == needs_key
    }
    assert listed == served


def test_every_listed_address_is_served():
    listed = {re.sub(r"{\w+}", "*", address) for cell, _what in rows_under("## Addresses") for address in quoted(cell)}
    assert listed - {f"/{route}" for route in routes()} - set(health.PATHS) == set()
