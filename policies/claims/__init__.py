"""Claims as events: `state` reads a claim off them, `events` adds to them, and the other modules are the acts."""

from common.moved import names_of

__getattr__ = names_of(
    __name__,
    "policies.claims.notices",
    "policies.claims.events",
    "policies.claims.state",
    "policies.claims.time_limits",
)
