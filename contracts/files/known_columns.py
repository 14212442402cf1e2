"""The columns that several kinds of file share, with their names in English, French, German and Dutch."""

from dataclasses import replace

from stdnum import isin

from .columns import Column, Holds, flag, one_of
from .errors import BadValue


def needed(column: Column) -> Column:
    return replace(column, required=True)


def _isin(text: str) -> str:
    if not isin.is_valid(text):
        raise BadValue("This is not an ISIN: its length or its check digit is wrong.")
    return isin.compact(text)


def _currency(text: str) -> str:
    code = {"GBp": "GBX", "€": "EUR", "£": "GBP"}.get(text, text.upper())
    if not (len(code) == 3 and code.isascii() and code.isalpha()):
        raise BadValue("This must be a currency's three letters, such as EUR, or GBX for pence.")
    return code


CONTRACT = Column(
    "contract",
    Holds.TEXT,
    "The contract's code",
    "contract code, product, product id, product code, contrat, code contrat, produit, code produit, produkt, "
    "produkt id, produktcode, produktkürzel, kontrakt, class, class symbol, classe, klasse, optieklasse, "
    "prod id, product symbol, contract symbol",
    "code, symbol, symbole, symbool, ticker, mnemonic, mnémonique, mnemo, kürzel, root, instrument, tckr symb, sym, "
    "option root, opt root ticker, trading code, option symbol, occ symbol, osi symbol, osi",
    refine=str.upper,
)
MARKET = Column(
    "market", Holds.TEXT, "The market's code or name, if a contract's code is on several", "market code, marché, markt"
)
EXPIRY = Column(
    "expiry",
    Holds.EXPIRY,
    "A date, or a month such as Jun15",
    "expiry date, expiration, expiration date, exp date, maturity, maturity date, échéance, date d'échéance, "
    "maturité, date d'expiration, verfall, verfalltag, verfallstag, verfalldatum, verfallsdatum, verfalltermin, "
    "fälligkeit, faelligkeit, expiratie, expiratiedatum, afloopdatum, vervaldatum, vervaldag, "
    "xpry dt, mtrty dt, mat dt, expiry dt, opt expire dt, expire date",
    "delivery, delivery month, delivery date, expiry month, expiration month, contract month, contract date, month, "
    "exp, mois, mois d'échéance, verfallmonat, verfallsmonat, liefermonat, monat, laufzeit, afloop, afloopmaand, "
    "expiratiemaand, maand, looptijd, maturity month year, mmy, mtrty mnth yr, fut month yr, fut contract dt, "
    "contract period",
)
_TYPES = {
    "C": "c, call, calls, call option, kaufoption, option d'achat, achat, calloptie, ce, ca",
    "P": "p, put, puts, put option, verkaufsoption, option de vente, vente, putoptie, pe, pa, puto",
    "": "f, fut, future, futures, xx",
}
# FIX's field PutOrCall (201) has 0 for a put and 1 for a call. Under another heading, digits could mean either.
_FIX_TYPE = one_of(
    {**_TYPES, "C": f"{_TYPES['C']}, 1", "P": f"{_TYPES['P']}, 0"}, "1 or C for a call, 0 or P for a put"
)
TYPE = Column(
    "type",
    Holds.TEXT,
    "C or P; F or nothing for a future",
    "c/p, p/c, call/put, put/call, call or put, put or call, option type, call put flag, put call indicator, typ, "
    "optionstyp, optionsart, type d'option, soort, optietype, optiesoort, optn tp, opt put call, opt type, "
    "option typ, call put indicator, put call flag, call put code",
    "art, sens, right",
    refine=one_of(_TYPES, "C or Call, P or Put, or F or nothing for a future"),
    dialects={"putorcall": _FIX_TYPE, "putcall": _FIX_TYPE},
)
STRIKE = Column(
    "strike",
    Holds.NUMBER,
    "Nothing for a future",
    "strike price, strikes, strike prices, exercise price, exercise prices, prix d'exercice, basispreis, basispreise, "
    "ausübungspreis, ausuebungspreis, uitoefenprijs, uitoefenkoers, strike px, strk px, strk pric, strike pr, "
    "opt strike px, exrc pric, exer price",
)
LOT = Column(
    "lot_size",
    Holds.NUMBER,
    "Shares per contract",
    "lot, contract size, trading unit, unit of trading, multiplier, contract multiplier, shares per contract, "
    "quotité, taille du contrat, taille du lot, kontraktgröße, kontraktgroesse, handelseinheit, contractgrootte, "
    "contractomvang, lotgrootte, handelseenheid, ctrct sz, ctrct mltplr, pric mltplr, opt cont size, fut cont size, "
    "contr size",
    "size, taille, größe, grootte, mult, opt multiplier, price multiplier, new brd lot qty",
)
VERSION = Column(
    "version",
    Holds.COUNT,
    "0 if it is left out",
    "version number, version no, vers, ver, series version, versionsnummer, numéro de version, versie, versienummer, "
    "vers num, vers no, vers nr, version nr, version num, ver no, contract version, opt attribute, vrsn, vrsn nb",
)
LEPO = Column("lepo", Holds.TEXT, "Yes for a low exercise price option", "is lepo, lepo flag", refine=flag("lepo"))
FLEX = Column(
    "flex",
    Holds.TEXT,
    "Yes for a flexible series",
    "flexible, flexibel, is flex, flex flag, flex indicator",
    refine=flag("flex, flexible, flexibel"),
)
SERIES_ID = Column("series_id", Holds.COUNT, "Exdate's own id, to tell apart series with the same terms")
SETTLEMENT_PRICE = Column(
    "settlement_price",
    Holds.NUMBER,
    "May be 0; empty is unknown",
    "settlement, settle, settle price, settl price, sett price, sett, daily settlement, daily settlement price, "
    "settlement px, settle px, cours de comp, cours compens, "
    "daily settlem price, dsp, cours de compensation, prix de compensation, compensation, abrechnungspreis, "
    "täglicher abrechnungspreis, abrechnungskurs, settlementpreis, settlementprijs, settlementkoers, afrekenprijs, "
    "afrekenkoers, afrekeningskoers, verrekenprijs, afwikkelingsprijs, px settle, px settlement, settl px, sett px, "
    "settle pr, sttlm pric, settlem price, daily settl price, tägl abrechnungspreis, settlement prices",
    "price, prix, cours, preis, kurs, prijs, koers, close, closing price, slotkoers, schlusskurs, cls pric",
)
OPEN_INTEREST = Column(
    "open_interest",
    Holds.COUNT,
    "May be 0; empty is unknown",
    "oi, open int, open interest adj, open position, open positions, position ouverte, positions ouvertes, "
    "intérêt ouvert, offene kontrakte, offene positionen, openstaande contracten, openstaande posities, "
    "pos ouverte, pos ouvertes, open posities, open contracten, openstaande positie, opn intrst, opn int, "
    "open interest adjusted, open interest angepasst, open interest qty",
    "rt open interest, opt open int",
)
DAY = Column(
    "date",
    Holds.DATE,
    "The trading day. Without this column, give the day with the file",
    "day, trade date, trading date, trading day, business date, business day, as of, as of date, price date, "
    "position date, report date, séance, date de séance, jour, datum, handelstag, stichtag, geschäftstag, "
    "kursdatum, koersdatum, date du cours, date de cotation, closing date, close date, "
    "handelsdag, handelsdatum, peildatum, trad dt, trd dt, trade dt, clearing business date",
    "biz dt, px close dt, px settle last dt",
)
ISIN = Column(
    "isin",
    Holds.TEXT,
    "Of the share",
    "underlying isin, isin code, code isin, isin sous-jacent, basiswert isin, id isin, isin number, isin nummer",
    "security id, undrlyg isin",
    refine=_isin,
)
COMPANY = Column(
    "company",
    Holds.TEXT,
    "Its name",
    "company name, issuer, société, émetteur, gesellschaft, unternehmen, emittent, bedrijf, onderneming, vennootschap",
    "name, underlying, underlying name, share, nom, sous-jacent, valeur, libellé, basiswert, aktie, naam, fonds, "
    "onderliggende waarde",
)
CURRENCY = Column(
    "currency",
    Holds.TEXT,
    "Such as EUR, or GBX for pence",
    "ccy, curr, devise, monnaie, währung, waehrung, valuta, munt, crncy",
    "trading currency, price currency, currency code, devise de cotation, handelswährung, handelsvaluta, quoted crncy",
    refine=_currency,
)
