"""Where the modules of earlier releases are now. `common.moved` keeps them importable."""

NOW_IN: dict[str, str | tuple[str, ...]] = {
    "config.management.commands.retire_demo": "demo.management.commands.retire_demo",
}
