"""English words. The comments here explain each name for the other languages too."""

MONTHS = """
    january/jan february/feb march/mar april/apr may june/jun july/jul august/aug september/sept/sep october/oct
    november/nov december/dec
"""

_COUNTING = """
    one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen
    nineteen twenty
"""
NUMBERS = {name: number for number, name in enumerate(_COUNTING.split(), 1)}
NUMBERS |= {"thirty": 30, "forty": 40, "fifty": 50, "twenty-five": 25, "one hundred": 100, "a hundred": 100}

WORDS = {
    # Sentences and pages
    "common": r"the|of|and|will|per|share|date|dividend|with|has",
    "opener": r"the|this|these|it|in|on|as|if|for|more|further|all|shareholders|subject|we|our",
    "unfinished": r"an?|the|of|and|or|to|for|at|on|in|by|from|per|is|be|with|every|each|than|as|its|not?|which",
    "abbreviation": r"no|nr|inc|corp|co|ltd|approx|incl|excl|vs|mr|mrs|ms|dr|ca|ref",
    "page_head": r"""
        (?:page )?\d{1,3} ?(?:of|/) ?\d{1,3}|page \d{1,3}|-+ ?page break ?-+|corporate actions? (?:notice|information)
        .{0,120} page \d{1,3} of \d{1,3}|e ?u ?r ?e ?x circular \d{1,3}/\d{2,4}
    """,
    # Kinds of event
    "dividend": r"dividends?|distribution|pay-?out",
    "portion": r"part|portion|component|element|payment|amount",
    "special": r"special|extra[- ]?ordinary|exceptional|one-off|one-time|extra|bonus|supplementa(?:l|ry)|super",
    "ordinary": r"ordinary|regular|normal|base|basic|quarterly",
    "final": r"final|remaining|closing",
    "interim": r"interim",
    "total": r"total|full[- ]year|aggregate|combined|overall|annuali[sz]ed|cumulative",
    "net": r"net|after (?:deduct\w+|withholding|tax)",
    "unclear": r"additional|further|scrip|(?<!per )share(?= div)|preferred|preference",  # of a dividend
    "neutral": r"cash|gross|annual|proposed|first|second|third|fourth|new|revised|corrected",
    "balance": r"balance(?! sheet)|remainder",
    "no_mention": r"""
        (?:ex|cum)[- ]?(?:special )?(?:dividend|distribution|rights?|split|bonus)
        (?:stock )?dividends?[- ](?:futures?|adjusted|policy|yield|reinvestment|record|payment date|dates?|tax|cover)
        pay-?out ratio|split[- ]adjusted|(?:post|pre)[- ](?:split|consolidation)|for distribution
        distribution of(?= an? )
    """,
    "capital_return": r"""
        capital (?:re-?payment|return|distribution|reimbursement|redemption|refund)
        (?:re-?payment|return|reimbursement|distribution) of (?:share |paid-in )?(?:capital|premium)
        return of (?:cash|value)
        (?:par|nominal) value (?:re-?payment|reduction)|share premium (?:re-?payment|distribution)
    """,
    "consolidation": r"""
        reversed? (?:stock |share )?[- ]?split|(?:share|stock|capital) consolidation
        consolidation(?= of (?:\w+ ){0,3}shares)
        consolidation(?= of \d| ratio)|consolidat(?:ed?|ing)(?= (?:\w+ ){0,5}(?:shares|into))
        (?<=shares will be )consolidated
    """,
    "split": r"""
        (?:stock|share|forward)[- ]?split|sub-?divi(?:sion|ded?)|split(?! (?:between|off|of (?:revenue|sales))|-off)
    """,
    "bonus_issue": r"""
        bonus (?:share )?issue|(?:bonus|free) (?:ordinary )?shares?|scrip issue|capitali[sz]ation issue
        (?<!common )stock dividend
        free (?:share )?(?:allocation|attribution|allotment)
    """,
    "rights_issue": r"rights? (?:issue|offer(?:ing)?)|(?:subscription|pre-?emptive|preferential) rights|open offer",
    "unread": r"""
        take-?over|(?:tender|cash|exchange|public|share|mandatory) offer|(?:de-?)?merger|spin[- ]?off|de-?listing
        liquidation
        squeeze[- ]out|(?:name|isin)[- ]change|change of (?:name|isin)|distribution in (?:kind|specie)|share exchange
    """,
    "announcing": r"""
        announc\w+|propos\w+|declar\w+|approv\w+|resolved|decided|recommend\w*|launch\w*|will pay|corporate action ?:
    """,
    "denial": r"no|not|without|nor|neither|excluding|exclusion of|forgo|waive",  # before a kind
    "denied": r"(?:will|shall|is|are|would) not (?:be )?(?:repeated|paid|proposed|planned|recur)",  # after it
    "supposing": r"""
        may(?! \d)(?<!\d may)|might|could|consider\w*|possib\w+|potential|in the event of|for example|any
        authori[sz]\w+
    """,
    # Amounts
    "subscription_price": r"(?:subscription|issue|offer|offering|rights) price",
    "dividend_disadvantage": r"dividend disadvantage",
    "other_figure": r"""
        (?:closing|share|market|reference|settlement|exercise|strike|theoretical|ex[- ]rights|cum(?: event)?) ?price
        terp
        earnings|eps|profit|income|revenues?|sales|cash ?flow|(?:nominal|par|asset|book|theoretical) value|nav|buy-?back
        repurchase|exchange rate|tax|proceeds|fee|ratio ?=|r-?factor|s[123]
    """,
    "many": r"m|mn|mln|millions?|bn|bln|b|billions?|thousand|k",
    "per_share": r"(?:per|an?|each|for each|for every|on each|/) ?(?:[\w'-]+ ){0,4}(?:share|unit|certificate)",
    "per_new_share": r"per (?:new|consolidated|post[- ]\w+) (?:ordinary )?share",
    "link": r"of|to|at|is|be|are|totall?ing|was|gross|namely|equal to|share|cash|pay|receive|distribute",
    "at_price": r"at|at an? price of|for a price of|against payment of|priced at",
    "as_kind": r"""
        (?:(?:is|are|will be) )?(?:considered|regarded|treated|classified|paid|deemed)(?: as| to be)?
        as|in|by way of|is|will be|represents|relates to|constitutes|being
    """,
    "article": r"an?|the",
    "old": r"""
        from|previously|formerly|instead of|rather than|not|compared (?:with|to)|versus|vs\.?|against|replac\w+|old
        (?:previous|prior|last)[- ]year(?:'s)?
        (?:previously|originally|initially) (?:announced|stated|reported|proposed)(?: as| at)?
    """,
    "difference": r"by|(?:increase|rise|decrease|reduction|cut|growth) of|up|down",
    "onto": r"to",
    "corrected": r"""
        (?:corrected|revised|amended|changed|increased|raised|reduced|lowered|adjusted) to
        should (?:read|be|have (?:read|been))
        (?:correct|new|revised|corrected) (?:amount|figure)(?: per share)?(?: is| of)?|is now|but
    """,
    "earlier": r"(?:previously|originally|initially|incorrectly|wrongly|erroneously)(?: \w+)?|in error",
    "vague": r"""
        at least|up to|approx\w*\.?|about|around|circa|between|(?:minimum|maximum|floor)(?: of)?|(?:more|less) than
        some|over
    """,
    "aim": r"""
        target\w*|aims?|guidance|outlook|policy|next year|going forward|in future|annual(?:i[sz]ed)? (?:rate|basis)
    """,
    "last_year": r"(?:last|previous|prior|preceding)[- ](?:financial |fiscal )?(?:year|quarter)|a year (?:ago|earlier)",
    "comparing": r"(?:with|to|from|over|on|than|as|as in|as for|above|versus)(?: the)?",
    "paid": r"""
        (?<!be )(?<!is )(?<!being )(?<!fully )paid(?![- ](?:up|in cap))|(?:was|were|already) distributed|was(?= ?$)
    """,
    "in_all": r"""
        (?:a |in )?total(?: of)?|altogether|together|for the (?:full )?year|bringing|making|taking|per (?:year|annum)
    """,
    "of_which": r"of which|thereof|includ\w+|compris\w+|consist\w+|made up|composed|split into|divided into",
    "besides": r"""
        and|plus|in addition|additional(?:ly)?|also|as well as|on top|together with|alongside|along with|supplemented
    """,
    "or": r"and|or",
    "respectively": r"respectively",
    "in_instalments": r"(?:in|into|over) (?:two|three|four|[2-4]) (?:\w+ )?(?:install?ments|tranches|payments)",
    "procedure": r"multiplied|edsp|final settlement",  # of dividends that went ex earlier in a future's life
    "cum_price": r"cum ?(?:event)? ?price",
    # Ratios
    "share": r"(?:share(?:s|\(s\))?|stocks?)(?!\w)",
    "right": r"rights?|entitlements?",
    "new": r"new(?:ly)?|bonus|free|offer(?:ed)?|consolidated|post-\w+",
    "additional": r"additional|extra|further|more",
    "held": r"existing|old|held|current|outstanding|owned|original|pre-\w+",
    "for": r"for (?:every|each)|for|per|to each|on (?:every|each)|in exchange for|against",
    "each": r"each|every",
    "into": r"into|to|for|by|becomes?|entitles?|receive|subscribe(?: for)?|purchase|buy|get|gives?",
    "ratio_sign": r"for|to",
    "divided_by": r"(?:divided|multiplied|split) by|by a factor of",
    "r_factor": r"r[- ]{0,2}factor|adjustment factor|ratio",
    # Dates
    "ex_date": r"""
        ex[- ]{0,2}(?:(?:dividend|div\.?|distribution|rights?|entitlement|split|bonus)[- ])?(?:trading )?(?:date|day)
        ex[- ]{0,2}(?:dividend|distribution|rights?|entitlement|split|bonus)
        (?:trades?|traded|trading|go|goes|going|quoted) "?ex
        (?:split[- ]adjusted|post[- ](?:split|consolidation)|consolidated) basis|ex[- ]subscription rights?
    """,
    "effective_date": r"effective (?:date|day)",
    "takes_effect": r"effective|takes? effect|with effect",
    "issue_date": r"issue date|date of issue|issued",
    "announced_on": r"announced|announcement date|press release (?:of|dated)",
    "other_date": r"""
        (?:dividend )?(?:record|payment|pay|payable|settlement|declaration|meeting|agm|expiry) (?:date|day)|agm
        (?:annual )?general meeting|(?:last )?cum[- ](?:dividend |trading )?(?:date|day)
        last (?:trading day|day of trading)
        dividend payment|payment(?: of (?:the )?dividend)?
    """,
    "date_link": r"""
        is|be|will|shall|on|as|of|from|the|for|this|these|both|set|fixed|has|been|at|to|expected|scheduled|starting
        beginning
        and|including|with|effect|effective|now|falls?|market|open(?:ing)?|starts?|begins?|trading|shares?|ordinary|special|final
        interim
        dividends?|cash|new|its|i\.e\.|therefore|planned|business|when|markets|opens|split|stock|rights|issue|a\.m\.
        thereafter
        (?:mon|tues|wednes|thurs|fri)day|euronext|amsterdam|paris|brussels|london|nyse|nasdaq|exchange|in|respect|that
    """,
    "from_day": r"from|as of|as from|on|starting|beginning",
    "same_day": r"both|together|same (?:day|date|time)|alongside|dividends",
    "moved": r"moved|postponed|changed|corrected|brought|forward|revised|rescheduled",
    # The head
    "notice": r"""
        corporate actions? (?:notice|information)|r[- ]{0,2}factor|ratio method|cum event price|cum[- ](?:trading )?day
        eurex
    """,
    "reference": r"(?:notice|circular|release)(?: no\.?| number)?|no\.|our ref(?:erence)?\.?|number",
    "company": r"company|issuer",
    "action": r"corporate action|action|measure|event",
    "has_announced": r"(?:has |have |today )?(?:announce[sd]|declare[sd]|propose[sd])",
    "the_company": r"the company",
    "update": r"""
        correction|corrected|corrects|updated?(?= ?(?:[:(\d-]|notice|on \d|to notice|$))
        amend(?:ed|ment)(?! (?:of|to) the (?:art|contract))|revised|erratum|replacement
        (?:change|postponement) (?:of|to|in) (?:the )?(?:ex|effective)[- ]date
    """,
    "not_update": r"(?:trading|business|strategy|market|strategic|operational|quarterly|results|financial|q\d) update",
    "replaces": r"""
        (?:replaces|supersedes|corrects|amends|updates) (?:\w+ ){0,3}(?:notice|circular|release|announcement)
    """,
    "cancel": r"""
        cancel(?:s|l?ed|lation|l?ing)?|withdr[ae]w(?:s|n|al)?|call(?:s|ed) off|revoke[sd]?|abandon(?:s|ed)?
        not (?:to )?(?:go ahead|proceed|take place)
    """,
    "not_cancel": r"""
        orders?|quotes?|treasury|series|own shares|shares (?:\w+ ){0,3}cancelled|cancel\w* (?:of )?(?:\w+ ){0,3}shares
        if|should|unless|may|right to
    """,
    # ISINs
    "new_isin": r"new|chang\w+ (?:in)?to|becomes?|to",
    "old_isin": r"old|current|existing|previous|former",
    "other_isin": r"""
        rights?|entitlements?|products?|bidder|offeror|acquirer|adrs?|ads|bonds?|notes|warrants?|basket|futures?
        options?|coupon|spun[- ]off
    """,
}  # fmt: skip
