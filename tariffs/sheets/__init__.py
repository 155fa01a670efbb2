"""Tables and whole tariffs as spreadsheets. See docs/authority/workbook.md."""
