"""The one figure that all series of an adjustment share, whatever the method calls it."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from django.utils.translation import gettext as _

from contracts.reference.notation import plain

from ..calculation.engine import Result
from ..calculation.result_format import write_working
from ..calculation.rounding import expansion
from ..calculation.terms import Method
from ..models import Adjustment


class KeyFigure(NamedTuple):
    key: str  # as in JSON
    value: str

    @property
    def label(self) -> str:
        return {"ratio": _("Ratio"), "divisor": _("Divisor"), "deduction": _("Deduction")}[self.key]


def key_figure(figures: Adjustment | Result) -> KeyFigure | None:
    """None where strikes stay as they are."""
    if isinstance(figures, Result):
        method, ratio, working = figures.request.method, figures.ratio, write_working(figures.working)
    else:
        method, ratio, working = figures.method, figures.shown_ratio, figures.working
    if method is Method.DIVISOR:
        return KeyFigure("divisor", plain(Decimal(working["divisor"] or 1)))
    if method is Method.SUBTRACTION:
        return KeyFigure("deduction", expansion(Fraction(working["deduction"] or 0), 12, 2).rstrip("…"))
    return KeyFigure("ratio", f"{ratio:f}") if method.has_ratio else None
