"""How large a file may be. docs/files.md states these."""

MAX_BYTES = 50 * 1024 * 1024
LARGE_BYTES = 2 * 1024 * 1024  # unpacked. From here on, the desk leaves a file to a worker
MAX_ROWS = 500_000
MAX_COLUMNS = 256
MAX_UNPACKED_BYTES = 300 * 1024 * 1024
MAX_ZIP_ENTRIES = 20_000  # of any zip file, a workbook included, since listing them costs memory too
MAX_ARCHIVE_ENTRIES = 200  # announcements in one zip, which together unpack to MAX_BYTES at most
# A sheet is held as one rectangle, so a single stray cell far from the table costs as much as a full sheet.
MAX_CELLS = 12_000_000
MAX_SHEETS = 1000
MAX_RANGES = 500_000  # merged cells and hidden columns
MAX_CELL_LENGTH = 131_072  # the limit of Python's csv module, and four times Excel's
MAX_ROW_LENGTH = 1_000_000
# Excel's width. A sheet that is saved as text can have that many delimiters in a row, however narrow its table.
MAX_ROW_CELLS = 16_384
MAX_PROBLEMS = 1_000_000
# Titles above the header, and empty rows and totals among the data.
ROWS_ABOVE_HEADER = 60
MAX_FILLED_LINES = MAX_ROWS + 100_000
MAX_LINES = MAX_FILLED_LINES + MAX_ROWS

TOO_LARGE = f"The file is larger than {MAX_BYTES // 1024**2} MB. Split it, for example by contract."
TOO_MUCH_IN_A_CELL = f"a cell of more than {MAX_CELL_LENGTH:,} characters. Shorten it, or remove its column."
TOO_LONG = f"The file has more than {MAX_ROWS:,} rows. Split it, for example by contract."
