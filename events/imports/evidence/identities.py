"""Signs that a file, or a row, is about another share or contract than it was taken to be."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from contracts.files.columns import as_text
from contracts.files.errors import Problem
from contracts.files.mentions import isins_in
from contracts.files.words import folded, unaccented, words_in
from contracts.models import Company, Contract

from .subjects import Evidence, Subject, in_line

_CODE_HEADING = re.compile(
    "produ|symb|code|contra|kontrakt|class|klasse|ticker|instrument|mnemo|kurzel|root|serie|descr|name|naam|libelle"
    "|bezeichnung|underlying|basiswert"
)
_UNDERLYING = re.compile("underlying|undrlyg|basiswert|sousjacent|onderliggend")
_LEGAL_FORM = re.compile(r"(?: (?:sa|se|ag|nv|spa|plc|oyj|ab|asa|kgaa|inc|ltd))+$")
_CODE = re.compile(r"(?<![\w.])[A-Z][A-Z0-9]{2,11}(?!\w)")
# Shorter names are also ordinary words.
_SHORTEST_NAME = 5


def _bare_name(text: str) -> str:
    words = re.findall(r"[^\W_]+", unaccented(text[:500]).replace(".", ""))
    return _LEGAL_FORM.sub("", " ".join(words))


class _Register:
    """The companies and contracts on record, read only if a file has something to look up."""

    @cached_property
    def by_isin(self) -> dict[str, Company]:
        found = {}
        for company in Company.objects.prefetch_related("former_identities"):
            found[company.isin] = company
            found |= {former.isin: company for former in company.former_identities.all()}
        return found

    @cached_property
    def by_name(self) -> dict[str, set[Company]]:
        found = defaultdict(set)
        for company in self.by_isin.values():
            found[_bare_name(company.name)].add(company)
        return dict(found)

    @cached_property
    def by_code(self) -> dict[str, set[int]]:
        """The ids of the companies that have a contract with this code."""
        found = defaultdict(set)
        for code, company_id in Contract.objects.values_list("code", "company_id"):
            found[code].add(company_id)
        return dict(found)

    def codes_in(self, text: str) -> set[str]:
        return {code for code in _CODE.findall(text[:500]) if code in self.by_code}

    def names_in(self, text: str) -> set[Company]:
        padded = f" {_bare_name(text)} "
        names = (name for name in self.by_name if len(name) >= _SHORTEST_NAME and f" {name} " in padded)
        return {company for name in names if name != "euronext" for company in self.by_name[name]}


def other_identities(evidence: Evidence) -> Iterator[Problem]:
    register = _Register()
    yield from _in_lines(evidence, register)
    yield from _names_beside_isins(evidence, register)
    for heading, _ in evidence.columns():
        if not words_in(heading) & {"new", "old", "parent", "neu", "alt"}:
            yield from _shares_in_column(evidence, register, heading)
            yield from _strangers_in_column(evidence, register, heading)
        if evidence.subjects[0].contract and _CODE_HEADING.search(folded(heading)):
            yield from _codes_in_column(evidence, register, heading)


def _in_lines(evidence: Evidence, register: _Register) -> Iterator[Problem]:
    if not evidence.lines:
        return
    companies = {subject.company for subject in evidence.subjects}
    codes = {subject.contract.code for subject in evidence.subjects if subject.contract}
    own = ", ".join(sorted(codes or map(str, companies))[:3])
    for row, text in evidence.lines:
        isins, named_codes = isins_in(text), register.codes_in(text)
        named = {register.by_isin[isin] for isin in isins if isin in register.by_isin} or register.names_in(text)
        # An unknown ISIN may be a contract's own, or an index's above the list of its shares.
        is_a_stranger = bool(isins) and not named and not codes and len(companies) == 1
        if is_a_stranger or (named and not named & companies):
            yield in_line(row, text, f"This line names another share, but the rows are taken to be about {own}.")
        elif codes and named_codes and not named_codes & codes and not _gives_a_ticker(text, named_codes):
            yield in_line(row, text, f"This line names another contract, but the rows are taken to be about {own}.")


def _gives_a_ticker(text: str, codes: set[str]) -> bool:
    """A share's ticker, which is often the code of its option, stands in brackets or is called the underlying."""
    return bool(_UNDERLYING.search(folded(text))) or all(f"({code})" in text for code in codes)


def _is_another(companies: set[Company], subject: Subject) -> str | None:
    if subject.company in companies:
        return None
    return f"This is {min(map(str, companies))}, but the row is taken to be about {subject.company}."


def _names_beside_isins(evidence: Evidence, register: _Register) -> Iterator[Problem]:
    """Where a row has an ISIN, its name is not used to find the company."""
    if not evidence.table.has("company"):
        return
    pairs = {(cell, evidence.by_row.get(number)): number for number, cell in evidence.table.written("company")}
    names = {cell: register.by_name.get(_bare_name(as_text(cell))) for cell in {cell for cell, _ in pairs}}
    for (cell, subject), number in pairs.items():
        if subject and (companies := names[cell]) and (message := _is_another(companies, subject)):
            yield evidence.table.problem(number, "company", message)
            return


def _shares_in_column(evidence: Evidence, register: _Register, heading: str) -> Iterator[Problem]:
    def read(text: str) -> set[Company] | None:
        if not text[:1].isalpha() or len(text) < _SHORTEST_NAME:
            return None
        known = {register.by_isin[isin] for isin in isins_in(text) if isin in register.by_isin}
        is_a_name = not re.search("member|firm|market|exch|venue|source|broker", folded(heading))
        return known or (register.by_name.get(_bare_name(text)) if is_a_name else None)

    return evidence.against(heading, evidence.claims(heading, read), _is_another)


def _strangers_in_column(evidence: Evidence, register: _Register, heading: str) -> Iterator[Problem]:
    """ISINs of shares that are not on record. Those that exchanges give their series and products have letters."""
    if not evidence.subjects[0].contract:
        return iter(())
    is_the_share = bool(_UNDERLYING.search(folded(heading)))

    def read(text: str) -> set[str]:
        isins = isins_in(text) if text[:1].isalpha() and (is_the_share or text[2:].isdigit()) else ()
        return {isin for isin in isins if isin not in register.by_isin}

    def objection(isins: set[str], subject: Subject) -> str:
        company = subject.company
        return f"This looks like another share's ISIN, but the row is taken to be about {company} ({company.isin})."

    return evidence.against(heading, evidence.claims(heading, read), objection)


def _codes_in_column(evidence: Evidence, register: _Register, heading: str) -> Iterator[Problem]:
    # A share's ticker is often the code of its option, so that code may stand beside its future.
    may_be_the_share = bool(_UNDERLYING.search(folded(heading)) or re.search("ticker|symb|mnemo", folded(heading)))

    def objection(codes: set[str], subject: Subject) -> str | None:
        assert subject.contract is not None
        is_same_share = any(subject.company.pk in register.by_code[code] for code in codes)
        if subject.contract.code in codes or (may_be_the_share and is_same_share):
            return None
        return f"This ignored column names another contract, but the row is taken to be about {subject.contract}."

    return evidence.against(heading, evidence.claims(heading, register.codes_in), objection)
