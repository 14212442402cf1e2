"""Made-up texts and what they state, model-labelled. Terms are a kind and its figures, and "?" is an empty value."""

from events.announcements.texts import read_text

NOTICE = """CORPORATE ACTION NOTICE
Amsterdam Market
No. CA270412DE
Issue Date: 12 April 2027
Effective Date: 10 May 2027
Company: Verlune NV
Corporate action: {action}
ISIN: NL0009990019
Details: {details}
The meeting votes on 6 May 2027. Orders are cancelled after the close on 7 May 2027.
"""
CIRCULAR = """eurex rundschreiben 041/27
Datum: 12. April 2027
Verlune AG: {action}
Maßnahme: {details}
Letzter Cum-Handelstag: 7. Mai 2027
Ex-Tag: 10. Mai 2027
ISIN: NL0009990019
"""
NOTICES = [
    (NOTICE, "Special dividend", "Verlune pays a dividend of € 2.50, of which € 0.50 is special.",
     "ordinary_dividend 2.00 EUR; special_dividend 0.50 EUR"),
    (NOTICE, "Special dividend", "A special dividend of € 1.10 is due. Cum Event Price: € 31.20. Ratio: 0.96474",
     "special_dividend 1.10 EUR"),
    (NOTICE, "Stock split", "Each existing share will be split into 4 new shares.", "split 1 4"),
    (NOTICE, "Reverse stock split", "Holders get 1 new share for every 10 shares held. New ISIN: NL0009990027",
     "consolidation 10 1"),
    (NOTICE, "Bonus issue", "Holders receive one bonus share for every ten shares held.", "bonus_issue 1 10"),
    (NOTICE, "Rights issue", "Each share carries 1 right. 15 rights entitle to 2 new shares at a subscription price of "
     "€ 15.31. The rights have the ISIN NL0009990035.", "rights_issue 2 15 15.31 EUR"),
    (NOTICE, "Capital repayment", "A capital repayment of USD 1.04 per share and a share consolidation of 26:27.",
     "capital_return 1.04 USD; consolidation 27 26"),
    (CIRCULAR, "Sonderdividende", "Neben der regulären Dividende von EUR 1,20 gilt eine Sonderdividende von EUR 0,80.",
     "ordinary_dividend 1.20 EUR; special_dividend 0.80 EUR"),
    (CIRCULAR, "Kapitalerhöhung", "Bezugsverhältnis: 7:2, also berechtigen 7 alte Aktien zu zwei neuen Aktien. "
     "Bezugspreis: EUR 26,00", "rights_issue 2 7 26.00 EUR"),
    (CIRCULAR, "Aktiensplit", "Aktiensplit im Verhältnis 3:1. Für jede Aktie gibt es zwei zusätzliche Aktien.",
     "split 1 3"),
]  # fmt: skip

# A text, and each of its events as the ex date and the terms.
RELEASES = [
    ("The Board proposes a final dividend of 12.5p (2026: 11.0p), making a total of 18.5p. The shares go ex-dividend "
     "on 10 May 2027, with a record date of 11 May 2027.", "2027-05-10 ordinary_dividend 12.5 GBX"),
    ("Verlune raises its dividend from EUR 1.00 to EUR 1.20 per share. Last year's special dividend was EUR 0.50.",
     "? ordinary_dividend 1.20 EUR"),
    ("Correction: the special dividend is EUR 1.75 per share, not EUR 1.50. Ex date: 10 May 2027",
     "2027-05-10 special_dividend 1.75 EUR"),
    ("A dividend of 45 euro cents is proposed.\n| Record date | Ex date | Payment date |\n|---|---|---|\n"
     "| 11 May 2027 | 10 May 2027 | 14 May 2027 |", "2027-05-10 ordinary_dividend 0.45 EUR"),
    ("A dividend of EUR 0.45 is proposed.\n6 May 2027 General meeting\n10 May 2027 Ex-dividend date\n"
     "11 May 2027 Record date", "2027-05-10 ordinary_dividend 0.45 EUR"),
    ("Der Vorstand schlägt eine Dividende von 1,50 Euro je Aktie (Vorjahr: 1,30 Euro) sowie eine Sonderdividende von "
     "0,70 Euro vor. Ab dem 10. Mai 2027 wird die Aktie ex Dividende gehandelt.",
     "2027-05-10 ordinary_dividend 1.50 EUR; special_dividend 0.70 EUR"),
    ("Le Conseil propose un dividende de 3,00 € par action, dont 1,00 € de dividende exceptionnel, contre 1,80 € l'an "
     "dernier. Le dividende sera détaché le 10 mai 2027 et payé le 12 mai 2027.",
     "2027-05-10 ordinary_dividend 2.00 EUR; special_dividend 1.00 EUR"),
    ("Un dividende de 3,00 euros est proposé. Compte tenu de l'acompte de 1,00 euro versé en novembre, le solde de "
     "2,00 euros sera détaché le 10 mai 2027.", "2027-05-10 ordinary_dividend 2.00 EUR"),
    ("Verlune lance une augmentation de capital avec droit préférentiel de souscription, à raison de 2 actions "
     "nouvelles pour 7 actions existantes, au prix de 4,50 euros.", "? rights_issue 2 7 4.50 EUR"),
    ("Verlune declares a 4-for-1 stock split. Trading starts on a split-adjusted basis on May 10, 2027.",
     "2027-05-10 split 1 4"),
    ("A regular dividend of EUR 1.00 goes ex on 10 May 2027. A special dividend of EUR 2.00 goes ex on 4 October 2027.",
     "2027-05-10 ordinary_dividend 1.00 EUR / 2027-10-04 special_dividend 2.00 EUR"),
    ("Verlune announces a bonus issue at a ratio of 1:2.", "? bonus_issue ? ?"),
    ("Vorgeschlagen ist eine Dividende von 1,00 Euro je Stammaktie und 1,06 Euro je Vorzugsaktie.",
     "? ordinary_dividend ? ?"),
    ("A special dividend of $0.50 is declared. Ex date: 05/10/2027", "? special_dividend 0.50 USD"),
    ("Earnings per share rose to EUR 2.10. Dividends were EUR 120 million. No special dividend is proposed.", ""),
    ("Verlune plans a rights issue in which holders may buy 3 new share(s) for every 13 share(s) held, at EUR 9.50.",
     "? rights_issue 3 13 9.50 EUR"),
    ("Die Dividende soll um 10 Cent auf 1,20 Euro je Aktie steigen. Im Vorjahr gab es eine Dividende von 1,10 Euro "
     "und eine Sonderdividende von 0,50 Euro.", "? ordinary_dividend 1.20 EUR"),
    ("It proposes a dividend of EUR 1.20 (2026: ordinary dividend of EUR 1.00 and special dividend of EUR 0.50).",
     "? ordinary_dividend 1.20 EUR"),
    ("Verlune names a new chief executive, effective 10 May 2027.", ""),
]  # fmt: skip


def events_of(text):
    reading = read_text(text if isinstance(text, bytes) else text.encode())
    for event in reading.events:
        assert all(reading.text[origin.start : origin.end] == origin.words for origin in event.origins.values())
        for index, part in enumerate(event.terms or ()):
            assert all(f"terms[{index}].{name}" in event.origins for name, value in part.items() if value)
    return reading.events


def terms_of(event):
    return "; ".join(" ".join(value or "?" for value in part.values()) for part in event.terms or ())
