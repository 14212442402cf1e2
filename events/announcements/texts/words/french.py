"""French words. The English file explains the names."""

MONTHS = """
    janvier/janv février/fevrier/févr/fév mars avril/avr mai juin juillet/juil août/aout septembre octobre novembre
    décembre/decembre/déc
"""

_COUNTING = "un deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize"
NUMBERS = {name: number for number, name in enumerate(_COUNTING.split(), 1)}
NUMBERS |= {"une": 1, "dix-sept": 17, "dix-huit": 18, "dix-neuf": 19, "vingt": 20, "vingt-cinq": 25}
NUMBERS |= {"trente": 30, "quarante": 40, "cinquante": 50, "cent": 100}

WORDS = {
    # Sentences and pages
    "common": r"le|la|les|de|du|et|par|sera|une?",
    "opener": r"le|la|les|ce|cette|il|elle|nous",
    "unfinished": r"une?|le|la|les|de|du|des|et|ou|à|au|pour|par|en|est|sera|dont|soit",
    "abbreviation": r"env|mme",
    "page_head": r"page \d{1,3} sur \d{1,3}",
    # Kinds of event
    "dividend": r"dividendes?",
    "portion": r"composante|partie",
    "special": r"exceptionnel(?:le)?s?|extraordinaires?|spéciale?",
    "ordinary": r"ordinaires?|normale?|courant|trimestriel",
    "final": r"solde(?: du| de)?",
    "interim": r"acomptes?(?: sur(?: le)?)?|intérimaire",
    "total": r"totale?|globale?",
    "net": r"nets?|après (?:déduction|retenue|prélèvement)",
    "unclear": r"complémentaire|supplémentaire|additionnel|majoré",
    "neutral": r"brut|annuel|en numéraire|en espèces|unitaire|proposé",
    "balance": r"solde",
    "no_mention": r"""
        ex[- ]?(?:dividende|droit|coupon)|(?:politique|rendement|taux) d[eu] (?:dividende|distribution)
        distribution(?= d'un)
    """,
    "capital_return": r"remboursement (?:de |du |d')(?:capital|apports?|(?:la )?primes?|nominal)",
    "consolidation": r"regroupement|regroupées",
    "split": r"""
        division (?:par \w+ )?(?:du nominal|de la valeur nominale|de l'action|des actions|d'actions?)|fractionnement
        divis(?:er|ée?s?)(?= (?:\w+ ){0,5}(?:par|en) )
    """,
    "bonus_issue": r"actions? (?:nouvelles? )?gratuites?|attribution gratuite",
    "rights_issue": r"droits? préférentiels? de souscription|dps",
    "unread": r"offre publique|scission|retrait obligatoire|distribution en nature",
    "announcing": r"annonc\w+|propos\w+|décid\w+|approuv\w+|lanc\w+",
    "denial": r"pas|aucune?|sans|ni|suppression du|renonc\w+ (?:à|au)",
    "denied": r"ne sera pas (?:versé|reconduit|proposé)",
    "supposing": r"pourr\w+|envisag\w+|éventuel\w*|en cas d|par exemple|autoris\w+",
    # Amounts
    "subscription_price": r"prix (?:unitaire )?(?:de souscription|d'émission)|prix unitaire",
    "dividend_disadvantage": r"différence de jouissance",
    "other_figure": r"""
        cours|résultat|bénéfice|bnpa|chiffre d'affaires|valeur (?:nominale|théorique)|anr|rachat|prime d'émission
        majoration
    """,
    "many": r"millions?|milliards?|mds?|mille",
    "per_share": r"(?:par|pour chaque|/) ?(?:action|titre)",
    "per_new_share": r"par action (?:nouvelle|regroupée)",
    "link": r"de|à|soit|brut|action|est|sera",
    "at_price": r"au prix de",
    "as_kind": r"de|d'|en|(?:à|au) titre(?: d[eu]| d')?|sous forme de|correspond\w* (?:à|au)",
    "article": r"une?|le",
    "old": r"contre|au lieu de|et non(?: de| pas)?|précédemment|par rapport (?:à|aux)|comparé à|initialement",
    "difference": r"(?:hausse|augmentation|progression|baisse) de",
    "onto": r"à",
    "corrected": r"(?:corrigé|porté|ramené|rectifié) à|il (?:faut|fallait) lire|mais(?: de)?",
    "earlier": r"initialement|précédemment|par erreur",
    "vague": r"au moins|jusqu'à|environ|entre|(?:minimum|maximum|minimal|maximal|plancher|plus|près|l'ordre) de",
    "aim": r"objectif|vise|politique",
    "last_year": r"l'an (?:dernier|passé)|l'année (?:dernière|précédente)|l'exercice précédent|un an plus tôt",
    "comparing": r"à|à celui de|sur|comme|que",
    "paid": r"""
        déjà (?:versé|payé)|(?:a|ont|avait|ayant) (?:déjà )?(?:été )?(?:versé|payé|distribué|mis en paiement)
        (?<!sera )(?<!être )(?<!seront )(?:versé|payé)s?(?= (?:en|le|au))|s'élevait|était
    """,
    "in_all": r"au total|total de|portant",
    "of_which": r"dont|y compris|incluant|compren\w+|compos\w+|se décompos\w+|inclut",
    "besides": r"et|ainsi qu\w*|en (?:outre|plus|complément|sus)|s'ajout\w+|assorti|complété|également",
    "or": r"et|ou",
    "respectively": r"respectivement",
    "in_instalments": r"en (?:deux|trois|quatre|[2-4]) (?:fois|versements|tranches)",
    "procedure": r"multiplié",
    "cum_price": r"cours cum",
    # Ratios
    "share": r"(?:actions?|titres?)(?!\w)",
    "right": r"droits?|dps",
    "new": r"nouvelles?|gratuites?",
    "additional": r"supplémentaires?|additionnelles?",
    "held": r"anciennes?|existantes?|détenues?|possédées?|actuelles?",
    "for": r"pour chaque|pour|contre|par",
    "each": r"chaque",
    "into": r"en|contre|pour|à|souscrire|donner(?:a|ont)",
    "ratio_sign": r"pour",
    "divided_by": r"divis\w+ (?:[\w']+ ){0,7}par",
    "r_factor": r"facteur r",
    # Dates
    "ex_date": r"(?:date (?:de|du) )?détachement|détachée?s?|(?:date )?ex[- ]?(?:dividende|droit|coupon)",
    "effective_date": r"date (?:d'effet|de prise d'effet)",
    "takes_effect": r"prendr(?:a|ont) effet|effecti(?:f|ve)",
    "issue_date": r"date de publication",
    "announced_on": r"annoncé le",
    "other_date": r"""
        (?:date (?:de |d'))?(?:mise en paiement|paiement|arrêté(?: des positions)?|enregistrement)|assemblée générale
    """,
    "date_link": r"""
        le|la|du|de|des|au|à|est|sera|fixée?|prévue?|interviendra|aura|lieu|compter|partir|dès|l'action|actions?|coupon
        sur
        dividendes?|exceptionnel|ordinaire|solde|l'acompte|ce|(?:lun|mar|mercre|jeu|vendre)di|droits?|préférentiels?
        souscription
        en|date|dps|étant|intervenant|bourse
    """,
    "from_day": r"le|à (?:compter|partir) du",
    "same_day": r"les deux|même (?:jour|date)|ensemble",
    "moved": r"reportée?|avancée?|modifiée?",
    # The head
    "notice": r"avis euronext",
    "reference": r"avis(?: n°)?|n°",
    "company": r"société|émetteur",
    "action": r"opération",
    "has_announced": r"annonce|a annoncé|propose",
    "the_company": r"la société",
    "update": r"rectificatif|rectification|mise à jour|(?:report|modification) de la date de détachement",
    "not_update": r"mise à jour des objectifs",
    "replaces": r"annule et remplace|remplace (?:\w+ ){0,2}(?:communiqué|l'avis)",
    "cancel": r"annul(?:e|ée?|er|ation)(?! et remplace)|retir(?:e|ée?|er)|retrait(?! obligatoire)|renonc\w+",
    "not_cancel": r"ordres|auto-?détenues|annulation (?:des |d')actions|si|en cas",
    # ISINs
    "new_isin": r"nouve(?:au|l|lles?)",
    "old_isin": r"ancien(?:nes?)?|actuel|existantes?",
    "other_isin": r"dps|droits?|obligations?|bsa|l'initiateur",
}  # fmt: skip
