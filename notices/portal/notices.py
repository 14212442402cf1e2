from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from contracts.models import Company, Contract, FormerIdentity

from ..document.layout import for_page
from ..downloads import document_response
from ..models import Notice
from .access import for_members

NOTICES_ON_A_PAGE = 25


@for_members
def notice_list(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").replace("\0", "")[:100]
    notices = Notice.objects.public().select_related("market_event__market").order_by("-published_at", "-id")
    for word in query.split():
        contracts = Contract.objects.filter(
            company=OuterRef("market_event__event__company"), market=OuterRef("market_event__market"), code__iexact=word
        )
        named = Q(name__icontains=word) | Q(isin__iexact=word)
        companies = Company.objects.filter(named | Q(former_identities__in=FormerIdentity.objects.filter(named)))
        notices = notices.filter(
            Q(company_name__icontains=word)
            | Q(market_event__event__company__in=companies)
            | Q(number__icontains=word)
            | Exists(contracts)
        )
    page = Paginator(notices, NOTICES_ON_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "portal/notices.html", {"page": page, "query": query})


@for_members
def notice_page(request: HttpRequest, pk: int) -> HttpResponse:
    notice = get_object_or_404(Notice.objects.public(), pk=pk)
    revision = notice.current
    context = {
        "notice": notice,
        "content": revision.content,
        "sections": for_page(revision),
        "related": notice.market_event.notices.public().exclude(pk=pk).order_by("published_at"),
        "sha256": notice.documents.values_list("sha256", flat=True).get(kind="pdf"),
    }
    return render(request, "portal/notice.html", context)


@for_members
def notice_file(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    return document_response(request, get_object_or_404(Notice.objects.public(), pk=pk), kind)
