"""A user's e-mail subscriptions and private feed addresses."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from contracts.forms.fields import LongSelect
from contracts.models import Company, Market

from ..delivery.subscribers import user_of_token
from ..delivery.troubles import last_undelivered
from ..models import FeedKey
from ..services import subscriptions
from .access import for_users, user_of


class SubscribeForm(forms.Form):
    market = forms.ModelChoiceField(Market.objects.all(), label=_("Market"), required=False, empty_label="–")
    company = forms.ModelChoiceField(
        Company.objects.all(), label=_("Company"), required=False, empty_label="–", widget=LongSelect
    )
    held = forms.BooleanField(label=_("Whatever my firm holds"), required=False)

    def clean(self) -> None:
        if not self.errors and not any(self.cleaned_data.values()):
            raise forms.ValidationError(_("Choose what you want to be told about."))


@for_users
def subscription_page(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), SubscribeForm(request.POST or None)
    if not user.member:
        del form.fields["held"]
    if form.is_valid():
        for name, value in form.cleaned_data.items():
            if value:
                chosen = {} if name == "held" else {name: value}
                subscriptions.subscribe(**chosen, language=translation.get_language(), actor=user, now=timezone.now())
        messages.success(request, _("You are subscribed."))
        return redirect("subscriptions")
    key = FeedKey.objects.filter(user=user).first()
    feeds = (
        {name: request.build_absolute_uri(reverse(name, args=[key.key])) for name in ("atom", "ical")} if key else None
    )
    own = user.subscriptions.select_related("market", "company")
    return render(
        request,
        "portal/subscriptions.html",
        {"form": form, "subscriptions": own, "feeds": feeds, "undelivered": last_undelivered(user)},
    )


@for_users
@require_POST
def end_subscription(request: HttpRequest, pk: int) -> HttpResponse:
    subscriptions.unsubscribe(subscription_id=pk, actor=user_of(request), now=timezone.now())
    return redirect("subscriptions")


@for_users
@require_POST
def reset_feeds(request: HttpRequest) -> HttpResponse:
    subscriptions.reset_feeds(
        issue_new="new" in request.POST, language=translation.get_language(), actor=user_of(request), now=timezone.now()
    )
    return redirect("subscriptions")


@csrf_exempt  # mail programs post to this link themselves, and the token is the proof
def unsubscribe(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link only asks, because mail scanners open every link."""
    user = user_of_token(token)
    if user is None:
        raise Http404
    if request.method == "POST":
        subscriptions.unsubscribe(actor=user, now=timezone.now())
    return render(request, "portal/unsubscribe.html", {"is_done": not user.subscriptions.exists()})
