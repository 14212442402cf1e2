"""Where files arrive by themselves, what has arrived, and how the desk has said that a layout is read."""

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models

from ..db.triggers import Guard
from ..files.conventions import DATES, NUMBERS
from ..files.table import Choices
from ..reference.exchanges import exchange_choices
from ..reference.validators import validate_line
from .imports import Import
from .markets import Market
from .record import Record

_host = RegexValidator(r"\A[A-Za-z0-9][A-Za-z0-9.-]*\Z", "Give a host name or an IPv4 address, and nothing else.")
_file_name = RegexValidator(r"\A[A-Za-z0-9][A-Za-z0-9._-]*\Z", "Give the file's name alone, without a folder.")
_pattern = RegexValidator(r"\A[^/]*\Z", "A pattern names files in the folder itself, so it has no slash.")


class Source(Record):
    """A folder, on this machine or on an SFTP server, whose files are fetched by the sweep."""

    ANNOUNCEMENTS = "announcements"

    name = models.CharField(
        max_length=100, unique=True, validators=[validate_line], help_text="Its imports are recorded under this name."
    )
    actor = models.OneToOneField(settings.AUTH_USER_MODEL, models.PROTECT, editable=False, related_name="source")
    is_active = models.BooleanField("active", default=True, help_text="Untick to stop its fetching and its alarms.")
    kind = models.CharField("its files hold", max_length=20)
    folder = models.CharField(max_length=300, validators=[validate_line], help_text="Its subfolders are not read.")
    pattern = models.CharField(
        "file pattern", max_length=100, validators=[validate_line, _pattern], help_text="Such as closes_*.csv."
    )
    host = models.CharField(max_length=253, blank=True, validators=[_host], help_text="Empty for a local folder.")
    port = models.PositiveIntegerField(default=22, validators=[MinValueValidator(1), MaxValueValidator(65535)])
    username = models.CharField(max_length=100, blank=True, validators=[validate_line])
    secret_name = models.CharField(
        "name of the secret",
        max_length=100,
        blank=True,
        validators=[_file_name],
        help_text="The file in which the operator keeps the password or private key. Never the secret itself.",
    )
    host_key = models.TextField(
        max_length=2000,
        blank=True,
        help_text="The server's public key (ssh-ed25519 AAAA…) or its fingerprint (SHA256:…), from whoever runs it.",
    )
    market = models.ForeignKey(
        Market, models.PROTECT, null=True, blank=True, related_name="+", help_text="If codes alone do not say."
    )
    skip_unknown = models.BooleanField(
        "skip unknown shares and contracts", default=False, help_text="For a whole market's file."
    )
    calendar = models.CharField(
        max_length=4, choices=exchange_choices, help_text="Gives the trading days and the time zone."
    )
    expected_by = models.TimeField(
        null=True, blank=True, help_text="Local time, on trading days. Empty if no file is ever late."
    )
    is_for_day_before = models.BooleanField(
        "a file is for the trading day before", default=False, help_text="For figures that come the next morning."
    )

    class Meta:
        ordering = ["name"]
        default_permissions = ["add", "change", "view"]

    def __str__(self) -> str:
        return self.name

    @property
    def address(self) -> str:
        if not self.host:
            return self.folder
        return f"sftp://{self.username}@{self.host}:{self.port}/{self.folder.lstrip('/')}"


class SourceState(models.Model):
    """What the last look at a source found. It is kept apart, so that a look is no change to the source."""

    source = models.OneToOneField(Source, models.CASCADE, related_name="state")
    looked_at = models.DateTimeField(null=True)
    problem = models.TextField(blank=True)
    failing_since = models.DateTimeField(null=True)
    # By name, each file that is yet to be fetched: its stamp, and when it was first seen with that stamp.
    growing = models.JSONField(default=dict)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"State of source {self.source_id}"


class SavedMapping(Record):
    """What an analyst has chosen for the files of one kind that have these very headings."""

    kind = models.CharField(max_length=20)
    layout = models.CharField(max_length=64)
    headings = models.JSONField()
    columns = models.JSONField(default=dict, blank=True)
    decimal = models.CharField("decimal mark", max_length=20, blank=True)
    dates = models.CharField("order of dates", max_length=20, blank=True)
    sheet = models.CharField(max_length=255, blank=True)
    encoding = models.CharField(max_length=255, blank=True)

    class Meta:
        ordering = ["kind", "id"]
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["kind", "layout"], name="one_mapping_a_layout")]

    def __str__(self) -> str:
        return f"{self.kind} with the headings {', '.join(filter(None, self.headings))}"[:200]

    @property
    def choices(self) -> Choices:
        texts = (self.decimal, self.dates, self.sheet, self.encoding)
        decimal, dates, sheet, encoding = (text or None for text in texts)
        return Choices(decimal, dates, sheet, encoding, self.columns)

    @property
    def in_words(self) -> str:
        said = [
            *(f"“{heading}” as {key}" for heading, key in self.columns.items() if key != "ignore"),
            *(f"“{heading}” ignored" for heading, key in self.columns.items() if key == "ignore"),
            self.decimal and f"numbers with {NUMBERS.choices[self.decimal]}",
            self.dates and f"dates with {DATES.choices[self.dates]}",
            self.sheet and f"the sheet “{self.sheet}”",
            self.encoding and f"text in {self.encoding}",
        ]
        return ", ".join(filter(None, said))


class SourceFile(models.Model):
    """One version of a file that was fetched."""

    class State(models.TextChoices):
        FETCHED = "fetched", "Not imported yet"
        IMPORTED = "imported", "Imported"
        WAITING = "waiting", "Waits for an analyst"
        REPEAT = "repeat", "A repeat"
        REPLACED = "replaced", "Replaced"
        DISMISSED = "dismissed", "Dismissed"

    OPEN = (State.FETCHED, State.WAITING)
    _PERMANENT = "The record of a fetched file cannot be changed."
    guards = (
        Guard("DELETE", _PERMANENT),
        Guard("UPDATE", _PERMANENT, columns=["source_id", "kind", "name", "sha256", "size", "fetched_at"]),
        Guard("UPDATE", _PERMANENT, when="OLD.state NOT IN ('fetched', 'waiting')"),
    )

    source = models.ForeignKey(Source, models.PROTECT, related_name="files")
    kind = models.CharField(max_length=20)
    name = models.CharField("file", max_length=255)
    stamp = models.CharField(max_length=100)
    size = models.PositiveBigIntegerField()
    modified_at = models.DateTimeField("written")
    fetched_at = models.DateTimeField("fetched")
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)  # empty if it was too large to fetch
    # An archive also holds names and times, so the same table packed twice has two hashes.
    unpacked_sha256 = models.CharField(max_length=64, blank=True, db_index=True)
    content = models.BinaryField(default=b"")  # emptied if it needed no person
    state = models.CharField(max_length=10, choices=State, default=State.FETCHED, db_index=True)
    reason = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    day = models.DateField("for", null=True)
    is_dated_by_name = models.BooleanField(default=False)
    layout = models.CharField(max_length=64, blank=True)
    lacks_line_end = models.BooleanField(default=False)
    mapping = models.ForeignKey(SavedMapping, models.PROTECT, null=True, related_name="+")
    record = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+", verbose_name="import")
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]
        default_permissions = ["view"]
        verbose_name = "fetched file"

    def __str__(self) -> str:
        return self.name

    @property
    def subject(self) -> str:
        return f"sourcefile:{self.pk}"
