"""The names under which earlier releases offered this app's code, and where that code is now."""

MODULES = {
    "contracts.audit": "contracts.services.audit",
    "contracts.bulk": "contracts.db.bulk",
    "contracts.calendars": "contracts.queries.calendars",
    "contracts.currencies": "contracts.reference.currencies",
    "contracts.deliverables": "contracts.queries.deliverables",
    "contracts.exchanges": "contracts.reference.exchanges",
    "contracts.figures": "contracts.db.decimals",
    "contracts.forms": "contracts.forms.series",
    "contracts.guards": "contracts.db.triggers",
    "contracts.holdings": "contracts.queries.positions",
    "contracts.numbering": "contracts.reference.number_patterns",
    "contracts.querying": "contracts.db.unions",
    "contracts.roles": "contracts.reference.roles",
    "contracts.searching": "contracts.db.search",
    "contracts.signals": "contracts.services.signals",
    "contracts.validators": "contracts.reference.validators",
}

NAMES = {
    "contracts.bulk:holding_many_rows": "contracts.db.bulk:relaxed_gc",
    "contracts.calendars:long_date": "contracts.reference.notation:long_date",
    "contracts.figures:trimmed": "contracts.reference.notation:trimmed",
    "contracts.forms:CapitalsField": "contracts.forms.fields:CapitalsField",
    "contracts.forms:DateInput": "contracts.forms.fields:DateInput",
    "contracts.forms:IsinField": "contracts.forms.fields:IsinField",
    "contracts.forms:LongSelect": "contracts.forms.fields:LongSelect",
    "contracts.forms:SeveralField": "contracts.forms.fields:SeveralField",
}
