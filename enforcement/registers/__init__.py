"""The authority's register of vehicles, checked against the register of policies."""
