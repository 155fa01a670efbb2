"""Finds what would break a tariff, and what looks like a misprint. See docs/authority/checks.md."""
