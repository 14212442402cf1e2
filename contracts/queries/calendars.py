"""Trading days and hours: an exchange's published calendar, with the days that the desk has closed or reopened."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from ..db.remembered import remembered
from ..models import Contract, Holiday, Listing, Market
from ..reference.exchanges import EXCHANGES
from ..reference.expiries import EXPIRY_DAYS
from ..reference.notation import long_date
from ..reference.sessions import YEARS as YEARS
from ..reference.sessions import NoCalendar as NoCalendar
from ..reference.sessions import sessions_of

ONE_DAY = timedelta(days=1)
# These trade no contract on a holiday of its share's home exchange (Eurex circulars 187/08, 055/2018 and 088/22).
OBSERVE_HOME_HOLIDAYS = frozenset({"XEUR"})
MILAN = "XMIL"


@dataclass(frozen=True)
class Calendar:
    exchange: str
    added_holidays: frozenset[date] = frozenset()
    latest_close: time | None = None
    reopened_days: frozenset[date] = frozenset()
    home: "Calendar | None" = None  # the share's exchange, if its holidays count too
    # In a year whose holidays are not known, every weekday counts as open. That is good enough for an expiry.
    is_provisional: bool = False

    @property
    def name(self) -> str:
        return EXCHANGES[self.exchange]

    @property
    def provisional(self) -> "Calendar":
        return replace(self, is_provisional=True, home=self.home and self.home.provisional)

    def knows(self, year: int) -> bool:
        """Whether the year's holidays are published, or else have been entered by the desk."""
        return sessions_of(self.exchange, year).has_holidays or any(day.year == year for day in self.added_holidays)

    def is_open(self, day: date) -> bool:
        if not (self.is_provisional or self.knows(day.year)):
            raise NoCalendar(
                f"The holidays of {self.name} in {day.year} are not known yet. "
                "Import the exchange's whole list for that year as holidays."
            )
        has_session = day in sessions_of(self.exchange, day.year).hours or day in self.reopened_days
        return has_session and day not in self.added_holidays and (self.home is None or self.home.is_open(day))

    def before(self, day: date) -> date:
        """The last trading day before `day`."""
        return self._first_open(day, -ONE_DAY)

    def after(self, day: date) -> date:
        return self._first_open(day, ONE_DAY)

    def _first_open(self, day: date, step: timedelta) -> date:
        sessions_of(self.exchange, day.year)
        while not self.is_open(day := day + step):
            pass
        return day

    def opens(self, day: date) -> datetime:
        return sessions_of(self.exchange, day.year).hours_on(day)[0]

    def closes(self, day: date) -> datetime:
        year = sessions_of(self.exchange, day.year)
        close = year.hours_on(day)[1]
        if self.latest_close is None:
            return close
        return min(close, datetime.combine(day, self.latest_close, year.zone))

    def local_day(self, moment: datetime) -> date:
        return moment.astimezone(sessions_of(self.exchange, moment.year).zone).date()

    def local_time(self, day: date, clock: time) -> datetime:
        return datetime.combine(day, clock, sessions_of(self.exchange, day.year).zone)

    def no_close_reason(self, day: date, now: datetime) -> str | None:
        """Why there can be no closing or settlement price for `day` yet, if that is so."""
        if not self.is_open(day):
            return f"{self.name} is closed on {day:%A} {long_date(day)}, so there is no price for that day."
        if now < (close := self.closes(day)):
            local = close.astimezone(sessions_of(self.exchange, day.year).zone)
            return f"{self.name} does not close until {local:%H:%M} on {long_date(day)}. Enter the price then."
        return None


def exchange_calendar(exchange: str, latest_close: time | None = None) -> Calendar:
    def desks_days() -> dict[date, bool]:
        return dict(Holiday.objects.filter(exchange=exchange).values_list("day", "reopened"))

    days = remembered(Holiday, exchange, desks_days)
    reopened = frozenset(day for day, is_reopened in days.items() if is_reopened)
    return Calendar(exchange, frozenset(days) - reopened, latest_close, reopened)


def market_calendar(market: Market) -> Calendar:
    return exchange_calendar(market.calendar, market.close_time)


def listing_calendar(listing: Listing) -> Calendar:
    """The days on which a company's contracts trade on a market. Payments follow the market's own calendar."""
    calendar = market_calendar(listing.market)
    if calendar.exchange in OBSERVE_HOME_HOLIDAYS:
        return replace(calendar, home=exchange_calendar(listing.exchange))
    return calendar


def ends_a_day_early(contract: Contract, listing: Listing) -> bool:
    """Futures on Italian shares end on the trading day before the third Friday."""
    is_italian = listing.exchange == MILAN or listing.company.isin.startswith("IT")
    return is_italian and contract.kind == Contract.Kind.FUTURE


def nominal_expiry(market: Market, calendar: Calendar, year: int, month: int) -> date:
    """The day that the market's rule gives for a month, on which it may be closed."""
    return EXPIRY_DAYS[market.expiry_days].nominal(year, month, calendar.provisional.is_open)


def monthly_expiry(contract: Contract, listing: Listing, year: int, month: int) -> date:
    """The last trading day of the contract's monthly series."""
    calendar = listing_calendar(listing).provisional
    nominal = nominal_expiry(listing.market, calendar, year, month)
    return calendar.before(nominal if ends_a_day_early(contract, listing) else nominal + ONE_DAY)
