"""A firm's webhooks and their log. The desk finds those of the connected systems on the same page."""

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from contracts.errors import Refusal

from ..models import WebhookDelivery
from ..services import webhooks
from .access import for_users, user_of

DELIVERIES_ON_A_PAGE = 30
_ACTIONS = {
    "test": (webhooks.send_test, _("The test is on its way. Reload the page to see how it went.")),
    "switch_on": (webhooks.switch_on_webhook, _("The webhook is on again.")),
    "remove": (webhooks.remove_webhook, _("The webhook is removed.")),
}


class WebhookForm(forms.Form):
    url = forms.CharField(label=_("Address"), max_length=500, widget=forms.URLInput({"placeholder": "https://"}))
    system = forms.ChoiceField(
        label=_("System"), choices=[("trading", _("Trading system")), ("clearing", _("Clearing system"))]
    )


class ActionForm(forms.Form):
    action = forms.ChoiceField(choices=[(name, name) for name in (*_ACTIONS, "rotate", "again")])
    webhook = forms.IntegerField(min_value=1, max_value=2**62)
    delivery = forms.IntegerField(min_value=1, max_value=2**62, required=False)


@for_users
@never_cache
def webhook_page(request: HttpRequest) -> HttpResponse:
    user, secret = user_of(request), None
    may_change = webhooks.may_change_webhooks(user)
    if not webhooks.may_see_webhooks(user) or (request.POST and not may_change):
        raise PermissionDenied
    form = _form(request, is_posted="url" in request.POST)
    if form.is_valid():
        try:
            secret = webhooks.add_webhook(**form.cleaned_data, actor=user, now=timezone.now())
            form = _form(request, is_posted=False)
        except Refusal as refusal:
            form.add_error("url", str(refusal))
    elif "action" in request.POST and not (secret := _act(request)):
        return redirect("webhooks")
    own = webhooks.webhooks_of(user)
    log = WebhookDelivery.objects.filter(webhook__in=own).select_related("webhook")
    context = {
        "form": form,
        "secret": secret,
        "webhooks": own,
        "may_change": may_change,
        "page": Paginator(log, DELIVERIES_ON_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "portal/webhooks.html", context)


def _form(request: HttpRequest, *, is_posted: bool) -> WebhookForm:
    form = WebhookForm(request.POST if is_posted else None)
    if user_of(request).member_id:
        del form.fields["system"]
    return form


def _act(request: HttpRequest) -> str | None:
    """Gives a new secret, if one was made."""
    form, actor, now = ActionForm(request.POST), user_of(request), timezone.now()
    if not form.is_valid():
        messages.error(request, _("There is no such webhook."))
        return None
    action, key = form.cleaned_data["action"], form.cleaned_data["webhook"]
    try:
        if action == "rotate":
            return webhooks.rotate_webhook_secret(webhook_id=key, actor=actor, now=now)
        if action == "again":
            webhooks.send_again(webhook_id=key, delivery_id=form.cleaned_data["delivery"] or 0, actor=actor, now=now)
            messages.success(request, _("It is on its way again."))
        else:
            service, news = _ACTIONS[action]
            service(webhook_id=key, actor=actor, now=now)
            messages.success(request, news)
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return None
