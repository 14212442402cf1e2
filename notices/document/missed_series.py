"""The series that a correction takes in, because the earlier notices had missed them."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from events.models import Adjustment
from events.results.correction_diff import series_added
from events.results.lines import formatted_lines
from events.results.wording import number, short_day, type_name

from ..models.content import Block
from .blocks import columns, table, text


def added_series(old: Adjustment, new: Adjustment) -> Iterator[Block | None]:
    if not (added := series_added(old, new)):
        return
    sentence = _("The earlier notices left out the series below. This notice covers them from the same ex date.")
    yield text(sentence, lead=_("Series added."))
    rows = (
        [
            *(line.code, short_day(line.expiry), type_name(line.type, line.flex)),
            *map(number, (line.old_strike, line.strike, line.old_lot_size, line.undivided_lot)),
        ]
        for line in formatted_lines(new, new.lines.filter(series__in=added).order_by("id"))
    )
    figures = [_("Old strike"), _("New strike"), _("Old lot"), _("New lot")]
    yield table(columns([_("Contract"), _("Expiry"), _("Type")], figures), rows)
