"""What the authority does with a register of vehicles."""

from collections.abc import Mapping
from datetime import date
from functools import partial

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.db.models.fields.files import FieldFile
from django.utils.translation import gettext as _

from accounts.models import Role, User
from audit import log
from common.acts import NotAllowed, act
from common.language import language
from fleets.acts import BYTES_AT_ONCE
from spreadsheets import Limits
from tariffs.models import Decree

from ..models import RegisterFile, Stage
from .tasks import check_register

# Those of the authority who may read policies.
CHECKERS = (Role.INSPECTOR, Role.APPROVER)


def registers_for(user: User) -> QuerySet[RegisterFile]:
    registers = RegisterFile.objects.select_related("decree__jurisdiction")
    return registers.filter(jurisdiction__in=user.workplaces()) if user.has_role(*CHECKERS) else registers.none()


def upload_register(file: File, decree: Decree, day: date, by: User) -> RegisterFile:
    if file.size > Limits().max_bytes:
        raise NotAllowed(Limits().too_large(), "file")
    name = "".join(filter(str.isprintable, file.name or ""))[:255]
    register = RegisterFile(jurisdiction=decree.jurisdiction, decree=decree, name=name)
    register.file.save(name, file, save=False)
    try:
        with act():
            _ask_for_check(register, day, by)
    except Exception:
        register.file.delete(save=False)
        raise
    _check_if_short(register)
    return register


def check_again(register: RegisterFile, day: date, sheet: str, chosen: Mapping[str, str], by: User) -> None:
    """The new result takes the place of the last."""
    with act():
        _refresh(register)
        register.sheet = sheet
        register.chosen = dict(chosen)
        _ask_for_check(register, day, by)
    _check_if_short(register)


@act()
def delete_register(register: RegisterFile, by: User) -> None:
    _refresh(register)
    log.record(log.Action.VEHICLES_DELETED, by, register)
    _discard(register.file, register.uninsured_list, register.apart_list)
    register.delete()


@act()
def resume_checks() -> None:
    """Queue every unfinished check again. It is harmless while another host's worker is busy with one."""
    for register in RegisterFile.objects.filter(stage=Stage.CHECKING).order_by("pk"):
        _start_run(register)
        check_register.enqueue(register.pk, register.run)


def _refresh(register: RegisterFile) -> None:
    try:
        register.refresh_from_db()
    except RegisterFile.DoesNotExist:
        raise NotAllowed(_("This file has been deleted.")) from None


def _ask_for_check(register: RegisterFile, day: date, by: User) -> None:
    register.day = day
    register.by = by
    register.language = language()
    _start_run(register)
    log.record(log.Action.VEHICLES_CHECKED, by, register, day=day, tariff=register.decree.code)
    if not _is_short(register):
        check_register.enqueue(register.pk, register.run)


def _start_run(register: RegisterFile) -> None:
    """Any earlier run stops at its next step, and its result goes."""
    _discard(register.uninsured_list, register.apart_list)
    for name in ("stage", "problem", "done", "total", "counts", "first_uninsured", "uninsured_list", "apart_list"):
        setattr(register, name, RegisterFile._meta.get_field(name).get_default())  # type: ignore[union-attr]
    register.run += 1
    register.save()
    register.tallies.all().delete()


def _discard(*files: FieldFile) -> None:
    for file in filter(None, files):
        transaction.on_commit(partial(file.storage.delete, file.name or ""))


def _is_short(register: RegisterFile) -> bool:
    return register.file.size <= BYTES_AT_ONCE


def _check_if_short(register: RegisterFile) -> None:
    """A short file is checked while its user waits, with no worker."""
    if _is_short(register):
        check_register.call(register.pk, register.run, tell=False)
