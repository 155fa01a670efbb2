"""Reads tables from text files and workbooks, and writes CSV and XLSX that are safe to open."""

from .cells import Cell, Month, Percentage, cell_text, column_letter, fold, is_error_cell, read_yes_no
from .dates import DateOrder
from .decimals import DecimalMark
from .limits import Limits
from .measures import Measure
from .opening import open_file
from .problems import FileProblem, ValueProblem
from .quantities import QuantityColumn
from .records import LooseRecords, Records, best_sheet, find_header
from .sheet import Row, Sheet
from .spelling import Spelling
from .writing import csv_lines, write_csv, write_xlsx

__all__ = [
    "Cell",
    "DateOrder",
    "DecimalMark",
    "FileProblem",
    "Limits",
    "LooseRecords",
    "Measure",
    "Month",
    "Percentage",
    "QuantityColumn",
    "Records",
    "Row",
    "Sheet",
    "Spelling",
    "ValueProblem",
    "best_sheet",
    "cell_text",
    "column_letter",
    "csv_lines",
    "find_header",
    "fold",
    "is_error_cell",
    "open_file",
    "read_yes_no",
    "write_csv",
    "write_xlsx",
]
