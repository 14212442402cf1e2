"""The pages for a change of plan. Each submits the notices that it calls for, and most ask for a reason first."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import get_language_info

from contracts.admin.base import acting, add_refusal, need, page
from contracts.admin.form_guard import guarded
from contracts.errors import Refusal
from contracts.forms.fields import DateInput
from events.models import Event, MarketEvent

from ..services.changes import (
    correct_adjustment,
    move_event,
    postpone_event,
    reinstate_event,
    rule_ordinary,
    withdraw_event,
)
from .actions import reporting
from .edited import the_event


class ReasonForm(forms.Form):
    reason = forms.CharField(
        max_length=500, help_text="The notice prints this.", widget=forms.TextInput(attrs={"autofocus": True})
    )

    def __init__(self, data: Any, other_languages: Sequence[str]) -> None:
        super().__init__(data)
        self.other_languages = other_languages
        for code in other_languages:
            label = f"The reason in {get_language_info(code)['name']}"
            self.fields[code] = forms.CharField(
                label=label, required=False, max_length=500, help_text="For the markets that write in it."
            )

    def given(self) -> dict[str, Any]:
        wordings = {code: self.cleaned_data[code] for code in self.other_languages}
        return {"reason": self.cleaned_data["reason"], **({"wordings": wordings} if wordings else {})}


class MoveForm(ReasonForm):
    ex_date = forms.DateField(label="New ex date", widget=DateInput)
    field_order = ["ex_date"]

    def given(self) -> dict[str, Any]:
        return {**super().given(), "ex_date": self.cleaned_data["ex_date"]}


def _ask_why(
    request: HttpRequest,
    event_id: int,
    act: Callable[..., object],
    title: str,
    explanation: str,
    button: str,
    other_languages: Sequence[str] = (),
    form_class: type[ReasonForm] = ReasonForm,
) -> HttpResponse:
    need(request, "notices.submit_notice")
    form = form_class(request.POST or None, other_languages)
    if form.is_valid():
        try:
            act(**form.given(), **acting(request))
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            messages.success(request, "That is recorded. Any notice that it needs now waits for an approver.")
            return redirect("admin:events_event_change", event_id)
    return page(request, "desk/form.html", title, form=form, explanation=explanation, button=button)


@guarded(the_event)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    event = get_object_or_404(Event, pk=pk)
    explanation = (
        "Each market that has announced the event gets a cancellation. Where series were adjusted, its approval "
        "restores their old terms and revokes the instructions. That cannot be undone."
    )
    return _ask_why(
        request,
        pk,
        partial(withdraw_event, event=event),
        f"Withdraw {event}",
        explanation,
        "Withdraw the event",
        _other_languages(event),
    )


@guarded(the_event)
def move(request: HttpRequest, pk: int) -> HttpResponse:
    event = get_object_or_404(Event, pk=pk)
    explanation = (
        "Each market gets a notice that the ex date has moved, whose approval restores the series' old terms. "
        "Exdate then enters the event for the new day, with the same terms and choices, and submits its first notices."
    )
    act, title = partial(move_event, event=event), f"Move {event}"
    return _ask_why(request, pk, act, title, explanation, "Move the ex date", _other_languages(event), MoveForm)


def _other_languages(event: Event) -> list[str]:
    languages = set(event.markets.values_list("market__language", flat=True))
    return sorted(languages - {"en"}) if len(languages) > 1 else []


def postpone(request: HttpRequest, pk: int) -> HttpResponse:
    with reporting(request):
        postpone_event(event=get_object_or_404(Event, pk=pk), **acting(request))
        messages.success(request, "The event is postponed. Nothing runs until it has a new ex date.")
    return redirect("admin:events_event_change", pk)


def reinstate(request: HttpRequest, pk: int) -> HttpResponse:
    with reporting(request):
        reinstate_event(event=get_object_or_404(Event, pk=pk), **acting(request))
        messages.success(request, "The event goes ahead again.")
    return redirect("admin:events_event_change", pk)


def ordinary(request: HttpRequest, pk: int) -> HttpResponse:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    act, title = partial(rule_ordinary, market_event=market_event), f"No adjustment for {market_event}"
    explanation = "This market's contracts stay as they are. Any cash that is paid counts as an ordinary dividend."
    return _ask_why(request, market_event.event_id, act, title, explanation, "Submit the no-adjustment notice")


def correct(request: HttpRequest, pk: int) -> HttpResponse:
    market_event = get_object_or_404(MarketEvent, pk=pk)
    act, title = partial(correct_adjustment, market_event=market_event), f"Correct {market_event}"
    explanation = format_html(
        'Put the terms or <a href="{}">the prices</a> right first. The correction is worked from the series\' '
        "original terms, and later events on them are recomputed and approved with it.",
        reverse("admin:events_marketevent_prices", args=[pk]),
    )
    return _ask_why(request, market_event.event_id, act, title, explanation, "Submit the correction")
