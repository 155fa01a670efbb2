"""The labelled axes of many tables at once, without their cells, for lists and searches."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet

from common.fields import TextsField
from spreadsheets import fold

from ..engine.headings import with_labels
from ..engine.spec import Axis, Key, Spec, Table
from ..models import RateTable
from ..storage import ASKED, PARTS, part_of
from .words import key_label

MOST_WORDS = 8


def labelled_shapes(tables: QuerySet[RateTable]) -> dict[int, Table]:
    """By each table's primary key. It takes the same few queries however many tables there are."""
    asked: dict[int, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for part in ASKED:
        rows: Any = PARTS[part]._default_manager.filter(version__in=tables.values("version"))
        for row in rows.prefetch_related("choices") if part == "factors" else rows:
            asked[row.version_id][part].append(part_of(row))
    stand_in = Spec(regime="fixed", currency="XXX")
    return {
        table.pk: with_labels(part_of(table, cells=()), stand_in.model_copy(update=asked[table.version_id]))
        for table in tables.prefetch_related("axes")
    }


def search_words(text: str) -> list[str]:
    """Without case, accents or signs."""
    return [word for word in map(fold, text.split()) if word][:MOST_WORDS]


def mentions(word: str, texts: Iterable[str]) -> bool:
    return any(word in fold(text) for text in texts)


def rows_mentioning(words: list[str], rows: QuerySet[Any], fields: Sequence[str]) -> QuerySet[Any]:
    """Those with every word in these fields or their texts. In JSON, a database would mind accents and case."""
    texts = [field.name for field in rows.model._meta.fields if isinstance(field, TextsField)]
    found = []
    for row in rows.values("pk", *fields, *texts) if words else ():
        written = [*(row[name] for name in fields), *(text for name in texts for text in row[name].values())]
        if all(mentions(word, written) for word in words):
            found.append(row["pk"])
    return rows.filter(pk__in=found) if words else rows


def cells_mentioning(word: str, shapes: Mapping[int, Table]) -> Q:
    """The cells whose table or one of whose headings has the word in its label, in any language, or in its code."""
    whole = [pk for pk, table in shapes.items() if mentions(word, [table.code, *table.label.values()])]
    # A decree's versions mostly have the same headings, so their tables share one pattern.
    by_pattern = defaultdict(list)
    for pk, table in shapes.items():
        for position, axis in enumerate(() if pk in whole else table.axes):
            if keys := [re.escape(key.key) for key in axis.keys if mentions(word, _names(axis, key))]:
                by_pattern[rf"^([^|]*\|){{{position}}}({'|'.join(keys)})(\||$)"].append(pk)
    headed = (Q(table__in=pks, key__regex=pattern) for pattern, pks in by_pattern.items())
    return reduce(or_, headed, Q(table__in=whole))


def _names(axis: Axis, key: Key) -> list[str]:
    """An axis's own label would match all of its cells, but "trailer" should find those that have one."""
    unlabelled = [] if key.label else [key_label(axis, key.key)]
    return [key.key, *key.label.values(), *unlabelled, *(axis.label.values() if key.key == "yes" else ())]
