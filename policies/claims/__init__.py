"""Claims as events: `state` reads a claim off them, `events` adds to them, and the other modules are the acts."""

from ..moved import names_of

__getattr__ = names_of(__name__, "claims.notices", "claims.events", "claims.state", "claims.time_limits")
