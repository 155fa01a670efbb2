"""Today is 15 June 2026, and verify_register has to find nothing wrong after each test."""

from tests.policies.conftest import _a_fixed_day, _the_register_stays_sound, api, authority, other_api

__all__ = ["_a_fixed_day", "_the_register_stays_sound", "api", "authority", "other_api"]
