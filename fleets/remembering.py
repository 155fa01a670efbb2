"""Remembers an insurer's matchings, and proposes them for its next files."""

import hashlib
import json
from dataclasses import asdict, replace

from .models import FleetFile, SavedMatching
from .reading import Matching, Survey, Vocabulary, match_columns
from .reading.names import name_key

MOST_RECALLED = 50


def _layout(fleet: FleetFile, survey: Survey) -> str:
    keys = [name_key(heading) for heading in survey.headings]
    return hashlib.sha256(json.dumps({"book": keys} if fleet.is_book else keys).encode()).hexdigest()


def _saved(fleet: FleetFile) -> list[SavedMatching]:
    """Oldest first, so that a later decision replaces an earlier one."""
    saved = SavedMatching.objects.filter(insurer=fleet.insurer_id, decree=fleet.decree_id, is_book=fleet.is_book)
    return list(saved.order_by("-saved_at")[:MOST_RECALLED])[::-1]


def known_headings(fleet: FleetFile) -> list[str]:
    return [heading for saved in _saved(fleet) for heading, code in saved.corrections.items() if code]


def proposed_matching(fleet: FleetFile, survey: Survey, vocabulary: Vocabulary) -> Matching:
    """Corrections and translations serve in any file. Set values, units and spelling serve only in the same layout."""
    corrections: dict[str, str] = {}
    translations: dict[str, dict[str, str]] = {}
    same = None
    layout = _layout(fleet, survey)
    for saved in _saved(fleet):
        corrections |= saved.corrections
        for code, words in saved.matching["translations"].items():
            translations[code] = translations.get(code, {}) | words
        if saved.layout == layout:
            same = Matching(**saved.matching)
    keys = map(name_key, survey.headings)
    chosen = (
        dict(enumerate(same.columns)) if same else {i: corrections[k] for i, k in enumerate(keys) if k in corrections}
    )
    chosen = {index: code for index, code in chosen.items() if not code or code in vocabulary.fields}
    return replace(same or Matching([]), columns=match_columns(survey, vocabulary, chosen), translations=translations)


def remember(fleet: FleetFile, survey: Survey, vocabulary: Vocabulary, matching: Matching) -> None:
    keep(to_remember(fleet, survey, vocabulary, matching))


def to_remember(fleet: FleetFile, survey: Survey, vocabulary: Vocabulary, matching: Matching) -> SavedMatching:
    """A confirmation, or a day, premium or holder that was set, belongs to that one file, and is not kept."""
    earlier = {heading for saved in _saved(fleet) for heading in saved.corrections}
    decided = zip(map(name_key, survey.headings), matching.columns, match_columns(survey, vocabulary), strict=True)
    corrections = {key: code for key, code, unaided in decided if key and (code != unaided or key in earlier)}
    lasting = {c: v for c, v in matching.values.items() if c == "category" or vocabulary.fields[c].group == "risk"}
    return SavedMatching(
        insurer_id=fleet.insurer_id,
        decree_id=fleet.decree_id,
        layout=_layout(fleet, survey),
        is_book=fleet.is_book,
        corrections=corrections,
        matching=asdict(replace(matching, values=lasting, confirmed=[])),
    )


def keep(saved: SavedMatching) -> None:
    """In place of the one for the same headings."""
    SavedMatching.objects.bulk_create(
        [saved],
        update_conflicts=True,
        unique_fields=["insurer", "decree", "layout"],
        update_fields=["corrections", "matching", "saved_at"],
    )
