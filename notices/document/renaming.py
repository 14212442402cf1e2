"""The notices of a plain change of name or ISIN."""

from django.utils.translation import gettext as _

from ..models.content import Section
from . import story
from .blocks import section, text
from .brief import Brief


def lead(brief: Brief) -> str:
    event, old = brief.market_event.event, brief.company
    sentence = _(
        "From {date}, the underlying of the contracts on {company} is {name}, with the ISIN {isin}. No figure changes."
    )
    return sentence.format(
        date=brief.days.ex_date, company=old.name, name=event.new_name or old.name, isin=event.new_isin or old.isin
    )


def sections(brief: Brief) -> list[Section]:
    stays = _("Codes, strikes, lots, versions, orders and positions all stay as they are.")
    return [section(_("The event"), story.terms_blocks(brief)), section(_("What follows"), [text(stays)])]
