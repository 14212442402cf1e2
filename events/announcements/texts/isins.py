"""Which ISIN is the share's, and which it will have."""

import re
from collections import defaultdict

from stdnum import isin

from ..reading import Question
from .findings import Found, ask, settle
from .prose import Prose, Span
from .words import pattern, says

OWN, NEW, OTHER = "old_isin", "new_isin", "other_isin"
_ISIN = re.compile(
    r"(?<![A-Z0-9])(?:ISIN)?(?P<code>[A-Z]{2} ?[A-Z0-9]{9} ?[0-9]"
    r"|[A-Z]{2} [0-9]{3} [A-Z0-9]{3} [A-Z0-9]{3} ?[0-9])(?![A-Za-z0-9])"
)
_MOST = 300


def isins_of(
    prose: Prose, company: str | None, questions: list[Question]
) -> tuple[Found[str] | None, Found[str] | None]:
    codes = [
        Found(match["code"].replace(" ", ""), Span(*match.span("code")))
        for match in _ISIN.finditer(prose.flat)
        if sum(letter.isdigit() for letter in match["code"]) > 3
    ][:_MOST]
    roles: dict[str, list[Found[str]]] = defaultdict(list)
    for code, role in zip(codes, _roles(prose, codes), strict=True):
        if isin.is_valid(code.value):
            roles[role].append(code)
        elif role == OWN and "ISIN" in prose.flat[max(0, code.span.start - 30) : code.span.start]:
            roles[role].append(code._replace(doubt="The check digit of this ISIN is wrong."))
    # An ISIN that is labelled anywhere as new, or as another security's, is not the share's where it has no label.
    taken = {code.value for code in roles[NEW] + roles[OTHER]} - {code.value for code in roles[OWN][:1]}
    own = [code for code in roles[OWN] if code.value not in taken]
    if len({code.value for code in own}) > 1:
        own = [code for code in own if _is_in_the_head(prose, code, company)] or own
    found = settle(prose, "isin", own, questions)
    new = [code for code in roles[NEW] if not found or code.value != found.value]
    if new and not own:
        questions.append(ask(prose, "isin", "The text gives only a new ISIN.", new))
    return found, settle(prose, "new_isin", new, questions)


def _is_in_the_head(prose: Prose, code: Found[str], company: str | None) -> bool:
    """It stands alone behind the label "ISIN", or beside the company's name."""
    lead = prose.flat[max(0, code.span.start - 80) : code.span.start]
    label = re.search(r"ISIN(?: code)? ?:? $", lead)
    at = code.span.start - len(label[0]) if label else 0
    is_alone = not _ISIN.search(prose.flat[code.span.end : code.span.end + 40])
    if label and prose.line(at).start == at and is_alone:
        return True
    name = re.escape(company.split()[0]) if company else "(?!)"
    return bool(
        re.search(rf"{name}(?: [\w.]+){{0,2}}[ :(]{{1,3}}(?:ISIN:? )?$", lead)
        or re.match(rf" \({name}", prose.after(code.span.end))
    )


def _roles(prose: Prose, codes: list[Found[str]]) -> list[str]:
    roles: list[str] = []
    columns: list[str] = []
    column = 0
    for index, code in enumerate(codes):
        last = codes[index - 1].span.end if index else 0
        lead = prose.flat[max(last, code.span.start - 260) : code.span.start]
        follows = index + 1 < len(codes) and codes[index + 1].span.start - code.span.end < 3
        if follows and (heads := _columns(lead)):
            columns, column = heads, 0
        elif len(lead) > 30 or "ISIN" in lead:
            columns = []
        roles.append(columns[column % len(columns)] if columns else _role(prose, code, lead))
        column += 1
    return roles


def _columns(lead: str) -> list[str]:
    """The roles in a table's head, such as "Underlying ISIN old | Underlying ISIN new | Product ISIN old"."""
    head = pattern(r"<<old_isin>> ?/ ?<<new_isin>>").sub("", lead.rpartition(". ")[2])
    places = [match.start() for match in re.finditer("ISIN", head)]
    ages = [
        OWN if match["old"] else NEW for match in pattern(r"\b(?:(?P<old><<old_isin>>)|new|neue?)\b").finditer(head)
    ]
    if len(places) < 2 or len(ages) not in (0, len(places)):
        return []
    others = [pattern(r"\b<<other_isin>>[ -]?$").search(head[:place]) for place in places]
    return [OTHER if other else age for other, age in zip(others, ages or [OWN] * len(places), strict=True)]


def _role(prose: Prose, code: Found[str], lead: str) -> str:
    """Whether it is the share's, its new one or another's, by the words before it in its line or else its sentence."""
    label = lead.rfind("ISIN")
    start = code.span.start - len(lead) + label if label >= 0 and len(lead) - label < 70 else code.span.start
    line = prose.line(start)
    opens_line = line.start >= start - 30 and re.match(r"[A-ZÄÖÜ]", prose.flat[line.start :][:1])
    first = line.start if opens_line else max(prose.sentence(start).start, start - 60)
    words = prose.flat[max(first, code.span.start - len(lead)) : code.span.start]
    own_line = prose.line(code.span.start)
    if opens_line and own_line.start > line.end + 1:  # the lines between them are the values of other labels
        words = f"{prose.words(line)} {prose.flat[own_line.start : code.span.start]}"
    words = pattern(r"rights issue|ex[- ]rights|change of ISIN|ISIN[- ]change|New York").sub("", words)
    trail = re.match(r" \(([^()]{1,30})\)", prose.after(code.span.end))
    words += trail[0] if trail else ""
    if says(OTHER, words):
        return OTHER
    if re.search(r"(?:->|→|>) ?$", lead) or pattern(r"^\)? (?:<<onto>>|in|zu) $").search(lead):
        return NEW
    ages = pattern(r"(?<!\w)(?:(?P<old><<old_isin>>|from|von)|<<new_isin>>(?<! to)|to(?= $))(?!\w)").finditer(words)
    latest = next(reversed(list(ages)), None)
    return NEW if latest and not latest["old"] else OWN
