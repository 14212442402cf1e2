"""A user's own API tokens."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ..models import TokenGrant
from ..services.tokens import create_token, revoke_token
from .access import for_users, user_of


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=60)
    days = forms.IntegerField(label=_("Valid for, in days"), initial=90, min_value=1, max_value=366)
    can_write = forms.BooleanField(label=_("It may write, as far as my roles allow"), required=False)


@for_users
@never_cache
def token_page(request: HttpRequest) -> HttpResponse:
    user, form, text = user_of(request), TokenForm(request.POST or None), None
    if form.is_valid():
        given = {**form.cleaned_data, "can_write": form.cleaned_data["can_write"] and user.is_staff}
        text, form = create_token(**given, actor=user, now=timezone.now()), TokenForm()
    grants = TokenGrant.objects.filter(token__user=user, token__expiry__gt=timezone.now()).select_related("token")
    return render(request, "portal/tokens.html", {"form": form, "new_token": text, "grants": grants.order_by("pk")})


@for_users
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    revoke_token(grant_id=pk, actor=user_of(request), now=timezone.now())
    return redirect("tokens")
