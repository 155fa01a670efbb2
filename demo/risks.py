"""Invents risks from a tariff's own questions, table bands and worked examples."""

from collections import defaultdict
from decimal import Decimal
from random import Random
from typing import Any

from tariffs.engine import Tariff
from tariffs.engine.bands import Band, parse_band
from tariffs.engine.messages import Refused
from tariffs.engine.questions import Answers, Question
from tariffs.engine.request import Risk

# Ranges for a number that neither a table nor an example gives a size for.
_A_COUNT = (1, 15)
_A_SUM = (5_000, 60_000)


class Risks:
    def __init__(self, tariff: Tariff, random: Random) -> None:
        self.tariff = tariff
        self.random = random
        self.bands: dict[str, list[Band]] = defaultdict(list)
        self.examples: dict[str, list[Any]] = defaultdict(list)
        for table in tariff.spec.tables:
            for axis in table.axes:
                if axis.kind == "bands":
                    self.bands[axis.name] += filter(None, (parse_band(key.key) for key in axis.keys))
        for example in tariff.spec.examples:
            for code, value in (example.request.get("risk") or {}).items():
                self.examples[code].append(value)

    def category(self) -> str:
        """The first categories, and those with a worked example, are the commonest."""
        shown = {example.request.get("category") for example in self.tariff.spec.examples if not example.reason}
        codes = list(self.tariff.categories)
        weights = [1 / place + (0.5 if code in shown else 0) for place, code in enumerate(codes, 1)]
        return self.random.choices(codes, weights)[0]

    def risk(self, category: str) -> Risk:
        """Answers that are likely to have a price. The engine has the last word."""
        return self._answers(self.tariff.categories[category].questions)

    def _answers(self, questions: dict[str, Question]) -> Risk:
        risk = {}
        answers = Answers(questions)
        for code, question in questions.items():
            if question.default is not None:
                answers[code] = question.default
            if question.applies(answers) and self.random.random() < self._chance_of_answer(question):
                value = self._answer(question)
                try:
                    answers[code] = question.read(value)
                except Refused:
                    continue
                risk[code] = value
        return risk

    def _chance_of_answer(self, question: Question) -> float:
        if question.factor.optional:
            return 0.6
        if question.factor.unit == self.tariff.spec.currency or question.default is None:
            return 1
        return 0.12

    def _answer(self, question: Question) -> Any:
        random = self.random
        options = question.options
        match question.factor.kind:
            case "yes_no":
                return not question.default
            case "choice":
                return random.choice(options)
            case "list":
                return random.sample(options, random.randint(1, min(len(options), 3)))
            case "records":
                return [self._answers(question.fields)]
        factor = question.factor
        number = self._number(question)
        number = max(number, factor.minimum if factor.minimum is not None else 1)
        return str(min(number, factor.maximum) if factor.maximum is not None else number)

    def _number(self, question: Question) -> int | Decimal:
        random = self.random
        code = question.factor.code
        if bands := [band for band in self.bands[code] if band.low.is_finite() or band.high.is_finite()]:
            band = random.choice(bands)
            low = int(band.low) if band.low.is_finite() else int(band.high) // 10
            return random.randint(low, int(band.high) if band.high.is_finite() else low + abs(low) // 2 + 1)
        if sizes := [int(Decimal(value)) for value in self.examples[code]]:
            size = random.choice(sizes)
            return random.randint(size * 5 // 6, max(size * 5 // 2, _A_COUNT[1]))
        if question.factor.unit == self.tariff.spec.currency:
            return round(random.randint(*_A_SUM), -3)
        return random.randint(*_A_COUNT)
