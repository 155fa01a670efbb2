import re

import pytest
from django.contrib import admin
from django.urls import reverse

from accounts.models import Jurisdiction
from tariffs import models
from tariffs.catalogue import spec_of
from tariffs.storage import PARTS
from tests.conftest import make_user, signed_in

from .conftest import first_version, table_of
from .pages import at, form_of, new, opened

READING = ["workbench", "version_checks", "version_compare", "version_rules", "version_history"]
EDITING = ["version_import", "version_raise", "version_discard", "version_submit", "version_amend"]


def reading_pages(version):
    table = table_of(version, "groups")
    rows = [model.objects.filter(version=version).first() for model in PARTS.values()]
    forms = [form_of(row) for row in (version, version.decree, table.cells.first(), *rows) if row]
    lists = [
        f"{reverse(f'admin:tariffs_{m._meta.model_name}_changelist')}?version={version.pk}" for m in PARTS.values()
    ]
    return [*(at(name, version) for name in READING), at("table_grid", table), *forms, *lists]


def editing_pages(draft):
    adding = [new(model._meta.model_name, draft) for model in PARTS.values()]
    return [*(at(name, draft) for name in EDITING), at("table_import", table_of(draft, "groups")), *adding]


def test_no_page_has_inline_code_or_styles(draft, operator):
    client = signed_in(operator)
    models_pages = [
        reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist") for model in admin.site._registry
    ]
    others = [reverse(f"admin:accounts_{name}_add") for name in ("user", "insurer", "jurisdiction", "holiday")]
    others += [at("accounts_user_change", operator), at("auth_user_password_change", operator), reverse("admin:index")]
    for url in [*reading_pages(draft), *editing_pages(draft), *models_pages, *others]:
        html = opened(client, url).html
        assert not re.search(r"<style| style=| on[a-z]+=\"|<script(?![^>]*(src=|application/json))", html), url


@pytest.mark.parametrize("role", ["inspector", "approver"])
def test_those_who_are_not_editors_read_everything_and_change_nothing(draft, desk, role):
    client, before = signed_in(make_user("reader", role)), spec_of(draft)
    for url in reading_pages(draft):
        assert "loaded_state" not in opened(client, url).fields
    for url in editing_pages(draft):
        assert client.get(url).status_code == client.post(url).status_code == 403, url
    step = models.Step.objects.filter(version=draft).first()
    assert client.post(form_of(step), opened(desk, form_of(step)).fields | {"source": "Mine"}).status_code == 403
    assert client.post(at("tariffs_step_delete", step), {"post": "yes"}).status_code == 403
    grid = opened(desk, at("table_grid", table_of(draft, "groups")))
    client.post(grid.url, grid.fields | {"cell:1|premium": "9"})
    assert spec_of(draft) == before


def test_an_editor_neither_publishes_nor_repeals(draft, desk):
    assert desk.post(at("version_publish", draft)).status_code == 403
    assert desk.post(at("decree_repeal", draft.decree)).status_code == 403


def test_another_jurisdictions_editor_reaches_nothing(draft):
    outsider = signed_in(make_user("outsider", "editor", jurisdictions=["pa"]))
    table, own = table_of(draft, "groups"), first_version("pa-2006")
    files = [at("version_export", draft), at("version_gazette", draft), at("table_export", table)]
    by_query = [
        f"{at('version_compare', own)}?with={draft.pk}",
        f"{reverse('admin:tariffs_ratecell_add')}?table={table.pk}&key=1|premium",
    ]
    for url in [*reading_pages(draft), *editing_pages(draft), *files, *by_query]:
        for response in (outsider.get(url), outsider.post(url)):
            assert response.status_code == 404 or response.get("Location") == reverse("admin:index"), url
    for name in ("index", "tariffs_step_changelist", "tariffs_tariffversion_changelist", "tariffs_step_add"):
        assert "ve-2003" not in opened(outsider, reverse(f"admin:{name}")).text
    form = opened(outsider, reverse("admin:tariffs_decree_add"))
    assert "Select a valid choice" in form.send(jurisdiction=Jurisdiction.objects.get(code="ve").pk).text


def test_insurers_and_the_public_are_kept_out(draft, clerk, client):
    assert signed_in(clerk).get(at("workbench", draft), follow=True).status_code == 403
    assert client.get(at("version_export", draft), follow=True).request["PATH_INFO"] == reverse("sign_in")


def test_every_way_of_changing_a_published_version_is_refused_politely(desk, draft):
    published = first_version("ve-2003")
    step, table = models.Step.objects.filter(version=published).first(), table_of(published, "groups")
    forms = [form_of(published), form_of(step), at("tariffs_step_delete", step), form_of(table.cells.first())]
    for url in [*forms, *(url for url in editing_pages(published) if "amend" not in url), at("table_grid", table)]:
        response = desk.post(url, {"post": "yes"}, follow=True)
        assert "A published version never changes" in response.content.decode(), url
    assert desk.post(at("tariffs_tariffversion_delete", published), {"post": "yes"}).status_code in (302, 403)
    assert spec_of(draft) == spec_of(first_version("ve-2003"))
