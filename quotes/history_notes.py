"""The shape of the notes that say which claims of a history counted, and why."""

from typing import NotRequired, TypedDict


class NotedClaims(TypedDict):
    """One of the asking insurer's own claims, with its number, or a count of like claims of other insurers."""

    number: NotRequired[str]
    count: int
    why: str
    cause: str


class Remarks(TypedDict, total=False):
    """Where a period left the holder, and what an earlier version that judged it made of its claims."""

    reached: list[str]
    version: int
    claims: list[NotedClaims]


class HistoryNote(TypedDict):
    starts: str
    until: str
    declared: bool
    pooled: bool
    claims: list[NotedClaims]
    reached: NotRequired[list[str]]
    version: NotRequired[int]
    moved_by: NotRequired[int]
    days: NotRequired[int]
    no_days: NotRequired[bool]
    inherited: NotRequired[bool]
    driver: NotRequired[str]
