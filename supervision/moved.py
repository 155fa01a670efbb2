"""Where the modules of earlier releases are now. `common.moved` keeps them importable."""

NOW_IN: dict[str, str | tuple[str, ...]] = {
    "supervision.demo": "demo",
    "supervision.demo.claims": "demo.claims",
    "supervision.demo.clock": "demo.clock",
    "supervision.demo.copies": "demo.copies",
    "supervision.demo.loading": "demo.loading",
    "supervision.demo.market": "demo.market",
    "supervision.demo.offices": "demo.offices",
    "supervision.demo.paperwork": "demo.paperwork",
    "supervision.demo.reviews": "demo.reviews",
    "supervision.demo.risks": "demo.risks",
    "supervision.demo.stencil": "demo.stencil",
    "supervision.demo.stories": "demo.stories",
    "supervision.management.commands.demo": "demo.management.commands.demo",
}
