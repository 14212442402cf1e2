import re
from datetime import date
from decimal import Decimal

from django import forms
from django.contrib import admin
from django.test.html import parse_html
from django.urls import URLResolver

from contracts.forms.fields import LongSelect
from contracts.models import AuditEntry, Position, Series, Settlement
from contracts.reference.roles import DESK_ROLES
from contracts.services.prices import Quote, record_settlements
from contracts.services.series import NewSeries, list_series


def admin_pages():
    """Every route of every model, with the model's first record where it takes one."""
    for model, model_admin in admin.site._registry.items():
        record = model._default_manager.order_by("pk").first()
        for route in (str(pattern.pattern) for pattern in model_admin.urls if not isinstance(pattern, URLResolver)):
            if record or "<" not in route:
                path = re.sub("<[^>]+>", str(record and record.pk), route)
                yield f"/admin/{model._meta.app_label}/{model._meta.model_name}/{path}"


def test_no_admin_page_gains_a_choice_or_a_field_from_more_series(desk, published):
    other = desk.contract(desk.listing("AMS", "Société Générale", "FR0000130809"), "GL1")
    firm, browser = desk.member_user("AAA").member, desk.browser(desk.user("all", *DESK_ROLES))
    own_pages = [f"/admin/contracts/{path}/change/" for path in (f"contract/{other.pk}", f"company/{other.company_id}")]

    def grow(strikes):
        wanted = [NewSeries(date(2015, 12, 18), "C", Decimal(strike), Decimal(100)) for strike in strikes]
        list_series(contract=other, series=wanted, listed_on=None, **desk.acting())
        new, day = other.series.filter(positions=None), date(2015, 5, 21)
        record_settlements(
            contract=other, day=day, quotes={record.pk: Quote(Decimal(1), 1) for record in new}, **desk.acting()
        )
        Position.objects.bulk_create(
            Position(member=firm, series=record, day=day, account="house", long=1) for record in new
        )

    def controls():
        answers = {path: browser.get(path) for path in (*admin_pages(), *own_pages)}
        shown = {
            path: answer.text
            for path, answer in answers.items()
            if answer.status_code == 200 and "html" in answer["Content-Type"]
        }
        # A list has a tick box for each row of its one page.
        return {
            path: len(re.findall(r'<option|<input(?![^>]*"_selected_action")', text)) for path, text in shown.items()
        }

    grow([1])
    before = controls()
    grow(range(2, 12))
    assert controls() == before
    lists = {f"/admin/contracts/{model._meta.model_name}/" for model in (Series, Settlement, Position, AuditEntry)}
    assert {*lists, *own_pages, "/admin/contracts/series/add/", "/admin/events/event/add/"} <= set(before)


def test_a_long_select_box_is_the_same_as_djangos_own():
    choices = [("", "None"), (1, 'Smith & "Sons" <b>'), ('2"', "O'Neill")]
    for value in (None, 1, '2"'):
        ours, own = (
            widget({"required": True}, choices).render("company", value, {"id": "id_company"})
            for widget in (LongSelect, forms.Select)
        )
        assert parse_html(ours) == parse_html(own)
