import io
import random
import re
from decimal import Decimal

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from accounts.models import AuditEntry, Jurisdiction
from common import acts
from tariffs import models
from tariffs.authoring.cells import enter_figures
from tariffs.catalogue import Catalogue, spec_of
from tariffs.engine.headings import labelled_tables
from tariffs.sheets.resources import BadFile
from tariffs.sheets.table_file import export_table, read_table
from tariffs.sheets.workbook import export_workbook, sheet_widgets
from tariffs.sheets.workbook_reader import read_workbook
from tariffs.storage import content_hash
from tariffs.wording.answers import answer
from tests.engine.shipped import random_request

from .conftest import SHIPPED, figure, first_version, table_of
from .pages import at, opened, upload


def shipped_table(code, table):
    return next(each for each in labelled_tables(spec_of(first_version(code))) if each.code == table)


def problems(read, *arguments):
    with pytest.raises(BadFile) as raised:
        read(*arguments)
    return [str(problem) for problem in raised.value.problems]


def edited(version, change):
    book, stream = openpyxl.load_workbook(io.BytesIO(export_workbook(version))), io.BytesIO()
    change(book)
    book.save(stream)
    return stream.getvalue()


def cell(book, sheet, code, column):
    header, *rows = book[sheet].rows
    return next(row for row in rows if row[0].value == code)[[each.value for each in header].index(column)]


@pytest.mark.parametrize("shape", ["list", "grid"])
@pytest.mark.parametrize(("file_format", "separator"), [("xlsx", ""), ("csv", ","), ("csv", ";")])
def test_every_table_reads_back_as_it_was_exported(db, shape, file_format, separator):
    for table in (each for code in SHIPPED for each in labelled_tables(spec_of(first_version(code)))):
        with translation.override("pt"):
            content = export_table(table, shape, file_format, separator)
        with translation.override("es"):
            assert tuple(read_table(table, content)) == table.cells, table.code


@pytest.mark.parametrize("language", ["en", "es", "pt"])
def test_export_then_import_through_the_pages_changes_nothing(draft_of, desk, language):
    draft = draft_of("pa-2006")
    fire = table_of(draft, "fire")
    desk.cookies["django_language"] = language
    for source, target in (
        (at("version_export", draft), at("version_import", draft)),
        (at("table_export", fire) + "?shape=list&format=csv", at("table_import", fire)),
    ):
        preview = opened(desk, target).send(file=upload(desk.get(source).content))
        assert not preview.response.context["difference"]
        preview.send()
    assert content_hash(spec_of(draft)) == first_version("pa-2006").content_hash
    assert AuditEntry.objects.first().action == "draft_started"


def test_a_table_import_is_previewed_and_then_saved(draft, desk):
    groups = table_of(draft, "groups")
    content = "Tarifa B\n\nGrupo;Prima\n1;6,05\n20. Motocicleta;1.250\n".encode("cp1252")
    preview = opened(desk, at("table_import", groups)).send(file=upload(content), change_reason="Notice 7")
    assert "5.50 6.05 +10.00%" in preview.text and figure(groups, "1|premium") == Decimal("5.5")
    preview.send()
    assert [figure(groups, key) for key in ("1|premium", "20|premium", "1|persons")] == [Decimal("6.05"), 1250, 417]
    assert AuditEntry.objects.first().reason == "Notice 7"
    assert "already used" in preview.send().text


def test_a_file_is_read_under_no_lock_and_a_change_made_meanwhile_is_kept(draft, desk, editor, monkeypatch):
    groups = table_of(draft, "groups")
    preview = opened(desk, at("table_import", groups)).send(file=upload("group,premium\n1,7\n"))

    def read_beside_a_colleague(*arguments):
        assert acts._under_way.get() is None
        enter_figures(groups, {("1", "premium"): (Decimal("5.5"), Decimal(6))}, editor)
        return read_table(*arguments)

    monkeypatch.setattr("tariffs.sheets.importing.read_table", read_beside_a_colleague)
    assert "Someone changed the draft" in preview.send().text and figure(groups, "1|premium") == 6


def test_a_preview_that_went_stale_is_shown_again(draft, desk, editor):
    groups = table_of(draft, "groups")
    preview = opened(desk, at("table_import", groups)).send(file=upload("group,premium\n1,7\n"))
    enter_figures(groups, {("1", "premium"): (Decimal("5.5"), Decimal(6))}, editor)
    again = preview.send()
    assert "Someone changed the draft" in again.text and figure(groups, "1|premium") == 6
    again.send()
    assert figure(groups, "1|premium") == 7


