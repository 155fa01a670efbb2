"""Where the modules of earlier releases are now. `common.moved` keeps them importable."""

NOW_IN: dict[str, str | tuple[str, ...]] = {
    "accounts.audit": "audit.log",
    "accounts.demo": "demo.people",
}
