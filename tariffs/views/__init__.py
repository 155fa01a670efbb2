"""The public pages of the tariffs, and the page that chooses which of them the site shows."""

from common.moved import names_of

__getattr__ = names_of(__name__, "tariffs.views.public", "tariffs.publishing.offered")
