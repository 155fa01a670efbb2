"""What a tariff insures."""

from typing import Literal

from .base import Code, Part, Texts


class Category(Part):
    code: Code
    label: Texts = {}
    help: Texts = {}
    source: str = ""
    object_kind: Literal["vehicle", "ship", "other"] = "vehicle"
    period: Literal["term", "year", "month", "shipment", "school_period"] = "term"
    terms: str = ""