def test_a_file_with_errors_imports_nothing_and_names_every_one(draft, desk):
    groups = table_of(draft, "groups")
    rows = "group,premium,persons\n1,7,400\n2,NaN,#DIV/0!\n99,7,400\n1,8,400\n,8,400\n3,7,5,400\n"
    page = opened(desk, at("table_import", groups)).send(file=upload(rows))
    places = sorted((problem.row, problem.column) for problem in page.response.context["problems"])
    assert places == [(3, "B"), (3, "C"), (4, "A"), (5, None), (6, "A"), (7, None)]
    assert "ticket" not in page.fields and figure(groups, "1|premium") == Decimal("5.5")


def test_an_ambiguous_number_is_named_unless_the_decimal_mark_is_stated(db):
    table, content = shipped_table("ve-2003", "groups"), b"group,premium\n1,1.234\n"
    assert "Row 2, column B: “1.234”" in problems(read_table, table, content)[0]
    assert read_table(table, content, ",")[0].figure == 1234


def test_a_misspelt_column_is_not_silently_skipped(db):
    (problem,) = problems(read_table, shipped_table("ve-2003", "groups"), b"group,persons,premum\n1,2,3\n")
    assert problem == "Row 1, column C: The column “premum” is not known here. Did you mean “premium”?"


def test_a_column_of_remarks_is_passed_over(db):
    content = b"group,premium,Checked by,Observaciones\n1,2,Legal,2027\n"
    assert [cell.figure for cell in read_table(shipped_table("ve-2003", "groups"), content)] == [2]


def test_a_percent_sign_is_read_only_in_a_table_of_percentages(db):
    assert read_table(shipped_table("ve-2003", "claims_scale"), b"paid_claims,figure\n3-5,55%\n")[0].figure == 55
    assert "percentage" in problems(read_table, shipped_table("ve-2003", "groups"), b"group,premium\n1,55%\n")[0]


def test_a_list_sets_a_cells_marks(db):
    content = b"paid_claims,figure,status,printed,note_en\n1,10,Corrected,100,A slip\n2,?,,,\n"
    corrected, missing = read_table(shipped_table("ve-2003", "claims_scale"), content)
    assert (corrected.status, corrected.printed, corrected.note) == ("corrected", "100", {"en": "A slip"})
    assert (missing.status, missing.figure) == ("missing", None)


def test_numbers_export_as_numbers_and_text_never_as_a_formula(draft):
    models.Category.objects.filter(version=draft, code="bus").update(label={"en": "=HYPERLINK(1)"})
    content = export_workbook(draft)
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert [each.value for each in book["groups"][2]][1:] == [333, 417, 5.5]
    assert cell(book, "steps", "tractor_unit_group", "amount").value == 7
    assert {each.data_type for sheet in book for row in sheet.rows for each in row} <= {"s", "n", "d"}
    assert read_workbook(content).spec == spec_of(draft)


def test_an_edited_workbook_replaces_the_draft_after_its_preview(draft, desk):
    def change(book):
        book["groups"]["D2"] = 6
        cell(book, "steps", "high_claims", "when").value = "paid_claims > 4"

    preview = opened(desk, at("version_import", draft)).send(file=upload(edited(draft, change), "ve.xlsx"))
    assert "Cells that differ: 1. Rules and settings that differ: 1." in preview.text
    preview.send()
    assert figure(table_of(draft, "groups"), "1|premium") == 6
    assert str(figure(table_of(draft, "groups"), "2|premium")) == "6.50"
    assert spec_of(draft).steps[1].when == "paid_claims > 4"


def test_a_workbooks_errors_are_given_by_sheet_row_and_column(draft):
    def spoil(book):
        book["groups"]["B3"] = "many"
        cell(book, "steps", "high_claims", "kind").value = "refuse"
        cell(book, "categories", "bus", "source").value = "x" * 201
        book["choices"]["A2"] = "nobody"

    places = [problem.split(":")[0] for problem in problems(read_workbook, edited(draft, spoil))]
    assert sorted(places) == [
        "Sheet “categories”, row 4, column H",
        "Sheet “choices”, row 2, column A",
        "Sheet “groups”, row 3, column B",
        "Sheet “steps”, row 3, column G",
    ]


