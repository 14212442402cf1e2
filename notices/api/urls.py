from django.urls import path, re_path, register_converter
from django.urls.converters import StringConverter
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from . import adjustments, calculate, cash, errors, notices, reference, statements, webhooks
from .desk import (
    approvals,
    attachments,
    confirmations,
    events,
    import_tasks,
    imports,
    inbox,
    instructions,
    offers,
    restatements,
    sources,
)

app_name = "api"

_ROUTES = {
    "markets": ("markets/", reference.MarketList),
    "companies": ("companies/", reference.CompanyList),
    "company": ("companies/<int:id>/", reference.CompanyDetail),
    "contracts": ("contracts/", reference.ContractList),
    "contract": ("contracts/<int:id>/", reference.ContractDetail),
    "deliverable": ("contracts/<int:id>/deliverable/", reference.DeliverableDetail),
    "series-list": ("series/", reference.SeriesList),
    "series": ("series/<int:id>/", reference.SeriesDetail),
    "events": ("events/", notices.EventList),
    "event": ("events/<int:id>/", notices.EventDetail),
    "notices": ("notices/", notices.NoticeList),
    "notice": ("notices/<int:id>/", notices.NoticeDetail),
    "notice-pdf": ("notices/<int:id>/pdf/", notices.NoticePdf),
    "notice-csv": ("notices/<int:id>/csv/", notices.NoticeCsv),
    "changes": ("changes/", notices.ChangeFeed),
    "adjustments": ("adjustments/", adjustments.AdjustmentList),
    "adjustment": ("adjustments/<int:id>/", adjustments.AdjustmentDetail),
    "adjustment-lines": ("adjustments/<int:id>/lines/", adjustments.LineList),
    "statements": ("statements/", statements.StatementList),
    "statement": ("notices/<int:id>/statement/", statements.StatementDetail),
    "statement-pdf": ("notices/<int:id>/statement/pdf/", statements.StatementPdf),
    "statement-csv": ("notices/<int:id>/statement/csv/", statements.StatementCsv),
    "acknowledge": ("notices/<int:id>/acknowledge/", notices.Acknowledge),
    "cash-entries": ("cash-entries/", cash.CashFeed),
    "positions": ("positions/", cash.PositionList),
    "day-file": ("day-file/", cash.DayFile),
    "webhook-deliveries": ("webhook-deliveries/", webhooks.DeliveryList),
    "calculate": ("calculate/", calculate.Calculate),
    "desk-import": ("desk/imports/<slug:kind>/", imports.Import),
    "desk-import-in-background": ("desk/imports/<slug:kind>/background/", import_tasks.StartImport),
    "desk-import-task": ("desk/import-tasks/<int:id>/", import_tasks.ImportTaskDetail),
    "desk-events": ("desk/events/", events.DeskEventList),
    "desk-event": ("desk/events/<int:id>/", events.DeskEventDetail),
    "desk-withdraw": ("desk/events/<int:id>/withdraw/", events.Withdraw),
    "desk-move": ("desk/events/<int:id>/move/", events.Move),
    "desk-attachment": ("desk/events/<int:id>/attachment/", attachments.Attachment),
    "desk-unconditional": ("desk/events/<int:id>/unconditional/", offers.Unconditional),
    "desk-volatilities": ("desk/events/<int:id>/markets/<code:market>/volatilities/", offers.Volatilities),
    "desk-market": ("desk/events/<int:id>/markets/<code:market>/", events.OnMarket),
    "desk-correct": ("desk/events/<int:id>/markets/<code:market>/correct/", events.Correct),
    "desk-accept-close": ("desk/events/<int:id>/markets/<code:market>/accept-close/", events.AcceptClose),
    "desk-inbox": ("desk/inbox/", inbox.Inbox),
    "desk-inbox-item": ("desk/inbox/<int:id>/", inbox.InboxItem),
    "desk-inbox-original": ("desk/inbox/<int:id>/original/", inbox.Original),
    "desk-inbox-accept": ("desk/inbox/<int:id>/accept/", inbox.Accept),
    "desk-inbox-dismiss": ("desk/inbox/<int:id>/dismiss/", inbox.Dismiss),
    "desk-inbox-restore": ("desk/inbox/<int:id>/restore/", inbox.Restore),
    "desk-inbox-assign": ("desk/inbox/<int:id>/assign/", inbox.Assign),
    "desk-notices": ("desk/notices/", approvals.DeskNoticeList),
    "desk-notice": ("desk/notices/<int:id>/", approvals.DeskNoticeDetail),
    "desk-submit": ("desk/notices/<int:id>/submit/", approvals.Submit),
    "desk-approve": ("desk/notices/<int:id>/approve/", approvals.Approve),
    "desk-reject": ("desk/notices/<int:id>/reject/", approvals.Reject),
    "desk-confirmations": ("desk/confirmations/", confirmations.Confirm),
    "desk-sources": ("desk/sources/", sources.SourceList),
    "desk-source-files": ("desk/source-files/", sources.FileList),
    "desk-source-file-dismiss": ("desk/source-files/<int:id>/dismiss/", sources.Dismiss),
    "desk-mappings": ("desk/mappings/", sources.MappingList),
    "desk-restatements": ("desk/restatements/", restatements.RestatementList),
    "desk-restatement": ("desk/restatements/<int:id>/", restatements.RestatementDetail),
    "desk-restatement-approve": ("desk/restatements/<int:id>/approve/", restatements.ApproveRestatement),
    "desk-restatement-reject": ("desk/restatements/<int:id>/reject/", restatements.RejectRestatement),
    "desk-instructions": ("desk/instructions/", instructions.InstructionList),
    "desk-acknowledge": ("desk/instructions/<int:id>/acknowledge/", instructions.Acknowledge),
}


class CodeConverter(StringConverter):
    regex = "[A-Za-z0-9._-]+"


register_converter(CodeConverter, "code")

_reference = SpectacularSwaggerSplitView.as_view(
    url_name="api:schema", template_name="api/reference.html", throttle_classes=[]
)

urlpatterns = [
    *(path(route, view.as_view(), name=name) for name, (route, view) in _ROUTES.items()),
    path("schema/", SpectacularAPIView.as_view(throttle_classes=[]), name="schema"),
    path("docs/", _reference, name="docs"),
    re_path(r"^(?P<rest>[\s\S]*)$", errors.no_such_route, name="unknown"),
]
