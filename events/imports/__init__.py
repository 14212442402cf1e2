"""What does each kind of file add or change?"""

from . import closes, companies, dividends, holidays, positions, rates, series, settlements
from .job import Kind

KINDS: dict[str, Kind] = {
    module.KIND.name: module.KIND
    for module in (companies, series, closes, settlements, dividends, positions, rates, holidays)
}
