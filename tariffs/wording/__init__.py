"""Puts a tariff, and a rating by it, into the reader's words."""

from common.moved import names_of

__getattr__ = names_of(__name__, "tariffs.wording.words")
