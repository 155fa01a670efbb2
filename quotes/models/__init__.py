from .loadings import Approval, LoadingFiling
from .quotes import Quote, Verdict
from .reviews import Offer, Review, ReviewMessage, ReviewStatus, Tender

__all__ = [
    "Approval",
    "LoadingFiling",
    "Offer",
    "Quote",
    "Review",
    "ReviewMessage",
    "ReviewStatus",
    "Tender",
    "Verdict",
]
