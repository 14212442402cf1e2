"""Which evidence counts for which kind of file."""

from collections.abc import Iterable

from ..job import Job
from .days import other_day_in_the_name, other_days
from .identities import other_identities
from .payments import dates_out_of_order, other_payments
from .sources import other_currencies, other_prices, other_tickers, other_venues
from .subjects import Evidence, Rule
from .times import other_times

FOR_SERIES = (other_days, other_venues, other_currencies, other_identities)
FOR_POSITIONS = (*FOR_SERIES, other_day_in_the_name, other_times)
FOR_PRICES = (*FOR_POSITIONS, other_prices, other_tickers)
FOR_DIVIDENDS = (other_payments, dates_out_of_order, other_currencies, other_identities)


def weigh_evidence(job: Job, rules: Iterable[Rule]) -> None:
    """Doubt whatever the file says, outside the cells that were read, against the rows that were taken."""
    if job.is_file and job.subjects:
        evidence = Evidence(job.table, job.subjects, job.file_name)
        for rule in rules:
            job.doubt_file(*rule(evidence))
