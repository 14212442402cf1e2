"""Which rules does each venue follow?"""

from . import eurex, euronext
from .rulebook import Rulebook

RULEBOOKS = {edition.name: edition for venue in (euronext, eurex) for edition in venue.EDITIONS}

__all__ = ["RULEBOOKS", "Rulebook"]
