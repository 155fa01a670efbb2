"""A policy as a timeline of facts: `state` reads it, `recording` adds to it, and the other modules are the acts."""
