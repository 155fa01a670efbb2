"""The pages that show which vehicles have no cover. `enforcement.registers` does the work."""
