from datetime import date

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..reference.validators import validate_code, validate_line
from .markets import language_choices
from .record import Record
from .series import Series

# No person's login can have a colon.
SOURCE_PREFIX = "Source: "


class Member(Record):
    """A trading or clearing firm."""

    code = models.CharField(max_length=12, unique=True, validators=[validate_code])
    name = models.CharField(max_length=150, validators=[validate_line])
    is_active = models.BooleanField("active", default=True, help_text="Untick to shut out all of its users.")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class User(AbstractUser, Record):
    member = models.ForeignKey(
        Member, models.PROTECT, null=True, blank=True, related_name="users", help_text="Empty for the desk."
    )

    language = models.CharField(max_length=2, choices=language_choices, default="en", help_text="Of mail and feeds.")

    # A source's name has no role. It is lent these in memory, for the length of one import.
    lent_rights: frozenset[str] = frozenset()

    class Meta:
        ordering = ["username"]
        permissions = [("manage_member_logins", "Can invite and deactivate members' users")]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(member=None) | models.Q(is_staff=False, is_superuser=False),
                name="members_are_not_staff",
                violation_error_message="A member's user cannot work on the desk, which sees every firm.",
            ),
            models.CheckConstraint(
                condition=~models.Q(username__startswith=SOURCE_PREFIX)
                | models.Q(is_active=False, is_staff=False, is_superuser=False, member=None),
                name="sources_cannot_log_in",
                violation_error_message="A source's name is no login.",
            ),
        ]

    @property
    def is_source(self) -> bool:
        return self.username.startswith(SOURCE_PREFIX)

    @property
    def may_use_portal(self) -> bool:
        return self.is_active and (self.is_staff or (self.member is not None and self.member.is_active))


class Position(models.Model):
    """What a member holds of a series at the close of a day."""

    class Account(models.TextChoices):
        HOUSE = "house", _("House")
        CLIENT = "client", _("Client")
        MARKET_MAKER = "market_maker", _("Market maker")

    member = models.ForeignKey(Member, models.PROTECT, related_name="positions", db_index=False)
    series = models.ForeignKey(Series, models.PROTECT, related_name="positions", db_index=False)
    day = models.DateField()
    account = models.CharField(max_length=12, choices=Account)
    long = models.PositiveIntegerField(default=0)
    short = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["member", "day", "series", "account"], name="one_position_a_day")
        ]
        indexes = [models.Index(fields=["series", "day"]), models.Index(fields=["member", "series", "day"])]

    def __str__(self) -> str:
        return f"{self.member}, series {self.series_id} on {self.day}"


def positions_subject(contract_id: int, day: date, member_id: int | None = None) -> str:
    """Entries of the first release name no member."""
    return f"positions:{contract_id}:{day}" if member_id is None else f"positions:{contract_id}:{member_id}:{day}"
