"""Is the tariff adequate? Earned premium against incurred claims, and the change that would reach a target."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.language import pick, show_day
from tariffs.engine.arithmetic import EXACT, round_to
from tariffs.engine.bands import parse_band
from tariffs.engine.kinds import result_name
from tariffs.wording.words import band_words, key_label, percentage, signed_percent

from .books import Scope
from .charts import Bar, bar_chart
from .market import MOST_BARS, ratio_bar
from .models import FactorTotal, MarketTotal
from .summary.figures import TENTH, Figures, figures_by
from .summary.profiles import axes_of
from .tables import Cell, Table

# With this many claims, chance alone still moves their number by about a tenth.
ENOUGH_CLAIMS = 100


def is_thin(figures: Figures) -> bool:
    return figures.claims < ENOUGH_CLAIMS


def change_needed(figures: Figures, target: Decimal) -> Decimal | None:
    """The percentage by which premiums would have had to differ for the loss ratio to be the target."""
    if figures.earned <= 0 or figures.incurred <= 0:
        return None
    return round_to(EXACT.divide(figures.incurred * 100 * 100, figures.earned * target) - 100, TENTH, "half_up")


class Adequacy:
    """`category` is the one whose factors are looked into: the scope's, or else the largest."""

    def __init__(self, scope: Scope, target: Decimal) -> None:
        self.scope = scope
        self.book = scope.book
        self.target = target
        totals = MarketTotal.objects.filter(decree=self.book.decree, currency=self.book.currency)
        self.categories = {code: each for (code,), each in figures_by(totals, scope.period, "category").items()}
        self.total = Figures.sum(self.categories.values())
        self.category = scope.category or max(self.categories, key=lambda c: self.categories[c].cover_days, default="")

    def proposed(self, category: str) -> Decimal | None:
        """A category with thin data takes the whole tariff's change."""
        own = self.categories.get(category, Figures())
        return change_needed(self.total if is_thin(own) else own, self.target)

    @property
    def verdict(self) -> str:
        ratio = self.total.loss_ratio
        change = change_needed(self.total, self.target)
        if ratio is None or change is None:
            return ""
        message = _("Claims took %(ratio)s of the premium earned. A change of %(change)s would make that %(target)s.")
        return message % {
            "ratio": percentage(ratio),
            "change": signed_percent(change),
            "target": percentage(self.target),
        }

    @property
    def warning(self) -> str:
        later = [each for each in self.book.timeline.versions[1:] if each.valid_from > self.scope.period.starts]
        message = _("The tariff changes on %(day)s. Premiums here are those charged, so allow for that change.")
        return message % {"day": show_day(later[-1].valid_from)} if later else ""

    def _row(self, name: str, figures: Figures, url: str = "") -> list[Any]:
        named = Cell(name, url, _("Thin data") if is_thin(figures) else "")
        money = self.book.money
        amounts = [money(figures.earned), figures.claims, figures.frequency, money(figures.incurred)]
        return [named, figures.exposure, *amounts, figures.loss_ratio, change_needed(figures, self.target)]

    def _table(self, title: str, heading: str, named: list[tuple[str, Figures, str]], total: list[Any]) -> Table:
        headings = [heading, _("Policy-years"), _("Premium earned"), _("Claims"), _("Claims per 100 policy-years")]
        headings += [_("Claims incurred"), _("Loss ratio, %"), _("Change needed, %")]
        largest = sorted(named, key=lambda each: -each[1].cover_days)[:MOST_BARS]
        bars = [ratio_bar(n, f.loss_ratio, "faint" if is_thin(f) else "") for n, f, u in named if (n, f, u) in largest]
        mark = Bar(_("Target"), self.target, percentage(self.target))
        note = _("Data is thin below %(count)s claims.") % {"count": ENOUGH_CLAIMS}
        return Table(
            title,
            headings,
            [self._row(*each) for each in named],
            total,
            self.book.currency,
            note,
            _("Nothing was insured in this period."),
            lambda: [bar_chart(_("Loss ratio"), bars, mark, full=100)],
        )

    def by_category(self, links: dict[str, str]) -> Table:
        codes = self.book.in_order(self.categories)
        named = [(self.book.category(code), self.categories[code], links.get(code, "")) for code in codes]
        return self._table(_("By category"), _("Category"), named, self._row(_("Total"), self.total))

    def by_factor(self) -> dict[str, Table]:
        """A table for each factor that tells this category's risks apart."""
        totals = self.scope.rows(FactorTotal).filter(category=self.category)
        levels: dict[str, dict[str, Figures]] = defaultdict(dict)
        for (factor, level), figures in figures_by(totals, self.scope.period, "factor", "level").items():
            levels[factor][level] = figures
        names = _Names(self.scope, self.category)
        tables = {}
        for factor in [*names.factors, *sorted(levels.keys() - names.factors.keys())]:
            if len(found := levels[factor]) > 1:
                label = names.factors.get(factor, factor)
                named = [(name, found[level], "") for level, name in names.levels(factor, found).items()]
                tables[factor] = self._table(f"{self.book.category(self.category)}: {label}", label, named, [])
        return tables


class _Names:
    def __init__(self, scope: Scope, category: str) -> None:
        spec = scope.book.spec
        self.axes = axes_of(spec, category)
        self.questions = {each.code: each for each in spec.factors if each.applies_to_category(category)}
        values = [step for step in spec.steps if step.kind == "value" and step.applies_to_category(category)]
        self.factors: dict[str, str] = {}
        for step in values:
            axis = self.axes.get(name := result_name(step))
            self.factors.setdefault(name, pick(axis.label if axis and axis.label else step.label, name))
        for code, part in [*self.questions.items(), *((scheme.code, scheme) for scheme in spec.schemes)]:
            self.factors[code] = pick(part.label, code)

    def levels(self, factor: str, found: Any) -> dict[str, str]:
        question = self.questions.get(factor)
        axis = self.axes.get(factor)
        choices = {each.code: pick(each.label, each.code) for each in question.choices} if question else {}
        choices = choices or {"no": _("No"), "yes": _("Yes")}
        bands = {level: band for level in found if level not in choices and (band := parse_band(level))}
        named = {level: name for level, name in choices.items() if level in found}
        for level in sorted(found.keys() - named.keys(), key=lambda e: (bands[e].low if e in bands else 0, e)):
            named[level] = key_label(axis, level) if axis else band_words(level)
        return named
