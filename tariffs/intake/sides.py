"""The headings down the side of a table, or across its top, and the dimensions that they make."""

from collections import Counter
from dataclasses import dataclass, field, replace

from ..engine.structure import MOST_AXES

Path = tuple[str, ...]
# A grid of headings with a few places left empty is still a grid.
_FULL_ENOUGH = 0.7


@dataclass(frozen=True)
class Side:
    """Some rows or columns: the headings of each by its number, and what each level of them is called."""

    paths: dict[int, Path]
    names: Path
    subject: str = ""
    is_remainder: bool = False
    unsure: set[int] = field(default_factory=set)

    def only(self, numbers: list[int]) -> "Side":
        return replace(self, paths={number: self.paths[number] for number in numbers})


def distinct(side: Side, unnamed: str) -> Side:
    """Rows or columns that have no heading, or the same one, are numbered and cannot be trusted."""
    if len(side.paths) < 2:
        return side
    names = side.names or ("",)
    paths = {}
    unsure = set(side.unsure)
    counts = Counter(side.paths.values())
    seen: Counter[Path] = Counter()
    for number, path in side.paths.items():
        seen[path] += 1
        paths[number] = path
        if not any(path):
            paths[number] = (*[""] * (len(names) - 1), unnamed % {"number": number + 1})
        elif seen[path] > 1:
            level = next(level for level, text in enumerate(path) if text)
            paths[number] = (*path[:level], f"{path[level]} ({seen[path]})", *path[level + 1 :])
        if not any(path) or counts[path] > 1:
            unsure.add(number)
    return replace(side, paths=paths, names=names, unsure=unsure)


def varying(side: Side) -> Side:
    """A level that is the same throughout says what the table is about, and so does the label of a lone row."""
    levels = list(zip(*side.paths.values(), strict=True))
    kept = [n for n, level in enumerate(levels) if len(set(level)) > 1]
    same = [level[0] for n, level in enumerate(levels) if n not in kept]
    return replace(
        side,
        paths={number: tuple(path[n] for n in kept) for number, path in side.paths.items()},
        names=tuple(side.names[n] for n in kept),
        subject=" · ".join(filter(None, (side.subject, *same))),
    )


def factors(paths: list[Path]) -> list[slice]:
    """The runs of levels whose headings combine freely, each of which is a dimension."""
    depth = len(paths[0])
    for cut in range(1, depth):
        sizes = Counter(path[:cut] for path in paths)
        tails = list(dict.fromkeys(path[cut:] for path in paths))
        is_grid = len(paths) >= _FULL_ENOUGH * len(sizes) * len(tails) and max(sizes.values()) == len(tails)
        if is_grid and min(len(sizes), len(tails)) > 1 and all(map(any, [*sizes, *tails])):
            rest = [slice(cut + part.start, cut + part.stop) for part in factors(tails)]
            return [slice(0, cut), *rest] if len(rest) < MOST_AXES // 2 else [slice(0, cut), slice(cut, depth)]
    return [slice(0, depth)] if depth else []
