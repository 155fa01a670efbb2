"""An insurer's existing policies, read from a file as a fleet is. See docs/insurers/existing-policies.md."""
