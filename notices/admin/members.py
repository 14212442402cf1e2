"""Member firms, with their users' logins."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html

from contracts.admin.base import RecordAdmin, acting, add_refusal, need, page
from contracts.errors import Refusal
from contracts.models import Member
from contracts.models.markets import language_choices

from ..services.accounts import PERMISSION, invite_user, set_active
from .actions import key_of, reporting, routes


class InvitationForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=150)
    language = forms.ChoiceField(choices=language_choices)


@admin.register(Member)
class MemberAdmin(RecordAdmin):
    when_empty = "There are no members yet. An administrator adds the firms."
    list_display = ["name", "code", "is_active", "users"]
    search_fields = ["name", "code", "users__email"]

    def get_urls(self) -> list[Any]:
        return [*routes(self, {"logins": logins}, {"access": access}), *super().get_urls()]

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        return [name for name in self.list_display if name != "users" or request.user.has_perm(PERMISSION)]

    def users(self, member: Member) -> str:
        return format_html(
            '<a href="{}">Invite or deactivate</a>', reverse("admin:contracts_member_logins", args=[member.pk])
        )


def logins(request: HttpRequest, pk: int) -> HttpResponse:
    need(request, PERMISSION)
    member, form = get_object_or_404(Member, pk=pk), InvitationForm(request.POST or None)
    if form.is_valid():
        try:
            user = invite_user(member=member, **form.cleaned_data, **acting(request))
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            messages.success(request, f"The invitation to {user.email} is on its way.")
            return redirect(request.path)
    return page(request, "desk/member_logins.html", f"Users of {member}", member=member, form=form)


def access(request: HttpRequest, pk: int) -> HttpResponse:
    member = get_object_or_404(Member, pk=pk)
    record = get_object_or_404(member.users, pk=key_of(request.POST["user"])) if "user" in request.POST else member
    with reporting(request):
        set_active(record=record, is_active="activate" in request.POST, **acting(request))
        messages.success(
            request,
            f"{record} is {'active again' if 'activate' in request.POST else 'deactivated, with effect from now'}.",
        )
    return redirect("admin:contracts_member_logins", pk)
