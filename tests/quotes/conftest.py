from tests.policies.conftest import _a_fixed_day, _the_register_stays_sound, alfa, beta  # noqa: F401
