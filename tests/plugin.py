"""Which tests run, in what order, and under what settings of Python and Hypothesis. pyproject.toml loads this."""

import pytest
from _pytest import runner
from hypothesis import settings as hypothesis_settings
from hypothesis.internal.conjecture import providers

from common.interpreter import collect_less_often, with_stack_room
from tests import shared
from tests.slow import TESTS, is_listed

# A file stays with one worker, so a long one that began late would leave the other idle.
LONGEST_FIRST = (
    "browser/test_every_page.py",
    "operations/test_package.py",
    "operations/test_backup.py",
    "test_access.py",
    "policies/machine/test_machine.py",
)

collect_less_often()
hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")
# Hypothesis also draws on the literals of the imported source, so any edit would make a seed play other stories.
providers._get_local_constants = providers.Constants


def pytest_configure(config):
    if not hasattr(config, "workerinput"):
        config.add_cleanup(shared.begin_run())
    if not config.option.markexpr:
        named = config.args_source == pytest.Config.ArgsSource.ARGS
        config.option.markexpr = "not package" if named else "not slow and not package"


def pytest_itemcollected(item):
    if is_listed(item.path, item.originalname) or "furnished" in item.fixturenames:
        item.add_marker("slow")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    places = {TESTS / name: place for place, name in enumerate(LONGEST_FIRST)}
    items.sort(key=lambda item: (places.get(item.path, len(places)), not item.get_closest_marker("slow")))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item, nextitem):
    return with_stack_room(runner.pytest_runtest_protocol)(item, nextitem)
