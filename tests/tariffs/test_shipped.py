from datetime import date

import pytest

from tariffs.catalogue import Catalogue, spec_of
from tariffs.engine.examples import example_problems
from tariffs.engine.headings import labelled_tables
from tariffs.engine.spec import LANGUAGES
from tariffs.shipping.textformat import DATA, read_folder
from tests.engine.shipped import CODES, tariff

pytestmark = pytest.mark.parametrize("code", CODES)


def texts_in(value):
    if isinstance(value, dict) and value and value.keys() <= set(LANGUAGES):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from texts_in(item)


def test_the_worked_examples_pass(code):
    assert len(tariff(code).spec.examples) >= 3
    assert list(example_problems(tariff(code), date.fromisoformat(read_folder(DATA / code).valid_from))) == []


def test_every_text_is_in_three_languages(code):
    folder = read_folder(DATA / code)
    texts = list(texts_in([folder.jurisdiction, folder.decree, folder.spec.document()]))
    assert len(texts) > 50
    assert [text for text in texts if not all(text.get(language, "").strip() for language in LANGUAGES)] == []


def test_everything_that_a_reader_sees_has_a_label(code):
    spec = tariff(code).spec
    axes = [axis for table in labelled_tables(spec) for axis in table.axes]
    labelled = [*spec.categories, *spec.factors, *spec.tables, *spec.schemes, *spec.particulars, *spec.examples]
    labelled += [choice for factor in spec.factors for choice in factor.choices]
    labelled += [step for step in spec.steps if step.kind != "warning"]
    labelled += [axis for axis in axes if axis.name != "category"]
    labelled += [key for axis in axes if axis.kind == "choices" for key in axis.keys]
    assert [row for row in labelled if not row.label] == []


def test_every_figure_and_rule_cites_the_decree(code):
    spec = tariff(code).spec
    cited = [*spec.tables, *spec.steps, *spec.schemes, *spec.readings]
    assert [row.code for row in cited if not row.source] == []


def test_every_misprint_has_its_note_and_a_correction_its_printed_figure(code):
    cells = [cell for table in tariff(code).spec.tables for cell in table.cells]
    assert all(cell.note for cell in cells if cell.status in ("corrected", "doubtful"))
    assert all(cell.printed not in ("", str(cell.figure)) for cell in cells if cell.status == "corrected")
    assert all((cell.figure is None) == (cell.status == "missing") for cell in cells)


@pytest.mark.django_db
def test_the_installed_version_is_the_one_in_the_files(code):
    [version] = Catalogue().timeline(code).versions
    installed, shipped = spec_of(version).document(), tariff(code).spec.document()
    for table in (*installed["tables"], *shipped["tables"]):
        table["cells"].sort(key=lambda cell: cell["key"])
    assert installed == shipped
