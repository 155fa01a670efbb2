"""Checks an uploaded register, and stores what was found. It holds a lock only to note its progress and its result."""

import tempfile
from collections.abc import Collection
from contextlib import suppress
from itertools import islice
from typing import Any, BinaryIO, cast

from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django_tasks import task

from accounts.notifications import notify
from common.acts import NotAllowed, act
from common.language import decimal_mark
from common.locks import Busy
from fleets.collecting import collecting_seldom
from spreadsheets import FileProblem, cell_text, write_csv
from tariffs.catalogue import Catalogue
from tariffs.engine.messages import Refused
from tariffs.wording.words import say

from ..models import ColumnTally, RegisterFile, Stage, stored_name
from .checking import RegisterCheck
from .grouping import groups_in
from .outcomes import APART, UNINSURED, Outcome
from .reading import VehicleTable

ROWS_SHOWN = 100
_ROWS_BETWEEN_REPORTS = 15_000
_LONGEST_SHOWN = 100


class Superseded(Exception):
    """Another run has taken the file over, or it was deleted."""


@task()
def check_register(register_id: int, run: int, tell: bool = True) -> None:
    register = _unfinished(register_id, run).select_related("decree", "jurisdiction", "by").first()
    if register is None:
        return
    with translation.override(register.language), register.jurisdiction.writing.numbers_active(), suppress(Superseded):
        _attempt(register)
        if tell:
            news = gettext_noop("The check of the vehicle register %(subject)s has ended.")
            with act():
                notify([register.by], news, register, register.get_absolute_url())


def _unfinished(register_id: int, run: int) -> QuerySet[RegisterFile]:
    return RegisterFile.objects.filter(pk=register_id, run=run, stage=Stage.CHECKING)


@act()
def _advance(register: RegisterFile, **changes: Any) -> None:
    if not _unfinished(register.pk, register.run).update(**changes):
        raise Superseded


def _attempt(register: RegisterFile) -> None:
    try:
        with collecting_seldom():
            _store(register, _checked(register))
    except (FileProblem, NotAllowed) as problem:
        _advance(register, stage=Stage.UNREADABLE, problem=str(problem))
    except Refused as refused:
        _advance(register, stage=Stage.UNREADABLE, problem=say(refused.refusal.message))
    except Superseded:
        raise
    except Exception:
        _advance(register, stage=Stage.UNREADABLE, problem=_("The check stopped because of a fault in the site."))
        raise


def _checked(register: RegisterFile) -> RegisterCheck:
    timeline = Catalogue().timeline(register.decree.code)
    with register.file.open("rb") as stream:
        table = VehicleTable(cast(BinaryIO, stream), timeline, register.sheet, register.chosen)
    columns = {table.headers[index]: kind for index, kind in table.columns.items()}
    survey = table.survey
    _advance(
        register, sheet=survey.sheet, sheets=table.sheets, headers=table.headers, columns=columns, total=survey.rows
    )

    def report_progress(rows: int) -> None:
        if rows - register.done >= _ROWS_BETWEEN_REPORTS:
            register.done = rows
            with suppress(Busy):
                _advance(register, done=rows)

    check = RegisterCheck(table, register.day)
    check.run(report_progress)
    return check


def _store(register: RegisterFile, check: RegisterCheck) -> None:
    for position in range(len(check.table.headers)):
        groups = [[label, *tally] for label, tally in groups_in(check, position)]
        with act():
            _advance(register, done=len(check.outcomes))
            ColumnTally.objects.create(register=register, position=position, groups=groups, group_count=len(groups))
    shown = islice(check.listed(UNINSURED), ROWS_SHOWN + 1)
    found = {
        "counts": check.tally._asdict() | {"skipped": check.skipped},
        "notes": check.notes(),
        "first_uninsured": [[_shown(cell) for cell in row] for row in shown],
    }
    lists: dict[str, str] = {}
    try:
        lists["uninsured_list"] = _stored_list(register, check, UNINSURED)
        lists["apart_list"] = _stored_list(register, check, APART)
        _advance(register, stage=Stage.CHECKED, checked_at=timezone.now(), **found, **lists)
    except Exception:
        for name in lists.values():
            default_storage.delete(name)
        raise


def _shown(cell: Any) -> str:
    return cell_text(cell)[:_LONGEST_SHOWN]


def _stored_list(register: RegisterFile, check: RegisterCheck, wanted: Collection[Outcome]) -> str:
    with tempfile.TemporaryFile() as stream:
        write_csv(stream, check.listed(wanted), ";" if decimal_mark() == "," else ",")
        stream.seek(0)
        return default_storage.save(stored_name(register, ""), File(stream))
