"""Spain's category 1 as one hand-written function, with no validation and no explanation: the limit for Python."""

from collections.abc import Callable
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from tariffs.engine import Spec
from tariffs.engine.tables import TableIndex
from tariffs.engine.term import add_months

Figures = tuple[Decimal, Decimal, Decimal]
CENT = Decimal("0.01")
ONE = Decimal(1)
NOTHING = Decimal(0)
HUNDRED = Decimal(100)
TOP_GROUP = Decimal("1.15")
OWNER_PAYS = Decimal("0.37")
FUND = Decimal("0.03")


def hand_written(spec: Spec) -> Callable[[dict[str, Any]], Figures]:
    tables = {table.code: TableIndex(table) for table in spec.tables}

    def by_choice(code: str) -> dict[str, Any]:
        return {key[0]: cell.figure for key, cell in tables[code].cells.items()}

    def by_number(code: str, first: int, last: int) -> dict[int, Decimal]:
        return {number: tables[code].find([Decimal(number)], [""])[1] for number in range(first, last + 1)}

    def classes(figures: dict[Any, Any]) -> dict[Any, int]:
        return {key: int(figure) for key, figure in figures.items()}

    zones = classes(by_choice("zones"))
    models = classes(by_choice("models"))
    cars = classes(by_number("car_groups", 1, 19))
    trucks = classes(by_number("light_truck_groups", 4, 19))
    professions, uses, loads, haulages = map(by_choice, ("professions", "uses_1", "loads", "haulage"))
    by_days = by_number("scale_by_days", 1, 30)
    by_months = by_number("scale_by_months", 1, 12)
    kept = {0: ONE, 1: ONE} | {years: ONE - bonus * CENT for years, bonus in by_number("no_claims", 2, 4).items()}
    base = {
        (group, zone): [tables["base_1"].find([group, zone, bound], [""] * 3)[1] for bound in ("minimum", "maximum")]
        for group in range(1, 8)
        for zone in range(1, 4)
    }

    def corrections(risk: dict[str, Any], plate: str | None) -> Decimal:
        get = risk.get
        use = get("use", "private")
        cargo = get("cargo", "none")
        haulage = get("public_haulage", "none")
        car = get("body") != "light_truck"
        total = NOTHING
        points = 0
        if use == "private" and cargo == "none" and haulage == "none":
            young = risk["driver_age"] < (25 if risk["driver_sex"] == "male" else 21)
            novice = Decimal(risk["licence_years"]) < ONE
            points = (50 if novice else 20) if young else 15 if novice else 0
            if plate != "foreign":
                total = professions.get(get("profession", ""), NOTHING)
                points -= 10 if not points and get("named_driver") else 0
        else:
            total = uses.get(use, NOTHING) if car or use != "company" else NOTHING
            total += loads.get(cargo, NOTHING) + haulages.get(haulage, NOTHING)
        return total + (points - (10 if car and get("two_seat_belts") else 0) - (20 if get("generator") else 0))

    def short_term(request: dict[str, Any]) -> Decimal:
        start = date.fromisoformat(request["date"])
        until = date.fromisoformat(request["until"])
        days = (until - start).days + 1
        months = (until.year - start.year) * 12 + until.month - start.month
        return CENT * (by_days[days] if days <= 30 else by_months[months + (until >= add_months(start, months))])

    def rate(request: dict[str, Any]) -> Figures:
        risk = request["risk"]
        plate = risk.get("plate")
        loading = ONE
        zone = 3 if plate == "transport" else 2 if plate == "foreign" else zones[risk["province"]]
        if plate in ("trial", "transport"):
            group = risk.get("max_group", 7)
        else:
            if risk.get("sport"):
                group = 6 if risk["power_hp"] <= 10 else 7
            elif "model" in risk:
                group = models[risk["model"]]
            else:
                group = (trucks if risk.get("body") == "light_truck" else cars)[min(risk["power_hp"], 19)]
            loading = (HUNDRED + corrections(risk, plate)) * CENT
            if risk.get("modified") or risk.get("trailer"):
                group, loading = (7, loading * TOP_GROUP) if group == 7 else (group + 1, loading)
        if "until" in request:
            loading *= short_term(request)
        clean = 0
        for period in request.get("history", ()):
            clean = 0 if period["claims"] else clean + 1
        share = kept[min(clean, 4)] * OWNER_PAYS if risk.get("reimburses_property_damage") else kept[min(clean, 4)]
        low, high = base[group, zone]
        high *= loading
        return (
            (low * loading * share).quantize(CENT, ROUND_HALF_UP),
            (high * share).quantize(CENT, ROUND_HALF_UP),
            (high * FUND).quantize(CENT, ROUND_HALF_UP),
        )

    return rate
