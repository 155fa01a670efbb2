"""What a quote asks, and what a policy records besides."""

from typing import Literal

from .base import Code, Number, OptionalName, Part, Scoped, Texts

# The parent of a question that is asked of each claim, unless the tariff has a repeated group of that name.
CLAIM = "claim"


class Choice(Part):
    code: Code
    label: Texts = {}
    synonyms: Texts = {}


class Factor(Scoped):
    kind: Literal["whole", "number", "yes_no", "choice", "list", "records", "identity"]
    help: Texts = {}
    synonyms: Texts = {}
    unit: str = ""
    minimum: Number | None = None
    maximum: Number | None = None
    default: str = ""
    optional: bool = False
    when: str = ""
    parent: OptionalName = ""
    choices: tuple[Choice, ...] = ()
    plausible_from: Number | None = None
    plausible_to: Number | None = None


class Particular(Scoped):
    """Something that a policy records without it changing the price."""

    when: str = ""
    required: bool = False
    personal: bool = False
