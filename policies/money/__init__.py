"""Money as a difference: `pricing` prices a timeline, `ledger` books what is new, and `billing` makes it due."""
