"""What each kind of file adds or changes. They live here, as a file's meaning depends on the events around its day."""

from . import closes, companies, dividends, positions, series, settlements
from .job import Kind

KINDS: dict[str, Kind] = {
    module.KIND.name: module.KIND for module in (companies, series, closes, settlements, dividends, positions)
}
