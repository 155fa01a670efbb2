"""The rating engine: a tariff's specification is compiled once, then turns requests into ratings or refusals."""

from .compiler import Tariff, compile_tariff, find_problems
from .messages import BrokenTariff, Message, Place, Problem, Refusal
from .rating import Rating, rate
from .spec import Spec

__all__ = [
    "BrokenTariff",
    "Message",
    "Place",
    "Problem",
    "Rating",
    "Refusal",
    "Spec",
    "Tariff",
    "compile_tariff",
    "find_problems",
    "rate",
]
