"""Who gets in where. A URL that is not in this table fails the test."""

import re

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from contracts.models import Upload
from notices.delivery.subscribers import unsubscribe_token
from notices.services.subscriptions import reset_feeds

EVERYONE = {"outsider", "member", "other member", "analyst", "approver"}
USERS, MEMBERS, DESK = EVERYONE - {"outsider"}, {"member", "other member"}, {"analyst", "approver"}
PUBLISHED = "home notices notice notice-pdf notice-csv notice-xlsx try event contract series lots calculator"

ACCESS = {
    name: who
    for names, who in {
        PUBLISHED: USERS,
        "positions statements statement statement-pdf statement-csv acknowledge": MEMBERS,
        "positions-csv positions-xlsx cash cash-csv cash-xlsx": MEMBERS,
        "subscriptions end-subscription reset-feeds account after-login tokens revoke-token webhooks": USERS,
        "api:schema api:docs api:unknown health": EVERYONE,
        "metrics": EVERYONE,  # not found, until its token is set
        "unsubscribe atom ical set-language": EVERYONE,  # the first three by the secret in their address
        (
            "admin:logout account_login account_logout account_inactive "
            "account_reset_password account_reset_password_done"
        ): EVERYONE,
        "account_reset_password_from_key account_reset_password_from_key_done": EVERYONE,
        "sso-start sso-callback sso-confirm": EVERYONE,
        "account_change_password account_set_password account_reauthenticate": USERS,
        "mfa_index mfa_authenticate mfa_reauthenticate mfa_activate_totp mfa_deactivate_totp": USERS,
        "mfa_view_recovery_codes mfa_generate_recovery_codes mfa_download_recovery_codes": USERS,
        "admin:index admin:pulse admin:records admin:app_list admin:jsi18n admin:view_on_site": DESK,
        "admin:password_change admin:password_change_done admin:contracts_auditentry_export": DESK,
        "admin:notices_notice_pdf admin:notices_notice_csv admin:contracts_import_template": DESK,
        "admin:contracts_company_page": DESK,
        # These only take a POST. Their services check the role, which tests/guarantees tries to get round.
        "admin:notices_notice_submit admin:notices_notice_approve admin:notices_notice_reject": DESK,
        "admin:notices_restatement_approve admin:notices_restatement_reject": DESK,
        "admin:notices_notice_confirm admin:notices_restatement_confirm": DESK,
        "admin:notices_notice_give_up admin:events_event_discard admin:events_event_condition": DESK,
        "admin:events_event_postpone admin:events_event_reinstate admin:events_event_read_back": DESK,
        "admin:events_marketevent_dates admin:contracts_member_access": DESK,
        "admin:events_marketevent_volatilities admin:events_marketevent_accept_close": DESK,
        (
            "admin:events_event_unconditional admin:events_event_edit "
            "admin:events_event_withdraw admin:events_marketevent_prices"
        ): {"analyst"},
        "admin:events_marketevent_ordinary admin:events_marketevent_correct admin:events_marketevent_zeros": {
            "analyst"
        },
        "admin:events_event_move": {"analyst"},
        "admin:events_event_attachment admin:events_inboxitem_original": DESK,
        "admin:events_inboxitem_dismiss admin:events_inboxitem_restore": DESK,
        "admin:events_inboxitem_assign admin:events_inboxitem_close": DESK,
        "admin:contracts_source_confirm admin:contracts_savedmapping_confirm admin:contracts_savedmapping_forget": DESK,
        "admin:contracts_sourcefile_download admin:contracts_sourcefile_dismiss": DESK,
        "admin:contracts_series_split admin:contracts_member_logins admin:contracts_import_preview": {"analyst"},
        "admin:contracts_import_task": {"analyst"},
        "admin:login admin:autocomplete admin:auth_user_password_change": set(),
    }.items()
    for name in names.split()
}
# The admin's own pages for each model: who may add, and who may read.
MODELS = {
    **dict.fromkeys(
        ["company", "contract", "series", "closingprice", "dividend", "holiday", "import", "event", "referencerate"],
        ({"analyst"}, DESK),
    ),
    **dict.fromkeys(["market", "operator", "member", "position", "settlement", "auditentry"], (set(), DESK)),
    **dict.fromkeys(["notice", "mail", "instruction", "marketevent", "cashentry", "restatement"], (set(), DESK)),
    "inboxitem": ({"analyst"}, DESK),
    **dict.fromkeys(["source", "sourcefile", "savedmapping", "webhook"], (set(), DESK)),
    "user": (set(), set()),
}


def routes(patterns, prefix="", route=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(
                pattern.url_patterns,
                f"{pattern.namespace}:" if pattern.namespace else prefix,
                route + str(pattern.pattern),
            )
        else:
            yield pattern.name and prefix + pattern.name, route + str(pattern.pattern), pattern


def expected(name, route):
    """Who must get in, and who may."""
    if name in ACCESS:
        return ACCESS[name], ACCESS[name]
    if route.startswith("api/v1/"):
        return set(), set()  # a token is needed, and a browser's login is none
    if name is None and re.fullmatch(r"admin/(\w+/\w+/<path:object_id>/|\(\?P<url>\.\*\)\$)", route):
        return set(), DESK  # the admin's redirect to a change page, and its catch-all
    standard = re.fullmatch(r"admin:[a-z]+_([a-z]+)_(changelist|add|change|history|delete)", name or "")
    assert standard, f"Say in ACCESS who may open {name or route}."
    adders, readers = MODELS[standard[1]]
    return {"add": (adders, adders), "changelist": (readers, readers)}.get(standard[2], (set(), readers or DESK))


def gets_in(browser, url):
    response = browser.get(url)
    assert response.status_code < 500 or (url, response.status_code) == ("/health/", 503), url  # nothing sweeps here
    return response.status_code not in (401, 403) and "/login/" not in response.get("Location", "")


@pytest.mark.parametrize("is_public", [False, True])
def test_every_url_as_every_kind_of_visitor(desk, announced, published, firms, hold, settings, is_public):
    settings.PUBLIC_NOTICES = is_public
    hold("2015-05-21", KN1_1=5)
    reset_feeds(issue_new=True, **desk.acting(firms[0]))
    series, upload = desk.series["KN1-1"], Upload.objects.create(owner=desk.analyst, at=desk.now, name="x", content=b"")
    keys = {
        "marketevent": announced,
        "event": announced.event,
        "series": series,
        "member": firms[0].member,
        "import": upload,
    }
    values = {
        "token": unsubscribe_token(firms[0]),
        "key": firms[0].feed_key.key,
        "kind": "series",
        "form": "csv",
        "app_label": "events",
    }
    users = {"member": firms[0], "other member": firms[1], "analyst": desk.analyst, "approver": desk.approver}
    browsers = {"outsider": Client(), **{role: desk.browser(user) for role, user in users.items()}}

    wrong = []
    for name, route, pattern in routes(get_resolver().url_patterns):
        must, may = (EVERYONE, EVERYONE) if is_public and name in PUBLISHED.split() else expected(name, route)
        record = (
            series.contract
            if name == "contract"
            else next((value for word, value in keys.items() if word in re.split("[:_]", name or "")), published)
        )
        arguments = {argument: values.get(argument, record.pk) for argument in pattern.pattern.regex.groupindex}
        url = reverse(name, kwargs=arguments) if name else "/" + re.sub(r"<path:object_id>|\(\?P<url>.*", "1", route)
        found = {role for role, browser in browsers.items() if gets_in(browser, url)}
        if not must <= found <= may:
            wrong.append((name or route, sorted(found)))
    assert wrong == []
