"""The invented insurers, and the people who act for them."""

from dataclasses import dataclass

from django.utils import translation
from django.utils.translation import gettext

from accounts.models import Jurisdiction, Role, User

from .people import demo_insurer, demo_user

# Code, name, share of the market, and share of quotes outside the tariff.
_INSURERS = (
    ("DEMO", "Aseguradora Demo", 4, 0.15),
    ("DEMO2", "Demo Norte", 3, 0.05),
    ("DEMO3", "Demo Sur", 2, 0.4),
)


@dataclass(frozen=True)
class Office:
    clerk: User
    manager: User
    inspector: User
    share: int
    carelessness: float


def said(text: str, place: Jurisdiction) -> str:
    with translation.override(place.language):
        return gettext(text)


def offices() -> list[Office]:
    """The first is the insurer of the demo's own accounts. Nobody can sign in for the others."""
    found = []
    inspector = demo_user(Role.INSPECTOR)
    for code, name, share, carelessness in _INSURERS:
        insurer = demo_insurer(code, name)
        clerk = demo_user(Role.CLERK, insurer)
        manager = demo_user(Role.MANAGER, insurer)
        found.append(Office(clerk, manager, inspector, share, carelessness))
    return found
