"""Signs that a row of a dividend file is no ordinary cash dividend, or has the wrong one of its dates."""

import re
from collections.abc import Iterator
from datetime import date, timedelta

from contracts.files.dates import readings_of
from contracts.files.errors import Problem
from contracts.files.words import UNKNOWN_FIGURE, folded, unaccented, words_in
from contracts.reference.notation import long_date

from .subjects import Evidence, Subject, in_line

# The four-letter words are the event codes of ISO 15022 and ISO 20022.
_NOT_ORDINARY = re.compile(
    r"\b(?:spe[cz]i(?:al|aal|el)\w*|spec|extra(?:ord\w*)?|exception\w*|sonder\w*|ausserord\w*|bijzonder\w*"
    r"|buitengew\w*|bonus\w*|super ?divid\w*|one ?(?:off|time)|non ?recurring|einmal\w*|eenmalig\w*|irregular"
    r"|(?:return|repayment|reduction) of (?:share )?(?:capital|premium)|capital (?:return|repayment|reduction|gains?)"
    r"|kapital(?:ruck|rueck|herab)\w*|remboursement|reduction d[eu] capital|kapitaal\w+|terugbetaling|liquidation"
    r"|(?:stock|share|scrip) (?:dividend|split)s?|splits?|aktien(?:split|dividende)|stockdividend|gratis\w*"
    r"|(?:dividende )?en (?:actions|nature)|actions gratuites|in (?:kind|specie)|sachdividende"
    r"|spin ?offs?|demerger|abspaltung|scission|afsplitsing|rights issue|bezugsrecht\w*|claimemissie"
    r"|merger|takeover|tender|cash offer|buy ?back|abfindung"
    r"|dvse|capd|decr|soff|splf|splr|bonu|rhts|rhdi|shpr|liqu)\b"
)
_NOT_DECIDED = re.compile(
    r"\b(?:cancell?ed|withdrawn|omitted|suspended|estimated?|forecast|projected|storniert|gestrichen|geschatzt|prognose"
    r"|annulee?|estimee?|prevision|geannuleerd|geschat)\b"
)
_NET = re.compile(r"\b(?:net|netto\w*|nets|after tax|nach steuern?)\b")
_EXCLUDED = re.compile(r"\b(?:no|not|non|excl\w*|except|without|ohne|keine?|nicht|hors|sans|zonder|geen|niet)\b")
_ORDINARY = re.compile(
    r"ordina|regul|regel|final|interim|annu[ae]l|quarter|semi|half|month|cash|income|normal|"
    r"ordentlich|^bar|schluss|zwischen|abschlag|jahr|quartal|acompte|solde|trimestr|semestr|numeraire|especes|"
    r"gewoon|gewone|slot|tussentijds|contant|jaar|kwartaal|^(?:dividend[aeo]?|div|cd|dvca|fina|inte|regr|[qh][1-4]|fy\d*)$"
)
_NAME_HEADING = words_in("name company issuer security instrument nom société libellé naam unternehmen sector industry")
_NO = {"no", "n", "false", "nein", "non", "nee", "falsch", "faux", "onwaar", *UNKNOWN_FIGURE}
_PAYMENT_DATE = re.compile("pay|pmt|paid|zahl|valuta|paiement|versement|betaal|betaling")
_RECORD_DATE = re.compile("record|rcrd|stichtag|nachweis|arrete|enregistr|registrat")
_ANNOUNCEMENT_DATE = re.compile("declar|announc|ankundig|annonce|aankondig")
# Some countries have had the record date a day or two before the ex date.
_EARLY_RECORD = timedelta(days=4)


def _plain(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:500])
    return " ".join(re.findall(r"[^\W_]+", unaccented(spaced)))


def other_payment_in(text: str) -> str | None:
    """The words by which the text names anything but an ordinary cash dividend that has been decided."""
    words = _plain(text)
    found = _NOT_ORDINARY.search(words) or _NOT_DECIDED.search(words)
    return found[0] if found and not _EXCLUDED.search(words[: found.start()]) else None


def is_known_as_ordinary(kind: str) -> bool:
    return bool(_ORDINARY.search(folded(kind))) and not other_payment_in(kind)


def _says(words: str, subject: Subject | None = None) -> str:
    return f"This says “{words}”, but the file is for ordinary cash dividends, gross. Enter anything else as an event."


def other_payments(evidence: Evidence) -> Iterator[Problem]:
    for row, text in evidence.lines:
        net = None if re.search("gross|brut", _plain(text)) else _NET.search(_plain(text))
        if words := other_payment_in(text) or (net and net[0]):
            yield in_line(row, text, _says(words))
    for heading, heading_words in evidence.columns():
        if heading_words & _NAME_HEADING and not heading_words & {"event", "action", "type"}:
            continue
        if kind := other_payment_in(heading):
            claims = dict.fromkeys(evidence.claims(heading, _is_set), kind)
        else:
            claims = evidence.claims(heading, _other_payment_in_cell)
        yield from evidence.against(heading, claims, _says)


def _other_payment_in_cell(text: str) -> str | None:
    return other_payment_in(text) or ("net" if _NET.fullmatch(_plain(text)) else None)


def _is_set(text: str) -> bool:
    """Whether a flag, or an amount, in a column such as "Special" says that there is one."""
    return text.casefold() not in _NO and not re.fullmatch("[0.,]+", text)


def dates_out_of_order(evidence: Evidence) -> Iterator[Problem]:
    def paid(days: set[date], subject: Subject) -> str | None:
        return _out_of_order("is paid before", subject) if max(days) < subject.day else None

    def recorded(days: set[date], subject: Subject) -> str | None:
        return _out_of_order("has its record date before", subject) if max(days) < subject.day - _EARLY_RECORD else None

    def announced(days: set[date], subject: Subject) -> str | None:
        return _out_of_order("is announced after", subject) if min(days) > subject.day else None

    for heading, _ in evidence.columns():
        for name, objection in ((_PAYMENT_DATE, paid), (_RECORD_DATE, recorded), (_ANNOUNCEMENT_DATE, announced)):
            if name.search(folded(heading)) and not re.search("prev|last|prior", folded(heading)):
                yield from evidence.against(heading, evidence.claims(heading, readings_of), objection)


def _out_of_order(what: str, subject: Subject) -> str:
    return f"By this ignored column, the dividend {what} its ex date, {long_date(subject.day)}. Is the ex date right?"
