"""Which rules does each venue follow?"""

from . import asx, eurex, euronext, ice, nse, occ
from .rulebook import Rulebook

RULEBOOKS = {edition.name: edition for venue in (euronext, eurex, ice, occ, asx, nse) for edition in venue.EDITIONS}

__all__ = ["RULEBOOKS", "Rulebook"]
