from .refunds import ErratumSearch, Overcharge, RefundOrder, RefundState
from .transfers import BUSY, ItemState, Obstacle, Stage, Transfer, TransferItem

__all__ = [
    "BUSY",
    "ErratumSearch",
    "ItemState",
    "Obstacle",
    "Overcharge",
    "RefundOrder",
    "RefundState",
    "Stage",
    "Transfer",
    "TransferItem",
]
