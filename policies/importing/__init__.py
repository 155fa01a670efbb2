"""Brings in policies that were sold outside the register, as they were sold. See docs/insurers/existing-policies.md."""
