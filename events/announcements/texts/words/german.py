"""German words. The English file explains the names."""

MONTHS = """
    januar/jänner februar märz/maerz/mrz/mär april mai juni juli august september oktober/okt november dezember/dez
"""

_COUNTING = """
    eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn siebzehn achtzehn
    neunzehn zwanzig
"""
NUMBERS = {name: number for number, name in enumerate(_COUNTING.split(), 1)}
NUMBERS |= {"ein": 1, "eine": 1, "einer": 1, "dreißig": 30, "vierzig": 40, "fünfzig": 50, "hundert": 100}

WORDS = {
    # Sentences and pages
    "common": r"der|die|das|und|von|je|aktie|wird|eine|tag",
    "opener": r"der|die|das|dies\w*|es|im|am|für|weitere|alle|wir|damit",
    "unfinished": r"""
        eine[rnms]?|ein|de[rnms]|die|das|von|vom|und|oder|auf|zu[rm]?|für|am|ab|in|im|je|pro|ist|mit|um|als|keine|höhe
        (?:regulär|ordentlich|neu|alt|bestehend|zusätzlich)e[nr]?
    """,
    "abbreviation": r"nr|bzw|ca|mio|mrd|inkl|zzgl|ggü|vj|rd|fr|tel",
    "page_head": r"""
        (?:.{0,120} )?seite \d{1,3}(?: von \d{1,3})?|kapitalmaßnahmen?-?information
        e ?u ?r ?e ?x[- ]rundschreiben \d{1,3}/\d{2,4}
    """,
    # Kinds of event
    "dividend": r"""
        (?:<<compound>>-?)?(?:bar)?(?:dividende(?:n(?:vorschlag|zahlung|ausschüttung|erhöhung)?)?|ausschüttung)
        sonderzahlung|bonus(?= von| in höhe)
    """,
    "compound": r"""
        sonder|bonus|zusatz|jubiläums|extra|basis|gesamt|zwischen|schluss|brutto|netto|quartals|jahres|vorjahres
        mindest
    """,
    "portion": r"anteil|teil|komponente",
    "special": r"""
        sonder\w*|bonus\w*|zusatz\w*|jubiläums\w*|extra\w*|au(?:ß|ss)er(?:ordentlich|gewöhnlich)\w*|einmalige\w?
    """,
    "ordinary": r"regulär\w*|ordentlich\w*|normale\w?|gewöhnliche\w?|basis\w+|quartals\w+",
    "final": r"schlussdividende|verbleibende\w?",
    "interim": r"zwischendividende",
    "total": r"gesamt\w*",
    "net": r"netto\w*|nach (?:abzug|steuern)",
    "unclear": r"zusätzliche\w?|weitere\w?|mindestdividende",
    "neutral": r"vorgeschlagene\w?|jährliche\w?",
    "balance": r"restbetrag|restdividende",
    "no_mention": r"""
        (?:ex|cum)[- ]{0,2}(?:dividende|bezugsrecht|split)\w*(?:-tag)?|dividenden-?(?: )?futures?
        ausschüttung(?= eine[rs] )
    """,
    "capital_return": r"""
        kapitalrück(?:zahlung|führung|erstattung|gabe)|nennwert(?:rückzahlung|reduktion|herabsetzung)
        einlagenrück(?:gewähr|zahlung)
        rückzahlung (?:von|des) (?:grund|aktien)?kapitals?
    """,
    "consolidation": r"""
        legt(?= [^.]{0,60}aktien[^.]{0,60} zusammen\b)|(?:aktien-?)?zusammenlegung|zusammen(?:gelegt|zulegen|legen)
        aktienkonsolidierung
        reverse[- ](?:stock[- ]|aktien)?splits?
        umgekehrte\w? (?:aktien)?splits?
    """,
    "split": r"aktien-?splitt?s?|aktienteilung|gesplittet|neueinteilung",
    "bonus_issue": r"(?:gratis|berichtigungs|bonus)aktien?|kapitalerhöhung aus gesellschaftsmitteln",
    "rights_issue": r"bezugsrecht\w*|bezugsangebot\w*|bezugsverhältnis\w*",
    "unread": r"""
        übernahme\w*|fusion|verschmelzung|abspaltung|(?:bar|umtausch|tausch)angebot|(?:namens|isin-?)änderung
        sachausschüttung
        aktientausch|änderung (?:des namens|von name)
    """,
    "announcing": r"""
        angekündigt|kündigt|beschl(?:ossen|ie(?:ß|ss)t)|bekannt ?gegeben|vor(?:zu|ge)?schlagen|schl(?:ägt|agen)
        ma(?:ß|ss)nahme ?:
    """,
    "denial": r"kein\w{0,2}|ohne|nicht|ausschluss de[sr]|verzicht\w* auf",
    "denied": r"entfällt|(?:wird|ist) nicht (?:wiederholt|gezahlt|geplant|vorgesehen)|(?:\w+ ){0,4}ausgeschlossen",
    "supposing": r"könnte\w?|kann|prüf\w+|möglich\w*|erwäg\w+|etwaige\w?|im falle?|beispiel\w*|ermächtig\w+",
    # Amounts
    "subscription_price": r"(?:bezugs|ausgabe|zeichnungs|emissions)(?:preis|kurs)(?:es)?",
    "dividend_disadvantage": r"dividendennachteils?",
    "other_figure": r"""
        (?:schluss|aktien|börsen|basis|abrechnungs|schlussauktions|wechsel)(?:kurs|preis)\w*
        \w{0,12}(?:ergebnis|gewinn)(?:es|s)?
        umsatz|nenn(?:wert|betrag)\w*|anteilige\w? betrag|\w{0,14}steuer|r-?faktor|\w{0,12}(?:summe|rendite)
        grundkapitals?
    """,
    "many": r"mio|mrd|million(?:en)?|milliarden?|tsd|tausend",
    "per_share": r"(?:je|pro|für jede|/) ?(?:[\w-]+ ){0,3}\w{0,16}(?:aktie|anteilsschein)",
    "per_new_share": r"(?:je|pro) neuer? \w{0,10}aktie",
    "link": r"""
        von|auf|beträgt|betragen|bei|über|brutto|\w{0,10}aktie|mit|i\. ?h\. ?v\.|damit|somit|unverändert|erneut|nunmehr
        jeweils
    """,
    "at_price": r"zu|zu je|zum preis von|zu einem preis von",
    "as_kind": r"als|(?:entfallen )?auf",
    "article": r"eine|die",
    "old": r"""
        (?:an)?statt(?: der| bisher| wie \w+(?: \w+)?)?|anstelle (?:von|der)|nicht|nach|gegenüber|bisher(?:ig\w*)?
        zuvor|vorjahr(?:eswert)?|vj\.?|i\. ?v\.
        ursprünglich|alt
    """,
    "difference": r"um|(?:erhöhung|anstieg|plus|steigerung) von",
    "onto": r"auf",
    "corrected": r"""
        (?:korrigiert|berichtigt|geändert) auf|sondern|richtig (?:ist|sind)
        (?:richtige|korrekte|neue) betrag (?:ist|lautet|beträgt)
    """,
    "earlier": r"ursprünglich\w*|zuvor|bisher\w*|irrtümlich|fälschlich\w*|versehentlich",
    "vague": r"mindestens|bis zu|rund|etwa|ca\.|circa|zwischen|höchstens|maximal|(?:mehr|weniger) als",
    "aim": r"ziel|strebt|angestrebt|künftig\w*|dividendenpolitik|prognose",
    "last_year": r"vorjahr\w*|(?:letzte|vergangene|vorige)[nms]? jahr(?:es)?|vorangegangenen (?:geschäfts)?jahr",
    "comparing": r"gegenüber(?: dem)?|zum|wie im|als im|dem|niveau des",
    "paid": r"""
        (?:aus)?gezahlte\w?|ausgeschüttete\w?|zahlte|schüttete|betrug
        bereits (?:\w+ ){0,4}(?:(?:aus)?gezahlt|ausgeschüttet)
        (?:gezahlt|ausgeschüttet) (?:wurde|worden)
    """,
    "in_all": r"insgesamt|zusammen|in summe",
    "of_which": r"""
        davon|darin|hiervon|wovon|einschlie(?:ß|ss)lich|inklusive|inkl\.|bestehend aus|besteht aus|setzt sich|enthält
        enthalten
    """,
    "besides": r"und|sowie|zusätzlich\w*|zuzüglich|zzgl\.|neben|daneben|darüber hinaus|au(?:ß|ss)erdem|zudem|hinzu",
    "or": r"und|oder|sowie|bzw\.",
    "respectively": r"beziehungsweise",
    "in_instalments": r"in (?:zwei|drei|vier|[2-4]) (?:\w+ )?(?:raten|tranchen|teil\w+)",
    "procedure": r"multipliziert|schlussabrechnung\w*",
    "cum_price": r"cum-(?:preis|kurs)",
    # Ratios
    "share": r"(?:\w{0,16}-?aktien?|aktie\(n\))(?!\w)",
    "right": r"bezugsrechte?n?|anrechte?n?",
    "new": r"neue?[rn]?|junge[rn]?|(?:gratis|berichtigungs|bonus)aktien?",
    "additional": r"zusätzlich\w*|weitere[rn]?",
    "held": r"alte?[rn]?|altaktien?|bestehende[rn]?|gehaltene[rn]?|bisherige[rn]?",
    "for": r"(?:für|auf) (?:je|jeweils|jede)|für|je|pro",
    "each": r"jede[r]?|je",
    "into": r"in|zu|durch|erh(?:alten|ält)|berechtig(?:en|t)|bezug von|entf(?:ällt|allen)|werden|wird|können|kann",
    "ratio_sign": r"zu|für",
    "divided_by": r"um den faktor",
    "r_factor": r"r[- ]{0,2}faktor|anpassungsfaktor",
    # Dates
    "ex_date": r"""
        ex[- ]{0,2}(?:dividenden?|bezugsrechts?|split)?[- ]{0,2}(?:handels)?(?:tag|datum|termin)
        ex[- ]{0,2}(?:dividende|bezugsrecht|split)
        ex gehandelt|dividendenabschlag|ex-?notierung
    """,
    "effective_date": r"wirksamkeits(?:datum|tag)|wirksam ab",
    "takes_effect": r"mit wirkung|wirksam",
    "issue_date": r"ausstellungs?datum|ausgabedatum|datum(?= ?:)",
    "announced_on": r"angekündigt am|hat (?:die maßnahme )?am",
    "other_date": r"""
        (?:nachweis|dividenden)?stichtag|(?:aus)?zahl(?:ungs)?(?:tag|termin|datum)|valuta|(?:haupt|general)versammlung
        (?:letzter )?cum-?(?:handels)?tag|letzter handelstag|dividenden(?:aus)?zahlung|auszahlung
    """,
    "date_link": r"""
        ist|der|den|dem|die|das|am|ab|vom|zum|wird|werden|wurde|als|für|auf|voraussichtlich|fällt|erfolgt|beide[rn]?
        aktien?
        (?:sonder)?dividenden?|(?:mon|diens|donners|frei)tag|mittwoch|gehandelt|notiert|notieren|somit|nun|nunmehr
        jeweils|des
    """,
    "from_day": r"ab(?: dem)?|am|vom",
    "same_day": r"beide[rn]?|zusammen|gemeinsam|(?:selben|gleichen) tag",
    "moved": r"verschoben|verschiebt|sich|verlegt|geändert|korrigiert",
    # The head
    "notice": r"kapitalmaßnahmen?-?information|r[- ]{0,2}faktor|cum-(?:handels)?tag",
    "reference": r"(?:rundschreiben|mitteilung)(?: nr\.)?|nr\.|nummer",
    "company": r"gesellschaft|unternehmen|emittent",
    "action": r"(?:kapital)?ma(?:ß|ss)nahme",
    "has_announced": r"hat (?:am|die|eine?n?|heute)|kündigt|schlägt|beschlie(?:ß|ss)t",
    "the_company": r"die gesellschaft|die",
    "update": r"""
        korrektur|berichtigung|aktualisierung|korrigiert\w*|änderungsmitteilung|nachtrag
        (?:änderung|verschiebung) des ex-?tag\w*
    """,
    "not_update": r"korrektur der prognose",
    "replaces": r"(?:ersetzt|korrigiert|berichtigt) (?:\w+ ){0,3}\w{0,8}(?:rundschreiben|mitteilung|meldung)",
    "cancel": r"""
        absage|abgesagt|widerruf\w*|zurückgezogen|zurückgenommen|rücknahme|storn\w+|aufhebung|aufgehoben|gestrichen
        streich\w+
        zieht (?:[\w,]+ ){1,12}zurück|nicht durchgeführt|findet nicht statt
    """,
    "not_cancel": r"aufträge|serien|eigene\w? aktien|falls|sollte|wenn",
    # ISINs
    "new_isin": r"neue?[nr]?|künftig\w*",
    "old_isin": r"alte?[nr]?|bisherig\w*",
    "other_isin": r"bezugsrecht\w*|produkt\w*|bieter\w*|\w{0,10}anleihe\w?|teilrecht\w*",
}  # fmt: skip
