"""Reads and installs the tariffs that ship with the product."""
