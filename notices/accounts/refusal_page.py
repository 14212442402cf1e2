"""The page that says why somebody was not logged in."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def refusal_page(request: HttpRequest, reason: str) -> HttpResponse:
    return render(request, "account/refused.html", {"reason": reason}, status=403)
