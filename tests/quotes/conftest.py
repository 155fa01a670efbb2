from tests.policies.conftest import _a_fixed_day, alfa, beta  # noqa: F401
