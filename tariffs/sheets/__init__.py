"""Tables and whole tariffs as spreadsheets. See docs/workbook.md."""
