"""Where the modules of earlier releases are now. `common.moved` keeps them importable."""

NOW_IN: dict[str, str | tuple[str, ...]] = {
    "policies.cancelling": "policies.timeline.cancelling",
    "policies.claim_forms": "policies.claims.forms",
    "policies.claim_money": ("policies.claims.money", "policies.claims.paying", "policies.claims.covers"),
    "policies.covers": (
        "policies.timeline.covers",
        "policies.timeline.occupancy",
        "policies.timeline.index",
        "policies.identity.details",
    ),
    "policies.declarations": "policies.history.declarations",
    "policies.declared_file": "policies.history.declared_file",
    "policies.disclosure": "policies.history.disclosure",
    "policies.endorsing": ("policies.timeline.endorsing", "policies.timeline.trips", "policies.timeline.conditions"),
    "policies.issuing": "policies.timeline.issuing",
    "policies.ledger": ("policies.money.ledger", "policies.money.billing", "policies.money.prices"),
    "policies.line_totals": "policies.history.line_totals",
    "policies.paying": "policies.money.paying",
    "policies.pooling": "policies.history.pooling",
    "policies.prices": "policies.money.prices",
    "policies.renewal_reasons": "policies.timeline.renewal_reasons",
    "policies.renewing": (
        "policies.timeline.renewing",
        "policies.timeline.next_term",
        "policies.timeline.due",
        "policies.timeline.notice",
        "policies.timeline.carried_risk",
    ),
    "policies.verification": "policies.documents.verification",
}
