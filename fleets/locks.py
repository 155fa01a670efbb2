"""The lock on one fleet file, which no sale waits for."""

from common.locks import Lock, Rank


def fleet_lock(batch: str) -> Lock:
    """It has the first rank, so that a filing never keeps its insurer's lock while it waits for this one."""
    return Lock(Rank.OFFICE, batch)
