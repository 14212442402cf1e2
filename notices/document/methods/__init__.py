"""How does a notice explain each method? A class says what differs from the ratio method."""

from events.calculation.terms import Method

from ..brief import Brief
from .lot_first import LotFirstWording
from .ratio import RatioWording
from .without_ratio import DeliverableWording, DivisorWording, SubtractionWording

_WORDINGS: dict[Method, type[RatioWording]] = {
    Method.LOT_FIRST: LotFirstWording,
    Method.DIVISOR: DivisorWording,
    Method.SUBTRACTION: SubtractionWording,
    Method.DELIVERABLE: DeliverableWording,
}


def wording_of(brief: Brief) -> RatioWording:
    return _WORDINGS.get(brief.request.method, RatioWording)(brief)
