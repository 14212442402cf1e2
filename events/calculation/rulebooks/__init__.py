"""Which rules does each venue follow?"""

from . import asx, eurex, euronext, ice, nse, occ
from .rulebook import Rulebook

_VENUES = (euronext, eurex, ice, occ, asx, nse)
RULEBOOKS = {edition.name: edition for venue in _VENUES for edition in venue.EDITIONS}
# By rulebook: what a form starts with. No calculation reads it.
USUAL_CURRENCIES = {edition.name: venue.CURRENCY for venue in _VENUES for edition in venue.EDITIONS}

__all__ = ["RULEBOOKS", "USUAL_CURRENCIES", "Rulebook"]
