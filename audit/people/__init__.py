"""All that is held on one person, for the authority to hand over. docs/authority/personal-data.md describes it."""