def test_a_formulas_error_in_a_workbook_names_its_cell(draft):
    def misspell(book):
        cell(book, "steps", "high_claims", "when").value = "paid_claim > 4"

    (problem,) = problems(read_workbook, edited(draft, misspell))
    assert problem.startswith("Sheet “steps”, row 3, column H: At character 1") and "“paid_claims”?" in problem


def test_a_file_that_is_no_workbook_of_a_tariff_is_refused(db):
    assert "These sheets are needed: decree" in problems(read_workbook, b"a,b\n1,2\n")[0]


def run(*arguments):
    call_command(*map(str, arguments), stdout=(output := io.StringIO()))
    return output.getvalue()


def figures(result):
    """An answer less its wording, in which a copy may show 2.5 for 2.50."""
    keys = ("status", "reason", "field", "minimum", "maximum", "levies")
    amounts = [(line["code"], line["amount"]) for line in result.get("lines", ())]
    amounts += result.get("terms", {}).items()
    exact = [(code, amount and Decimal(amount)) for code, amount in amounts]
    return {key: result.get(key) for key in keys} | {"amounts": exact, "warnings": len(result.get("warnings", ()))}


@pytest.mark.parametrize("code", SHIPPED)
def test_a_shipped_tariff_imported_under_a_new_code_is_the_same_tariff(db, tmp_path, code):
    run("export_tariff", code, tmp_path / "tariff.xlsx")
    assert "published" in run("import_tariff", tmp_path / "tariff.xlsx", "--code", "copy", "--publish")
    original, catalogue = spec_of(first_version(code)), Catalogue()
    assert spec_of(first_version("copy")) == original
    chance, rated = random.Random(code), 0
    for request in [*(each.request for each in original.examples), *(random_request(code, chance) for _ in range(300))]:
        old, copy = (figures(answer(catalogue.rate(request | {"tariff": name}))) for name in (code, "copy"))
        assert copy == old
        rated += old["status"] == "ok"
    assert rated > 60


def test_the_command_imports_into_a_draft_of_the_same_decree(db, tmp_path):
    run("export_tariff", "pa-2006", tmp_path / "pa.xlsx")
    assert "version 2: draft" in run("import_tariff", tmp_path / "pa.xlsx", "--valid-from", "2099-01-01")
    assert content_hash(spec_of(models.TariffVersion.objects.get(number=2))) == first_version("pa-2006").content_hash
    assert "errors: 0, open warnings: 0" in run("check_tariff", "pa-2006")


def test_an_exported_first_day_moves_for_a_draft_and_never_for_publishing(db, tmp_path, set_today):
    set_today("2030-05-01")
    run("export_tariff", "ve-2003", tmp_path / "ve.xlsx")
    with pytest.raises(CommandError, match="starts on the same day"):
        run("import_tariff", tmp_path / "ve.xlsx", "--publish")
    assert "version 2: draft, from 2030-05-02" in run("import_tariff", tmp_path / "ve.xlsx")


def test_the_manual_names_every_column_of_the_workbook(settings):
    lines = (settings.BASE_DIR / "docs/authority/workbook.md").read_text().splitlines()
    for sheet, columns in sheet_widgets().items():
        line = next(line for line in lines if line.startswith(f"| `{sheet}`"))
        assert [name for name in columns if not re.search(f"`{re.sub('_(en|es|pt)$', '(_en)?', name)}`", line)] == []


def test_a_tariff_that_cannot_be_published_is_not_half_imported(draft, tmp_path):
    def spoil(book):
        book["groups"]["D2"] = 99
        cell(book, "decree", "ve-2003", "jurisdiction").value = "elsewhere"

    (tmp_path / "ve.xlsx").write_bytes(edited(draft, spoil))
    with pytest.raises(CommandError, match="The example expects"):
        run("import_tariff", tmp_path / "ve.xlsx", "--code", "copy", "--publish")
    assert not Jurisdiction.objects.filter(code="elsewhere").exists()
    run("import_tariff", tmp_path / "ve.xlsx", "--code", "copy")
    assert models.Decree.objects.get(code="copy").jurisdiction.code == "elsewhere"
    with pytest.raises(CommandError, match="cannot be published"):
        run("check_tariff", "copy")


def test_the_commands_say_what_they_cannot_find(db, tmp_path):
    with pytest.raises(CommandError, match="There is no decree “xx”"):
        run("check_tariff", "xx")
    with pytest.raises(CommandError, match="could not be opened"):
        run("import_tariff", tmp_path / "absent.xlsx")
