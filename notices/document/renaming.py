"""The notices of a plain change of name or ISIN."""

from django.utils.translation import gettext as _

from ..models.content import Section
from . import story
from .blocks import section, text
from .brief import Brief


def lead(brief: Brief) -> str:
    event, old = brief.market_event.event, brief.company
    name, isin = event.new_name or old.name, event.new_isin or old.isin
    if name == old.name:
        sentence = _("From {date}, the shares of {company} have the ISIN {isin}.")
    elif isin == old.isin:
        sentence = _("From {date}, {company} is called {name}, and keeps its ISIN.")
    else:
        sentence = _("From {date}, {company} is called {name}, and its shares have the ISIN {isin}.")
    news = sentence.format(date=brief.days.ex_date, company=old.name, name=name, isin=isin)
    return f"{news} " + _("The contracts carry on, and no figure changes.")


def sections(brief: Brief) -> list[Section]:
    follows = text(story.terms_stay(brief), _("So do codes, orders and positions."))
    return [section(_("The event"), story.terms_blocks(brief)), section(_("What follows"), [follows])]
