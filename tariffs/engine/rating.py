"""Rates one request on one compiled tariff."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal, getcontext, localcontext, setcontext

from .arithmetic import EXACT, RATING
from .compiler import CompiledCategory, Tariff
from .explanation import Explanation, Line, MarkedCell
from .history import HistoryPeriod, read_history
from .messages import REASONS, Message, Refusal, Refused, echo, gettext_noop, invalid, with_suggestion
from .program import LENGTH_NAMES
from .questions import Answers, refuse_unknown_factors
from .request import Request, Risk
from .spec import Reading
from .term import DaysOfCover, read_date, read_term

REQUEST_KEYS = frozenset(Request.__annotations__)


@dataclass(slots=True)
class Rating:
    """The lawful premium. Unless it came with its explanation, asking for that runs the steps again."""

    tariff: Tariff
    category: CompiledCategory
    term: DaysOfCover
    minimum: Decimal
    maximum: Decimal | None
    levies: Decimal
    _answers: Risk
    _history: tuple[HistoryPeriod, ...] = field(repr=False)
    _charged: Decimal | None = field(repr=False)
    _explanation: Explanation | None = field(repr=False, compare=False)
    # With several uses: the minimum of each category, this one included.
    compared: tuple[tuple[CompiledCategory, Decimal], ...] = ()

    @property
    def answers(self) -> Answers:
        if not isinstance(answers := self._answers, Answers):
            self._answers = answers = Answers(self.category.questions).holding(answers)
        return answers

    @property
    def total(self) -> Decimal:
        """The premium that the levies were taken on, which is the minimum unless one was agreed, and the levies."""
        return EXACT.add(self.minimum if self._charged is None else self._charged, self.levies)

    @property
    def statutory(self) -> Decimal | None:
        """The premium with no permitted adjustment made, where the category allows one."""
        if (run := self.category.program.statutory) is None:
            return None
        with localcontext(RATING):
            result = run(dict(self._answers), self.term, self._history, None)
        return result[0] if isinstance(result, tuple) else None

    @property
    def explanation(self) -> Explanation:
        if self._explanation is None:
            with localcontext(RATING):
                result = self.category.program.explain(dict(self._answers), self.term, self._history, self._charged)
            assert isinstance(result, tuple) and result[3]
            self._explanation = result[3]
        return self._explanation

    @property
    def lines(self) -> list[Line]:
        return self.explanation.lines

    @property
    def levy_lines(self) -> list[Line]:
        return self.explanation.levy_lines

    @property
    def terms(self) -> dict[str, Line]:
        return self.explanation.terms

    @property
    def warnings(self) -> list[MarkedCell | Reading]:
        return self.explanation.warnings


def rate(
    tariff: Tariff, request: Mapping[str, object], today: date, charged: Decimal | None = None, explained: bool = False
) -> Rating | Refusal:
    """Rate a request. `charged` is the premium agreed, where levies on it should not assume the minimum.

    `explained` makes the explanation in the same run, which is quicker for a caller who will read it.
    """
    callers = getcontext()
    setcontext(RATING)
    try:
        if not REQUEST_KEYS.issuperset(request):
            raise _unknown_key(request)
        category = _read_category(tariff, request.get("category"), "category")
        several = _read_uses(tariff, category, request["also"]) if "also" in request else None
        term = read_term(first_day(request, today), request.get("until"), category.lengths)
        risk = request.get("risk")
        if several or not (type(risk) is dict and category.question_codes.issuperset(risk)):
            risk = _read_risk(risk, several or [category])
        if several:
            return _dearest(tariff, several, risk, term, request.get("history"), charged)
        answers = category.read(risk)
        history = read_history(request["history"]) if "history" in request else ()
        return _rate_category(tariff, category, answers, term, history, charged, explained)
    except Refused as refused:
        return refused.refusal
    finally:
        setcontext(callers)


def first_day(request: Mapping[str, object], today: date) -> date:
    written = request.get("date")
    return today if written is None else read_date(written, "date")


def _read_risk(risk: object, categories: list[CompiledCategory]) -> Risk:
    if risk is None:
        return {}
    if not isinstance(risk, dict):
        raise invalid("risk", gettext_noop("The risk is an object that holds the category's factors."))
    refuse_unknown_factors(risk, [category.questions for category in categories])
    return risk


def _unknown_key(request: Mapping[str, object]) -> Refused:
    key = next(key for key in request if key not in REQUEST_KEYS)
    message = Message(gettext_noop("A request has no key “%(name)s”."), name=echo(key))
    return Refused("invalid", echo(key), with_suggestion(message, key, REQUEST_KEYS))


def _read_category(tariff: Tariff, code: object, field: str) -> CompiledCategory:
    if isinstance(code, str) and code in tariff.categories:
        return tariff.categories[code]
    if isinstance(code, str):
        template = gettext_noop("The tariff has no category “%(name)s”. Its categories are %(codes)s.")
    else:
        template = gettext_noop("Give the category's code as text: one of %(codes)s.")
    raise invalid(field, template, name=echo(code), codes=list(tariff.categories))


def _read_uses(tariff: Tariff, main: CompiledCategory, also: object) -> list[CompiledCategory] | None:
    """Every category of a vehicle that has more than one."""
    if also is None or also == []:
        return None
    if not tariff.spec.several_uses_source:
        raise invalid("also", gettext_noop("This tariff has no rule for several uses. Quote one category."))
    if not isinstance(also, list):
        raise invalid("also", gettext_noop("Further uses are a list of categories."))
    chosen = list(dict.fromkeys([main, *(_read_category(tariff, code, "also") for code in also)]))
    return chosen if len(chosen) > 1 else None


def _dearest(
    tariff: Tariff,
    categories: list[CompiledCategory],
    risk: Risk,
    term: DaysOfCover,
    written_history: object,
    charged: Decimal | None,
) -> Rating | Refusal:
    for category in categories[1:]:
        read_term(term.start, term.until.isoformat(), category.lengths)
    answers = {category: category.read(risk) for category in categories}
    history = read_history(written_history)
    outcomes = [_rate_category(tariff, category, its, term, history, charged) for category, its in answers.items()]
    if refusals := [outcome for outcome in outcomes if isinstance(outcome, Refusal)]:
        return min(refusals, key=lambda refusal: REASONS.index(refusal.reason))
    ratings = [outcome for outcome in outcomes if isinstance(outcome, Rating)]
    dearest = max(ratings, key=lambda rating: rating.minimum)
    dearest.compared = tuple((rating.category, rating.minimum) for rating in ratings)
    return dearest


def _is_unpriced(category: CompiledCategory, term: DaysOfCover) -> bool:
    """Several years would cost what one does. A category with one length of cover has its price for that."""
    if term.years == 1 or category.category.period == "month":
        return False
    has_one_length = len(category.lengths.entries) == len(category.lengths.fixed) == 1
    return not (has_one_length or category.program.reads(LENGTH_NAMES))


def _rate_category(
    tariff: Tariff,
    category: CompiledCategory,
    answers: Risk,
    term: DaysOfCover,
    history: tuple[HistoryPeriod, ...],
    charged: Decimal | None,
    explained: bool = False,
) -> Rating | Refusal:
    result = (category.program.explain if explained else category.program.run)(answers, term, history, charged)
    if not isinstance(result, tuple):
        return result
    if term.early_end and not term.annual and _is_unpriced(category, term):
        template = gettext_noop("No step of the tariff prices a term of more than a year.")
        return Refusal("no_rate", "until", Message(template), category.category.source)
    minimum, most, levies, explanation = result
    maximum = None if tariff.spec.regime == "floor" else most
    return Rating(tariff, category, term, minimum, maximum, levies, answers, history, charged, explanation)
