"""One reader per file format. Each fills a SheetCollector."""
