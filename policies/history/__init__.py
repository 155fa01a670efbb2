"""The claims history that drives bonus-malus: a holder's, a pooled line's, and what was declared from before."""

from common.moved import names_of

__getattr__ = names_of(__name__, "policies.history.register", "policies.history.years")
