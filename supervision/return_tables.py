"""A return's lines as tables, one set for each currency."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from tariffs.catalogue import Timeline
from tariffs.engine.arithmetic import ZERO

from .books import BookOfBusiness
from .return_lines import Line
from .summary.figures import Figures
from .tables import Cell, Table


def line_name(book: BookOfBusiness, line: Line) -> Cell:
    return Cell(book.category(line.category), remark=_("Earlier periods") if line.earlier else "")


def return_tables(timeline: Timeline, until: date, lines: list[Line], with_expenses: bool = True) -> Iterator[Table]:
    for currency, group in groupby(lines, lambda line: line.currency):
        yield from _tables(BookOfBusiness(timeline, currency, until), list(group), with_expenses)


def _tables(book: BookOfBusiness, lines: list[Line], with_expenses: bool) -> Iterator[Table]:
    figures = Figures.sum(line.figures for line in lines)
    expenses = sum((line.expenses for line in lines), ZERO)
    total = Line(book.currency, "", False, figures, expenses)
    money = book.money

    def table(title: str, columns: dict[str, Callable[[Any], Any]], note: str = "") -> Table:
        rows = [[line_name(book, line), *(value(line) for value in columns.values())] for line in lines]
        foot = [_("Total"), *(value(total) for value in columns.values())]
        return Table(title, [_("Category"), *columns], rows, foot, book.currency, note)

    premiums: dict[str, Callable[[Any], Any]] = {
        _("Issued or renewed"): lambda line: line.figures.terms,
        _("In force at the end"): lambda line: None if line.earlier else line.figures.in_force,
        _("Premium written"): lambda line: money(line.figures.written),
        _("Premium earned"): lambda line: money(line.figures.earned),
        _("Levies"): lambda line: money(line.figures.levies),
        _("Commission"): lambda line: money(line.figures.commission),
    }
    if with_expenses:
        premiums[_("Other expenses")] = lambda line: money(line.expenses)
    late = _("A line for earlier periods holds what the register has for them that no return has declared yet.")
    yield table(_("Premiums and expenses"), premiums, late if any(line.earlier for line in lines) else "")
    yield table(
        _("Claims"),
        {
            _("Claims"): lambda line: line.figures.claims,
            _("Paid"): lambda line: money(line.figures.paid),
            _("Reserve"): lambda line: money(line.figures.reserve),
            _("Recovered"): lambda line: money(line.figures.recovered),
            _("Claims incurred"): lambda line: money(line.figures.incurred),
            _("Loss ratio, %"): lambda line: None if line.earlier else line.figures.loss_ratio,
        },
    )
    if any(line.figures.split for line in lines) or any(r.kind == "bodily_share" for r in book.spec.policy_rules):
        yield table(
            _("Bodily injury and property"),
            {
                _("Premium: bodily"): lambda line: money(line.figures.bodily_premium),
                _("Premium: property"): lambda line: money(line.figures.split) - money(line.figures.bodily_premium),
                _("Claims: bodily"): lambda line: money(line.figures.bodily_claims),
                _("Claims: property"): lambda line: money(line.figures.property_claims),
            },
            _("Premiums are those written. Claims are paid and reserved, before anything is recovered."),
        )
    if with_expenses:
        yield table(
            _("Profit or loss of the line"),
            {
                _("Premium earned"): lambda line: money(line.figures.earned),
                _("Claims incurred"): lambda line: money(line.figures.incurred),
                _("Commission and expenses"): lambda line: money(line.figures.commission) + money(line.expenses),
                _("Profit or loss"): lambda line: _result(line, money),
            },
            _("Levies are collected for others, and are left out."),
        )


def _result(line: Line, money: Callable[[Any], Decimal]) -> Decimal:
    costs = (line.figures.incurred, line.figures.commission, line.expenses)
    return money(line.figures.earned) - sum(map(money, costs))
