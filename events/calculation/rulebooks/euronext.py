"""Euronext: read from its notices and three second-hand results, so not confirmed digit for digit."""

from dataclasses import replace

from .rulebook import Rulebook

# Until 2022 (assumed).
EURONEXT_2015 = Rulebook(
    name="euronext-2015",
    ratio_decimals=5,  # checked for 2009, assumed for 2015
    option_lot_decimals=0,
    future_lot_decimals=0,  # assumed
    equalisation=True,
    raises_version=False,
    lepo_rule=False,
    skips_empty_contracts=False,  # assumed
    lists_standard_series=False,
    deletes_quotes=False,
)

# From 2023 (assumed). The 8 decimals are checked once.
EURONEXT_2023 = replace(EURONEXT_2015, name="euronext-2023", ratio_decimals=8)

CURRENCY = "EUR"
EDITIONS = (EURONEXT_2015, EURONEXT_2023)
