from .reserves import LevySettlement, StabilisationReserve
from .returns import Return, ReturnCalendar, ReturnMessage, ReturnStatus
from .totals import BrokerTotal, CellTotal, ClaimTally, FactorTotal, MarketTotal, MissedRate, QuoteTotal, SummaryMark

__all__ = [
    "BrokerTotal",
    "CellTotal",
    "ClaimTally",
    "FactorTotal",
    "LevySettlement",
    "MarketTotal",
    "MissedRate",
    "QuoteTotal",
    "Return",
    "ReturnCalendar",
    "ReturnMessage",
    "ReturnStatus",
    "StabilisationReserve",
    "SummaryMark",
]
