"""Invented tariffs from a seed, with the headings, names and figures that a spreadsheet could confuse."""

import random
from decimal import Decimal
from itertools import product

from tariffs.engine import Spec

BANDS = [
    ["<=16", ">16"],
    ["<16", "16", ">16"],
    ["1..5", "15", ">15"],
    ["1.5", "15", "0.15"],
    ["<-1", "-1", "1", ">1"],
    ["<=1.125", ">1.125 <=1125", ">1125"],
    ["0", "1", "2"],
    ["0..2", ">2 <5", ">=5"],
    ["1.000", "1000"],
    ["1..12", "112", "11..2000"],
]
CHOICES = [
    ["a-b", "a_b", "ab"],
    ["A", "a"],
    ["figure", "status", "printed", "Figure"],
    ["note", "notes", "note_fr", "value"],
    ["1", "2", "007", "1e5", "1-2"],
    ["yes", "no", "TRUE", "impossible"],
    ["petrol", "gas", "diesel"],
    ["zone", "use", "of", "de"],
]
QUESTIONS = ["zone", "use", "figure", "status", "note_fr", "power", "a_b", "ab", "value", "table", "notes"]
TABLES = ["premiums", "steps", "guide", "history", "published_prices", "example", "lists", "t" * 40, "t" * 41]
FIGURES = ["0", "1", "2", "15", "16", "1.125", "2.100", "30000", "0.050", "-4.5", "1234567890123.456789"]
PERCENTS = ["120", "112.5", "33.125", "5"]
AMOUNTS = ["2.100", "1.125", "2100", "0.50", "30.000 * 2", "max(1,5,100)", "-5"]
WORDS = ["Car", "A", "A+", "=1+1", "a | b", "Xe tải", "Größe", "16", "two\nlines", "'quoted", "Figure", "120% of a"]
LANGUAGES = ["en", "es", "pt", "fr", "vi", "pt-BR", "zh-Hant-TW", "tet"]


def generated_tariff(seed):
    chance = random.Random(seed)

    def texts(least=0):
        return {code: chance.choice(WORDS) for code in chance.sample(LANGUAGES, chance.randint(least, 2))}

    def question(code):
        kind = chance.choice(["number", "number", "choice", "choice", "yes_no"])
        choices = [{"code": each, "label": texts()} for each in chance.choice(CHOICES)] if kind == "choice" else []
        default = chance.choice(["", "1.500"]) if kind == "number" else ""
        return {"code": code, "kind": kind, "label": texts(), "choices": choices, "default": default}

    def axis(asked):
        keys = [choice["code"] for choice in asked["choices"]] or ["no", "yes"]
        if asked["kind"] == "number":
            keys = chance.choice(BANDS)
        elif len(keys) > 2 and chance.random() < 0.3:
            keys = [",".join(keys[:2]), *keys[2:]]
        labelled = chance.random() < 0.3
        return {
            "name": asked["code"],
            "kind": "bands" if asked["kind"] == "number" else "choices",
            "across": chance.random() < 0.5,
            "label": texts() if labelled else {},
            "keys": [{"key": key, "label": texts() if labelled else {}} for key in keys],
        }

    def cell(key, figured):
        luck = chance.random()
        if luck < 0.15:
            return {"key": key, "status": chance.choice(["missing", "impossible"]), "note": texts()}
        marks = {"status": "corrected", "printed": "1.000", "note": texts(1)} if chance.random() < 0.1 else {}
        if luck < 0.35 and figured:
            return {"key": key, "share": {"percent": chance.choice(PERCENTS), "of": chance.choice(figured)}, **marks}
        figured.append(key)
        # Now and then a figure is its own heading, as in a table of classes.
        echoes = key and key[-1] in FIGURES and chance.random() < 0.7
        return {"key": key, "figure": Decimal(key[-1] if echoes else chance.choice(FIGURES)), **marks}

    def table(code):
        axes = [axis(asked) for asked in chance.sample(questions, chance.choice([0, 1, 1, 2, 2, 3]))]
        figured = []
        places = product(*([key["key"] for key in each["keys"]] for each in axes))
        cells = [cell(key, figured) for key in places if chance.random() < 0.95]
        unit = chance.choice(["money", "percent", "class"])
        return {"code": code, "label": texts(), "unit": unit, "axes": axes, "cells": cells}

    questions = [question(code) for code in chance.sample(QUESTIONS, 3)]
    tables = [table(code) for code in chance.sample(TABLES, 3)]
    amounts = [*(f'table("{each["code"]}")' for each in tables), *chance.sample(AMOUNTS, 2)]
    steps = [{"code": f"s{n}", "kind": "base", "amount": text, "label": texts()} for n, text in enumerate(amounts)]
    return Spec.model_validate(
        {
            "regime": "fixed",
            "currency": "XTS",
            "categories": [{"code": "car", "label": texts(1), "help": texts()}],
            "factors": questions,
            "tables": tables,
            "steps": steps,
        }
    )
