"""Whether the desk's own words in a notice are in the market's language."""

import re
from collections import Counter
from collections.abc import Iterator

from django.utils.text import Truncator

from ..calculation.price_checks.findings import Finding, Outcome, Topic
from ..models import MarketEvent

NAMES = {"en": "English", "de": "German", "fr": "French", "nl": "Dutch", "it": "Italian"}
# Common words, and words of the trade, that only one of these languages has.
# French, Dutch and Italian go without the small words that names have, as "Autorité de la concurrence" does.
_TELLING_WORDS = {
    "en": "the of at and by for is are to from with on that this be will not no has have as or its "
    "approval approved meeting general shareholders shareholder shares acceptance clearance vote consent subject",
    "de": "der die das den dem des und für von vom ist sind zur zum mit durch nicht wird werden eine einer auf bei im "
    "zustimmung hauptversammlung aktionäre aktien annahme genehmigung beschluss freigabe vorbehaltlich",
    "fr": "sous réserve approbation assemblée actionnaires autorisation obtention versement sera seront "
    "est sont une aux dans avec cette",
    "nl": "onder voorbehoud goedkeuring algemene vergadering aandeelhouders aandelen het een wordt zijn niet",
    "it": "soggetto subordinato approvazione assemblea azionisti azioni previa sarà sono che",
}
_LANGUAGE_OF = {word: language for language, words in _TELLING_WORDS.items() for word in words.split()}


def language_of(text: str) -> str | None:
    """None if the text has no telling word, or as many of one language as of another."""
    counts = Counter(_LANGUAGE_OF[word] for word in re.findall(r"\w+", text.lower()) if word in _LANGUAGE_OF)
    ranked = [*counts.most_common(2), ("", 0), ("", 0)]
    return ranked[0][0] if ranked[0][1] > ranked[1][1] else None


def check_language(market_event: MarketEvent) -> Iterator[Finding]:
    wanted = market_event.market.language
    source = market_event.source if language_of(market_event.source) else ""  # it is often a mere name
    for what, text in (("condition", market_event.condition), ("remark", market_event.remarks), ("source", source)):
        if not text.strip():
            continue
        quoted = f"The {what} “{Truncator(' '.join(text.split())).chars(60)}”"
        found = language_of(text)
        if found is None:
            message = f"{quoted} is too short to tell whether it is in {NAMES[wanted]}."
            yield Finding(Topic.LANGUAGE, Outcome.UNCHECKED, message)
        elif found == wanted:
            yield Finding(Topic.LANGUAGE, Outcome.AGREED, f"{quoted} is in {NAMES[wanted]}, as the notice is.")
        else:
            message = (
                f"{quoted} is in {NAMES[found]}, but the notice is in {NAMES[wanted]}. Give this market's wording."
            )
            yield Finding(Topic.LANGUAGE, Outcome.FAILED, message)
