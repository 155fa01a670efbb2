"""An insurer's existing policies, read from a file as a fleet is. See docs/existing-policies.md."""
