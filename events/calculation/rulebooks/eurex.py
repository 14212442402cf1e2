"""Eurex: its corporate-actions procedures, checked against its published results."""

from dataclasses import replace

from .rulebook import Rulebook

# Until 13 November 2025.
EUREX_2015 = Rulebook(
    name="eurex-2015",
    ratio_decimals=8,
    option_lot_decimals=4,
    future_lot_decimals=4,
    equalisation=False,
    raises_version=True,
    lepo_rule=True,
    skips_empty_contracts=True,
    lists_standard_series=True,
    deletes_quotes=True,
)

# From 14 November 2025 (circular 101/25): whole option lots, made good by equalisation.
EUREX_2025 = replace(EUREX_2015, name="eurex-2025", option_lot_decimals=0, equalisation=True)

CURRENCY = "EUR"
EDITIONS = (EUREX_2015, EUREX_2025)
