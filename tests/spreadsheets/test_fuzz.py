"""A damaged file is either read or refused with a message: nothing else escapes, and nothing runs away.

TARIFARIO_FUZZ multiplies the number of examples.
"""

import os
import random
import re
import signal
import tracemalloc
from collections import Counter
from contextlib import contextmanager, suppress
from datetime import date

import pytest

from spreadsheets import FileProblem, Limits, LooseRecords, Records, Spelling, ValueProblem, open_file, read_yes_no
from spreadsheets.limits import MEGABYTE

from .samples import FIXTURES, ods, ods_cell, ods_row, unzipped, xlsx, zipped

TIMES = int(os.environ.get("TARIFARIO_FUZZ", "1"))
LIMITS = Limits(max_rows=2000, max_bytes=MEGABYTE, max_cells=20_000)
MOST_MEMORY = 64 * MEGABYTE
MOST_CPU_SECONDS = 20
TEXT = 'Flota\n\nplaca;día;peso;remolque\n"A;1";28/03/2026;1.234,5;Sí\nÑ-2;1 de mayo de 26;€ 7e3;no\n'
NUMBER = 'office:value-type="float" office:value="12.5"'
DAY = 'office:value-type="date" office:date-value="2026-03-28"'
SEEDS = {
    "utf-8": (TEXT.encode(), 150),
    "utf-16": (TEXT.encode("utf-16"), 60),
    "latin-1": (TEXT.replace(";", ",").encode("cp1252"), 60),
    "xlsx": (xlsx([["placa", "día", "peso"], ["A-1", date(2026, 3, 28), 12.5], [True, "=1/0", "#N/A"]]), 150),
    "ods": (
        ods(ods_row(ods_cell('<text:p>a<text:s text:c="2"/>b</text:p>'), ods_cell("", NUMBER), ods_cell("", DAY))),
        150,
    ),
    "xls": ((FIXTURES / "fleet.xls").read_bytes(), 10),
}
PIECES = [b'"', b"\0", b"\r", b"\n", b";", b",", b"\xff\xfe", b"\xc3", b"<", b"&#0;", b"&x;", b"]]>", b"<!DOCTYPE a>"]
VALUES = [b"", b"-1", b"0", b"1e999", b"NaN", b"inf", b"99999999999", b"9" * 5000, b"XFD1048576", b"../x", b"\xc2\xb2"]


def mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 2, 8, 64])
        values = list(re.finditer(rb'(?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<)|[0-9]+', data))
        if values and chance.random() < 0.5:
            start, end = chance.choice(values).span()
            data[start:end] = chance.choice(VALUES)
        else:
            repeated = data[start:end] * chance.choice([2, 300])
            data[start:end] = chance.choice([b"", chance.choice(PIECES), chance.randbytes(end - start), repeated])
    return bytes(data)


def damaged(data, chance):
    """Most damage to an archive would stop at its checksum, so its parts are damaged and packed again."""
    if data.startswith(b"PK") and chance.random() < 0.85:
        members = unzipped(data)
        name = chance.choice([name for name in members if re.search("sheet|content|workbook|styles|Strings", name)])
        return zipped(members | {name: mutated(members[name], chance)})
    if data.startswith(b"\xd0\xcf") and chance.random() < 0.8:
        start = chance.randrange(len(data) - 2)
        return data[:start] + chance.randbytes(2) + data[start + 2 :]
    return mutated(data, chance)


def read_everything(data):
    for sheet in open_file(data, LIMITS):
        table = LooseRecords(sheet, 0)
        columns = range(len(table.headers))
        spelling = Spelling.infer(sheet, table, columns, columns)
        for row in table:
            for column, cell in enumerate(row.cells):
                for read in (spelling.number, spelling.date, lambda cell, _column: read_yes_no(cell)):
                    with suppress(ValueProblem):
                        read(cell, column)
        list(Records(sheet, str.isalpha))


@contextmanager
def bounded():
    def stop(_signal, _frame):
        pytest.fail("The reader ran away.")

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_CPU_SECONDS)
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < MOST_MEMORY
    finally:
        tracemalloc.stop()
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


@pytest.mark.parametrize("kind", SEEDS)
def test_a_damaged_file_is_read_or_refused(kind):
    (seed, examples), endings = SEEDS[kind], Counter()
    for number in range(examples * TIMES):
        data = damaged(seed, random.Random(f"{kind} {number}"))
        with bounded():
            try:
                read_everything(data)
                endings["read"] += 1
            except FileProblem as problem:
                assert problem.message
                endings["refused"] += 1
    assert endings.keys() == {"read", "refused"}
