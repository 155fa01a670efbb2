"""Changing a draft, trying it, and comparing it with another version."""
