"""Rates the same varied risks with Tarifario, with ZEN and by hand, and checks that every result is equal.

The contenders take turns, a thousand risks at a time, so that a busy moment of the machine falls on them all.
Only Tarifario validates. ZEN may take its requests as JSON text written beforehand, if that is its fastest way.
Time is the process's CPU time, on every thread. Set TARIFARIO_BENCHMARK_RISKS for a shorter run.
"""

import json
import os
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import Any

import django
import zen
from django.utils import translation

from tariffs.engine import Rating, Spec, compile_tariff, rate
from tariffs.engine.history import read_history
from tariffs.engine.rating import first_day
from tariffs.engine.term import read_term
from tariffs.shipping.textformat import DATA, read_folder

from .rating_by_hand import hand_written
from .rating_risks import Request, varied_requests
from .rating_zen import formulas_graph, tables_graph

RISKS = int(os.environ.get("TARIFARIO_BENCHMARK_RISKS", 100_000))
TURN = 1000
PLAIN = "Tarifario"
LINES = "Tarifario, with its lines"
WORDED = "Tarifario, with the worded answer"


@dataclass
class Contender:
    name: str
    # Takes the requests, and the same as JSON text; gives the three figures of each.
    work: Callable[[Sequence[Request], Sequence[str]], list[Any]]
    seconds: float = 0


def _ours(spec: Spec) -> list[Contender]:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    # As in every request.
    translation.activate("es")
    from tariffs.catalogue import Outcome
    from tariffs.wording.answers import answer

    tariff = compile_tariff(spec)
    today = date.today()

    def plain(request: Request) -> Any:
        rating = rate(tariff, request, today)
        assert isinstance(rating, Rating)
        return rating.minimum, rating.maximum, rating.levies

    def with_lines(request: Request) -> Any:
        rating = rate(tariff, request, today, explained=True)
        assert isinstance(rating, Rating) and rating.explanation.lines
        return rating.minimum, rating.maximum, rating.levies

    def worded(request: Request) -> Any:
        return _figures(answer(Outcome(rate(tariff, request, today, explained=True))))

    def each(name: str, function: Callable[[Request], Any]) -> Contender:
        return Contender(name, lambda requests, _: list(map(function, requests)))

    by_hand = each("Hand-written `Decimal`, no validation", hand_written(spec))
    return [by_hand, each(PLAIN, plain), each(LINES, with_lines), each(WORDED, worded)]


def _figures(result: Any) -> Any:
    return result["minimum"], result["maximum"], result["levies"]


def _zen_calls(engine: zen.ZenEngine, graph: str, options: Any) -> list[Contender]:
    def from_objects(requests: Sequence[Request], _: Sequence[str]) -> list[Any]:
        return [_figures(engine.evaluate(graph, request, options)["result"]) for request in requests]

    def from_text(_: Sequence[Request], texts: Sequence[str]) -> list[Any]:
        return [_figures(engine.evaluate(graph, text, options)["result"]) for text in texts]

    def in_a_batch(_: Sequence[Request], texts: Sequence[str]) -> list[Any]:
        results = engine.evaluate_batch([{"key": graph, "context": text} for text in texts], options)
        return [_figures(result["data"]["result"]) for result in results]

    name = f"ZEN, {graph}{', with its trace' if options else ''}"
    ways = {"objects": from_objects, "JSON text": from_text, "a batch": in_a_batch}
    return [Contender(f"{name} (given {way})", work) for way, work in ways.items()]


def _race(contenders: list[Contender], requests: list[Request]) -> None:
    for contender in contenders:
        contender.seconds = 0
    for start in range(0, len(requests), TURN):
        turn = requests[start : start + TURN]
        texts = [json.dumps(request) for request in turn]
        agreed = None
        for contender in contenders:
            began = time.process_time()
            results = contender.work(turn, texts)
            contender.seconds += time.process_time() - began
            exact = [tuple(Decimal(str(figure)) for figure in result) for result in results]
            agreed = agreed or exact
            assert exact == agreed, f"{contender.name} disagrees with {contenders[0].name}"


def _fastest(contenders: list[Contender], requests: list[Request]) -> Contender:
    _race(contenders, requests)
    return min(contenders, key=lambda contender: contender.seconds)


def _stages(spec: Spec, requests: list[Request]) -> dict[str, float]:
    """Microseconds a quote for each stage alone. Together they take longer, as they share the processor's caches."""
    tariff = compile_tariff(spec)
    today = date.today()
    category = tariff.categories["1"]
    seconds = defaultdict[str, float](float)

    def timed(stage: str, function: Callable[..., Any], *columns: Iterable[Any]) -> list[Any]:
        began = time.process_time()
        results = list(map(function, *columns))
        seconds[stage] += time.process_time() - began
        return results

    # Few at a time, or the results that are kept would bring the garbage collector into the figures.
    for start in range(0, len(requests), 20):
        turn = requests[start : start + 20]
        terms = timed("Check the dates", lambda each: read_term(first_day(each, today), each.get("until")), turn)
        answers = timed("Check the answers", lambda each: category.read(each["risk"]), turn)
        histories = timed("Check the history", lambda each: read_history(each.get("history")), turn)
        timed("Run the steps", category.program.run, answers, terms, histories, repeat(None))
        timed("Or run them, making the lines", category.program.explain, answers, terms, histories, repeat(None))
    return {stage: total / len(requests) * 1e6 for stage, total in seconds.items()}


def run() -> None:
    spec = read_folder(DATA / "es-1964").spec
    graphs = {"decision tables": tables_graph(spec), "one formula node": formulas_graph(spec)}
    engine = zen.ZenEngine({"loader": {"type": "static", "content": graphs}})
    # Other risks warm everything up, and choose the fastest way to call each graph.
    trial = varied_requests(spec, min(RISKS, 5 * TURN), seed=0)
    bare = [_fastest(_zen_calls(engine, graph, None), trial) for graph in graphs]
    traced = [_fastest(_zen_calls(engine, graph, {"trace": True}), trial) for graph in graphs]
    ours = _ours(spec)
    _race(ours, trial)
    _race([*ours, *bare, *traced], varied_requests(spec, RISKS))

    print(
        f"| {RISKS:,} Spanish category 1 risks, equal results | quotes a second | µs a quote |\n| --- | ---: | ---: |"
    )
    for contender in (*ours, *bare, *traced):
        print(f"| {contender.name} | {RISKS / contender.seconds:,.0f} | {contender.seconds / RISKS * 1e6:.1f} |")
    print("\n| job | against | times as fast | target |\n| --- | --- | ---: | ---: |")
    by_hand, plain, lines, worded = ours
    races = ((plain, bare, "5"), (lines, traced, "10"), (worded, traced, "1"), (by_hand, bare, ""))
    for mine, rivals, target in races:
        for rival in rivals:
            print(f"| {mine.name} | {rival.name} | {rival.seconds / mine.seconds:.2f} | {target} |")
    print("\n| Tarifario's stage | µs a quote |\n| --- | ---: |")
    for stage, microseconds in _stages(spec, trial).items():
        print(f"| {stage} | {microseconds:.1f} |")
