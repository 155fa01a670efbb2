"""Spain's category 1 as ZEN decision graphs, with the figures of the shipped tables. Neither validates its input."""

import json
from collections import defaultdict
from typing import Any

from tariffs.engine import Spec
from tariffs.engine.bands import parse_band
from tariffs.engine.spec import Table

Node = dict[str, Any]

_DEALER = "(risk.plate == 'trial' or risk.plate == 'transport')"
_MONTHS = "(d(until).year() - d(date).year()) * 12 + d(until).month() - d(date).month()"
_FACTS = {
    "dealer": _DEALER,
    "raised": "not $.dealer and (risk.modified == true or risk.trailer == true)",
    "driver": "(risk.use ?? 'private') == 'private' and (risk.cargo ?? 'none') == 'none'"
    " and (risk.public_haulage ?? 'none') == 'none'",
    "young": "$.driver and risk.driver_age < (risk.driver_sex == 'male' ? 25 : 21)",
    "novice": "$.driver and number(risk.licence_years) < 1",
    "in_full": "$.driver and risk.plate != 'foreign'",
    "days": "until == null ? 365 : d(until).diff(d(date), 'day') + 1",
    "whole_months": f"until == null ? 12 : {_MONTHS}",
    "months": "until == null ? 12 : $.whole_months + (d(until) >= d(date).add($.whole_months, 'month') ? 1 : 0)",
    "clean": "history == null ? 0"
    " : len(history) - 1 - max(map([0..len(history)], # == 0 or len(history[# - 1].claims) > 0 ? # - 1 : -1))",
}
# `@name` is an earlier result, which each graph keeps in its own place.
_ZONE = "risk.plate == 'transport' ? 3 : risk.plate == 'foreign' ? 2 : @zones"
_LISTED = (
    "@dealer ? (risk.max_group ?? 7) : risk.sport == true ? (risk.power_hp <= 10 ? 6 : 7)"
    " : risk.model != null ? @models : risk.body == 'light_truck' ? @light_truck_groups : @car_groups"
)
_GROUP = "@raised and $.listed < 7 ? $.listed + 1 : $.listed"
_CORRECTIONS = (
    "@dealer ? 0 : (@in_full ? @professions : 0) + (@young ? 20 : 0) + (@novice ? (@young ? 30 : 15) : 0)"
    " - (@in_full and risk.named_driver == true and not @young and not @novice ? 10 : 0)"
    " + (risk.use == 'company' and risk.body == 'light_truck' ? 0 : @uses_1)"
    " - (risk.two_seat_belts == true and risk.body != 'light_truck' ? 10 : 0)"
    " + @loads + @haulage - (risk.generator == true ? 20 : 0)"
)
_LOADED = (
    "(@raised and $.listed == 7 ? 1.15 : 1) * (100 + $.corrections)"
    " * (until == null ? 100 : @days <= 30 ? @scale_by_days : @scale_by_months) / 10000"
)
_KEPT = "(100 - @no_claims) / 100 * (risk.reimburses_property_damage == true ? 0.37 : 1)"
_RESULTS = {
    "minimum": "round(@low * @loaded * @kept, 2)",
    "maximum": "round(@high * @loaded * @kept, 2)",
    "levies": "round(@high * @loaded * 0.03, 2)",
}
_BY_ANSWER = {
    "zones": "risk.province",
    "models": "risk.model",
    "car_groups": "risk.power_hp",
    "light_truck_groups": "risk.power_hp",
    "professions": "risk.profession",
    "uses_1": "risk.use",
    "loads": "risk.cargo",
    "haulage": "risk.public_haulage",
}
_BY_FACT = {"scale_by_days": "@days", "scale_by_months": "@months", "no_claims": "@clean"}
_WORKING = {"zone": _ZONE, "listed": _LISTED, "group": _GROUP, "corrections": _CORRECTIONS}
_WORKING |= {"loaded": _LOADED, "kept": _KEPT}


def _tests(table: Table, subject: str) -> list[tuple[str, str]]:
    """A test and a figure for each row. Choices that share a figure share a row."""
    if table.axes[0].kind == "choices":
        codes = defaultdict(list)
        for cell in table.cells:
            codes[str(cell.figure)].append(cell.key[0])
        return [(f"{subject} in {json.dumps(these)}", figure) for figure, these in codes.items()]
    tests = []
    for cell in table.cells:
        band = parse_band(cell.key[0])
        assert band
        if band.high.is_finite():
            edge = "==" if band.low == band.high else "<="
            tests.append((f"{subject} {edge} {band.high}", str(cell.figure)))
        else:
            tests.append((f"{subject} {'>=' if band.includes_low else '>'} {band.low}", str(cell.figure)))
    return tests


