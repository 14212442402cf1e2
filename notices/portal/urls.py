from allauth.account import urls as account_urls
from django.contrib.auth.decorators import login_required
from django.urls import include, path
from django.views.generic import TemplateView
from django.views.i18n import set_language

from . import (
    access,
    calculator,
    cash,
    contracts,
    events,
    feeds,
    home,
    lots,
    notices,
    positions,
    statements,
    subscriptions,
    tokens,
    webhooks,
)

# The desk gives out logins and their addresses, so nobody signs up or adds an address of their own.
_NOT_OFFERED = (
    "account_signup",
    "account_email",
    "account_email_verification_sent",
    "account_confirm_email",
    "account_confirm_login_code",
    "account_request_reauthentication_code",
    "account_confirm_reauthentication_code",
)
_accounts = [pattern for pattern in account_urls.urlpatterns if pattern.name not in _NOT_OFFERED]

urlpatterns = [
    path("", home.home, name="home"),
    path("notices/", notices.notice_list, name="notices"),
    path("notices/<int:pk>/", notices.notice_page, name="notice"),
    *(
        path(f"notices/<int:pk>/{kind}/", notices.notice_file, {"kind": kind}, name=f"notice-{kind}")
        for kind in ("pdf", "csv", "xlsx")
    ),
    path("notices/<int:pk>/acknowledge/", notices.acknowledge, name="acknowledge"),
    path("notices/<int:pk>/try/", calculator.try_announced, name="try"),
    path("notices/<int:pk>/statement/", statements.statement_page, name="statement"),
    *(
        path(f"notices/<int:pk>/statement/{kind}/", statements.statement_page, {"kind": kind}, name=f"statement-{kind}")
        for kind in ("pdf", "csv")
    ),
    path("events/<int:pk>/", events.event_page, name="event"),
    path("contracts/<int:pk>/", contracts.contract_page, name="contract"),
    path("series/<int:pk>/", contracts.series_page, name="series"),
    path("lots/", lots.odd_lots, name="lots"),
    path("calculator/", calculator.try_own, name="calculator"),
    path("positions/", positions.position_list, name="positions"),
    path("cash/", cash.cash_list, name="cash"),
    *(
        path(f"{name}/{kind}/", view, {"kind": kind}, name=f"{name}-{kind}")
        for name, view in (("positions", positions.position_list), ("cash", cash.cash_list))
        for kind in ("csv", "xlsx")
    ),
    path("statements/", statements.statement_list, name="statements"),
    path("subscriptions/", subscriptions.subscription_page, name="subscriptions"),
    path("subscriptions/<int:pk>/end/", subscriptions.end_subscription, name="end-subscription"),
    path("subscriptions/feeds/", subscriptions.reset_feeds, name="reset-feeds"),
    path("subscriptions/webhooks/", webhooks.webhook_page, name="webhooks"),
    path("unsubscribe/<str:token>/", subscriptions.unsubscribe, name="unsubscribe"),
    path("feeds/<slug:key>/notices.atom", feeds.atom, name="atom"),
    path("feeds/<slug:key>/ex-dates.ics", feeds.ical, name="ical"),
    path("language/", set_language, name="set-language"),
    path("accounts/", login_required(TemplateView.as_view(template_name="portal/account.html")), name="account"),
    path("accounts/tokens/", tokens.token_page, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", tokens.revoke, name="revoke-token"),
    path("accounts/start/", access.after_login, name="after-login"),
    path("accounts/", include(_accounts)),
    path("accounts/sso/", include("notices.accounts.sso.urls")),
    path("accounts/2fa/", include("allauth.mfa.urls")),
]
