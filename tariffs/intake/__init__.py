"""Finds the tables in a decree's text, and proposes the draft that they make."""
