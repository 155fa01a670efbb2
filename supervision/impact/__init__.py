"""What a version would do to the policies in force, or to a portfolio. See docs/authority/decrees.md."""
