"""Totals that are folded in from the register's frozen rows, so that no report reads the register itself."""
