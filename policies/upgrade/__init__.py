"""Turns a register of release 0.1.0 into timelines and records, once its tables have been migrated."""
