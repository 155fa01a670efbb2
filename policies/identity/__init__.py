"""Parties and insured objects as records, and how each is recognised however its numbers are typed."""
