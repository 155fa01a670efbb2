"""The authority's workbench. Importing these modules registers their pages."""

from . import cells, decrees, parts, tables, versions

__all__ = ["cells", "decrees", "parts", "tables", "versions"]
