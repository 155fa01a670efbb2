"""Whether one object is insured, and which of a whole register are not. See docs/authority/cover.md."""
