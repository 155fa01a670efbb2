"""A tariff as its decree prints it, with the misprints put back."""

import re
from decimal import Decimal

from ..engine.spec import Cell, Spec, Table
from ..entries import Keys, moved

_NUMBER = re.compile(r"-?[0-9]{1,13}(\.[0-9]{1,20})?")


def as_printed(spec: Spec) -> Spec:
    return spec.model_copy(update={"tables": tuple(map(_table, spec.tables))})


def _table(table: Table) -> Table:
    printed = [{key.key: key.printed or key.key for key in axis.keys} for axis in table.axes]
    axes = tuple(
        axis.model_copy(update={"keys": tuple(key.model_copy(update={"key": texts[key.key]}) for key in axis.keys)})
        for axis, texts in zip(table.axes, printed, strict=True)
    )
    return table.model_copy(update={"axes": axes, "cells": tuple(_cell(cell, printed) for cell in table.cells)})


def _cell(cell: Cell, headings: list[dict[str, str]]) -> Cell:
    figure = cell.figure
    if cell.printed and cell.status != "missing":
        number = _NUMBER.search(cell.printed)
        figure = Decimal(number[0]) if number else None

    def printed_key(key: Keys) -> Keys:
        return tuple(texts.get(heading, heading) for texts, heading in zip(headings, key, strict=False))

    return moved(cell, printed_key).model_copy(update={"figure": figure})
