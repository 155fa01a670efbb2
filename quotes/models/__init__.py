from .loadings import LoadingFiling, LoadingStatus
from .quotes import Quote, Verdict
from .reviews import Offer, Review, ReviewMessage, ReviewStatus, Tender

__all__ = [
    "LoadingFiling",
    "LoadingStatus",
    "Offer",
    "Quote",
    "Review",
    "ReviewMessage",
    "ReviewStatus",
    "Tender",
    "Verdict",
]
