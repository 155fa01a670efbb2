"""Where the modules of earlier releases are now. `common.moved` keeps them importable."""

NOW_IN: dict[str, str | tuple[str, ...]] = {
    "tariffs.answers": "tariffs.wording.answers",
    "tariffs.attachments": "tariffs.authoring.attachments",
    "tariffs.bulk": "tariffs.authoring.bulk",
    "tariffs.cells": "tariffs.authoring.cells",
    "tariffs.diff": "tariffs.authoring.diff",
    "tariffs.drafts": "tariffs.authoring.drafts",
    "tariffs.examples": "tariffs.authoring.examples",
    "tariffs.gazette": "tariffs.publishing.gazette",
    "tariffs.layout": "tariffs.wording.layout",
    "tariffs.phrasebook": "tariffs.wording.phrasebook",
    "tariffs.prose": "tariffs.wording.prose",
    "tariffs.prose.fields": "tariffs.wording.prose.fields",
    "tariffs.prose.formulas": "tariffs.wording.prose.formulas",
    "tariffs.prose.rules": "tariffs.wording.prose.rules",
    "tariffs.readiness": "tariffs.publishing.readiness",
    "tariffs.renaming": "tariffs.authoring.renaming",
    "tariffs.reshaping": "tariffs.authoring.reshaping",
    "tariffs.shipped": "tariffs.shipping.shipped",
    "tariffs.textformat": "tariffs.shipping.textformat",
    "tariffs.versions": "tariffs.publishing.versions",
}
