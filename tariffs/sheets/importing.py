"""Puts a table's file or a workbook into a draft."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction, User
from audit import log
from common.acts import NotAllowed, act
from common.language import language
from spreadsheets import DecimalMark
from spreadsheets.notation import style_of

from ..authoring.cells import labelled_table, save_cells, with_cells
from ..authoring.diff import Difference, compare, compare_tables
from ..authoring.drafts import fingerprint, record_change, require_draft
from ..catalogue import spec_of
from ..checks.timing import next_free_day
from ..engine import Spec
from ..engine.shares import worked_out
from ..engine.spec import Example
from ..models import Decree, RateTable, TariffVersion
from ..publishing.versions import start_draft
from ..storage import settings_of, spec_from_rows, write_examples, write_spec
from .as_stored import as_stored
from .columns import texts_of
from .prices import read_prices
from .resources import BadFile, Line
from .table_file import open_sheets, read_table
from .workbook_reader import Workbook, read_workbook


@dataclass(frozen=True)
class Proposal:
    """What a file would change, and how to save that."""

    difference: Difference
    state: str
    save: Callable[[str], Any]
    state_now: Callable[[], str] | None = None

    @act()
    def save_if_unchanged(self, reason: str) -> bool:
        """The file was read with no lock held, so somebody may have changed the draft since."""
        if self.state_now and self.state_now() != self.state:
            return False
        self.save(reason)
        return True


def _state_of_table(row: RateTable) -> str:
    stored = RateTable.objects.filter(pk=row.pk).first()
    return fingerprint(labelled_table(stored).model_dump_json()) if stored else ""


def _state_of_draft(draft: TariffVersion) -> str:
    stored = TariffVersion.objects.filter(pk=draft.pk).first()
    return fingerprint(spec_from_rows(stored).document()) if stored else ""


def propose_table(row: RateTable, by: User | None, content: bytes, mark: DecimalMark | None) -> Proposal:
    table = labelled_table(row)
    settings = Spec.model_validate(settings_of(row.version))
    cells = read_table(table, content, mark, settings, style_of(row.version.decree.jurisdiction.number_locale))
    changes = compare_tables(worked_out(table), worked_out(with_cells(table, cells)))
    state = fingerprint(table.model_dump_json())
    return Proposal(
        Difference([], list(changes)), state, partial(save_cells, row, cells, by), partial(_state_of_table, row)
    )


def propose_workbook(draft: TariffVersion, by: User | None, content: bytes, mark: DecimalMark | None) -> Proposal:
    before = spec_from_rows(draft)
    after = as_stored(read_workbook(content, mark, lambda _code: [before]).spec, before)
    save = partial(replace_content, draft, after, by)
    return Proposal(compare(before, after), fingerprint(before.document()), save, partial(_state_of_draft, draft))


def propose_prices(draft: TariffVersion, by: User | None, content: Path | bytes, mark: DecimalMark | None) -> Proposal:
    before = spec_from_rows(draft)
    if not before.categories:
        raise NotAllowed(_("Add at least one category."))
    style = style_of(draft.decree.jurisdiction.number_locale)
    after = as_stored(read_prices(before, open_sheets(content), draft.valid_from, mark, style), before)
    save = partial(replace_examples, draft, after.examples, by)
    return Proposal(compare(before, after), fingerprint(before.document()), save, partial(_state_of_draft, draft))


@act()
def replace_examples(draft: TariffVersion, examples: Sequence[Example], by: User | None, reason: str = "") -> None:
    require_draft(draft, by)
    before = spec_from_rows(draft)
    if difference := compare(before, before.model_copy(update={"examples": tuple(examples)})):
        write_examples(draft, examples)
        record_change(draft, by, _("Published prices imported"), difference.for_log(), reason)


def stored_specs(decree_code: str) -> Iterator[Spec]:
    return map(spec_of, TariffVersion.objects.filter(decree__code=decree_code))


@act()
def replace_content(draft: TariffVersion, spec: Spec, by: User | None, reason: str = "") -> Difference:
    require_draft(draft, by)
    before = spec_from_rows(draft)
    spec = as_stored(spec, before)
    difference = compare(before, spec)
    if spec != before:
        write_spec(draft, spec)
        record_change(draft, by, _("Workbook imported"), difference.for_log(), reason)
    return difference


@act()
def draft_from_workbook(workbook: Workbook, new_code: str, valid_from: date | None, may_move: bool) -> TariffVersion:
    """A new draft of the decree that the workbook names, or of a new decree. For the operator's command.

    An exported workbook carries its own version's first day. With `may_move`, the draft takes a free one instead.
    """
    line = workbook.decree
    valid_from = valid_from or line.values.get("valid_from")
    if valid_from is None:
        raise BadFile([line.problem(_("“%(name)s” needs a value.") % {"name": "valid_from"}, "valid_from")])
    decree = Decree.objects.filter(code=new_code or line.values.get("code", "")).first()
    if decree and new_code:
        raise NotAllowed(_("There is already a decree with the code “%(code)s”.") % {"code": new_code})
    decree = decree or _new_decree(line, new_code or line.values.get("code", ""))
    published = decree.versions.standing()
    if may_move and published.filter(valid_from=valid_from).exists():
        valid_from = next_free_day(decree)
    base = published.filter(valid_from__lte=valid_from).order_by("valid_from").last()
    spec = as_stored(workbook.spec, spec_of(base)) if base else workbook.spec
    draft = start_draft(decree, spec, valid_from, line.values.get("purpose", decree.reference), None, based_on=base)
    if (last_day := line.values.get("valid_until")) and valid_from == line.values.get("valid_from"):
        draft.valid_until = last_day
        draft.save()
    return draft


def _new_decree(line: Line, code: str) -> Decree:
    values = line.values
    jurisdiction = Jurisdiction.objects.filter(code__iexact=values.get("jurisdiction", "")).first()
    if jurisdiction is None:
        facts = {name: values[name] for name in ("authority", "country", "language", "time_zone") if name in values}
        jurisdiction = Jurisdiction(code=values.get("jurisdiction", ""), name=texts_of(line, "jurisdiction"), **facts)
        _save(jurisdiction, line, {"code": "jurisdiction", "name": f"jurisdiction_{language()}"})
        log.record(log.Action.SETTING_CHANGED, None, jurisdiction, jurisdiction=jurisdiction)
    texts = {name: texts_of(line, name) for name in ("title", "notice")}
    decree = Decree(jurisdiction=jurisdiction, code=code, reference=values.get("reference", ""), **texts)
    _save(decree, line, {})
    log.record(log.Action.DECREE_CHANGED, None, decree, reason=values.get("purpose", ""))
    return decree


def _save(row: Model, line: Line, columns: dict[str, str]) -> None:
    try:
        row.full_clean(exclude=["repealed_from"])
    except ValidationError as error:
        faults = error.message_dict.items()
        raise BadFile(line.problem(texts[0], columns.get(name, name)) for name, texts in faults) from None
    row.save()
