from tests.policies.conftest import alfa  # noqa: F401
