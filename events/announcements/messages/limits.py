"""How much a file of messages may hold. docs/announcements.md states these."""

MAX_MESSAGES = 1000
MAX_NESTING = 40  # of XML elements or MT sequences; the schemas need about 15
MAX_FIELDS = 200_000  # or XML elements, in the whole file
MAX_LINES = 500_000  # of a file of MT messages
MAX_OPTIONS = 100
MAX_MOVEMENTS = 20  # of securities or of cash, in one option
MAX_RATES = 20  # rates, ratios and prices in one place
MAX_REPEATS = 1000  # of any other field that is read, over all pages of a message
MAX_DIGITS = 18  # on either side of the decimal mark
MAX_ALTERNATIVES = 20  # that one question shows