def _node(name: str, kind: str, **content: Any) -> Node:
    return {"id": name, "name": name, "type": kind, "position": {"x": 0, "y": 0}, "content": content}


def _expressions(name: str, values: dict[str, str], **options: Any) -> Node:
    rows = [{"id": key, "key": key, "value": value} for key, value in values.items()]
    return _node(name, "expressionNode", expressions=rows, **options)


def _decision_table(name: str, inputs: list[str], outputs: list[str], rows: list[list[str]]) -> Node:
    return _node(
        name,
        "decisionTableNode",
        hitPolicy="first",
        inputs=[{"id": f"c{n}", "name": field, "field": field} for n, field in enumerate(inputs)],
        outputs=[{"id": f"c{n}", "name": field, "field": field} for n, field in enumerate(outputs, len(inputs))],
        rules=[{"_id": f"r{r}", **{f"c{n}": text for n, text in enumerate(row)}} for r, row in enumerate(rows)],
    )


def _graph(nodes: list[Node], links: list[tuple[str, str]]) -> dict[str, Any]:
    edges = [{"id": f"{source}-{target}", "sourceId": source, "targetId": target} for source, target in links]
    return {"nodes": [_node("in", "inputNode"), *nodes, _node("out", "outputNode")], "edges": edges}


def _base_rows(spec: Spec) -> list[list[str]]:
    cells = next(table.cells for table in spec.tables if table.code == "base_1")
    return [
        [*low.key[:2], str(low.figure), str(high.figure)] for low, high in zip(cells[::2], cells[1::2], strict=True)
    ]


def tables_graph(spec: Spec) -> dict[str, Any]:
    """The tariff as ZEN's editor would hold it: a decision table for each table, side by side where they can be."""
    tables = {table.code: table for table in spec.tables}
    nodes = [_expressions("facts", _FACTS)]
    links = [("in", "facts"), ("in", "working"), ("facts", "working")]
    for code, subject in (_BY_ANSWER | _BY_FACT).items():
        rows = [[test, figure] for test, figure in _tests(tables[code], "$")]
        if tables[code].axes[0].kind == "bands" and code in _BY_ANSWER:
            subject = f"{subject} ?? 0"
        nodes.append(_decision_table(code, [subject.lstrip("@")], [code], [*rows, ["", "0"]]))
        links += [("in" if code in _BY_ANSWER else "facts", code), (code, "working")]
    nodes.append(_expressions("working", {key: value.replace("@", "") for key, value in _WORKING.items()}))
    nodes.append(_decision_table("base", ["group", "zone"], ["low", "high"], _base_rows(spec)))
    nodes.append(_expressions("results", {key: value.replace("@", "") for key, value in _RESULTS.items()}))
    links += [("working", "base"), ("working", "results"), ("base", "results"), ("results", "out")]
    return _graph(nodes, links)


def formulas_graph(spec: Spec) -> dict[str, Any]:
    """The same rules with every table written into the formulas of one node, which spares ZEN its graph."""
    tables = {table.code: table for table in spec.tables}
    base = _base_rows(spec)
    values = _FACTS | _WORKING
    for name, column in (("low", 2), ("high", 3)):
        groups = [f"[{', '.join(row[column] for row in base[at : at + 3])}]" for at in range(0, len(base), 3)]
        by_group = "".join(f"$.group == {number} ? {zones} : " for number, zones in enumerate(groups[:-1], 1))
        values[name] = f"({by_group}{groups[-1]})[$.zone - 1]"
    values |= _RESULTS
    for code, subject in (_BY_ANSWER | _BY_FACT).items():
        chain = "".join(f"{test} ? {figure} : " for test, figure in _tests(tables[code], subject))
        values = {
            key: value.replace(f"@{code}", f"({subject} == null ? 0 : {chain}0)") for key, value in values.items()
        }
    node = _expressions("all", {key: value.replace("@", "$.") for key, value in values.items()})
    return _graph([node], [("in", "all"), ("all", "out")])
