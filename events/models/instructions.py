from collections import defaultdict
from decimal import Decimal
from typing import TypedDict

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from contracts.db.triggers import Guard
from contracts.models import Contract

from .events import MarketEvent

_PERMANENT = "An instruction is never edited. It is revoked, and a new one is issued."


class RestatedEntry(TypedDict):
    """A cash entry in the details of `restate_cash`. Positive is received by the firm."""

    id: int
    member: str
    account: str
    kind: str
    currency: str
    amount: str
    reverses: int | None


def _net_amounts(entries: list[RestatedEntry]) -> str:
    sums: dict[tuple[str, str, str], Decimal] = defaultdict(Decimal)
    for entry in entries:
        sums[entry["member"], entry["account"].replace("_", " "), entry["currency"]] += Decimal(entry["amount"])
    return "; ".join(f"{firm}, {account}: {net:+f} {currency}" for (firm, account, currency), net in sums.items())


class InstructionQuerySet(models.QuerySet["Instruction"]):
    def standing(self) -> "InstructionQuerySet":
        return self.filter(revoked_at=None)

    def unacknowledged(self) -> "InstructionQuerySet":
        """The instructions and revocations that their system has yet to acknowledge."""
        return self.filter(acknowledged_at=None)


class Instruction(models.Model):
    """Something that the trading or the clearing system must do on a day."""

    class Kind(models.TextChoices):
        CANCEL_ORDERS = "cancel_orders", "Cancel orders after the close"
        BLOCK_TRADE_CUTOFF = "block_trade_cutoff", "End block trades with the order book"
        ADJUST_SERIES = "adjust_series", "Give the series their new terms"
        MULTIPLY_POSITIONS = "multiply_positions", "Multiply open positions"
        PAY_EQUALISATION = "pay_equalisation", "Pay equalisation"
        CLOSE_OUT = "close_out", "Close out a series in cash"
        LIST_STANDARD_SERIES = "list_standard_series", "List new series at version 0"
        WITHDRAW_SERIES = "withdraw_series", "Withdraw all series"
        INTRODUCE_CONTRACT = "introduce_contract", "Introduce a new contract"
        INTRODUCE_REMAINDER = "introduce_remainder_class", "Introduce a remainder class"
        ADD_REMAINDER_POSITIONS = "add_remainder_positions", "Copy open positions to the remainder class"
        MOVE_SERIES = "move_series", "Move the series and their positions to a new code"
        NO_NEW_EXPIRIES = "no_new_expiries", "List no new expiries"
        SUSPEND_EXPIRY = "suspend_expiry", "Suspend an expiry"
        RETIRE_CONTRACT = "retire_contract", "Retire the contract"
        CHANGE_UNDERLYING = "change_underlying", "Change the underlying's name or ISIN"
        CHANGE_DELIVERABLE = "change_deliverable", "Change what the contract delivers"
        SETTLE_IN_CASH = "settle_in_cash", "Settle all series in cash"
        CORRECT_MARGIN = "correct_margin", "Correct the ex date's variation margin"
        RESTATE_CASH = "restate_cash", "Book restated cash"

    class System(models.TextChoices):
        TRADING = "trading"
        CLEARING = "clearing"

    guards = (
        Guard("DELETE", _PERMANENT),
        Guard(
            "UPDATE",
            _PERMANENT,
            columns=[
                "market_event_id",
                "contract_id",
                "kind",
                "system",
                "effective_on",
                "details",
                "notice",
                "issued_at",
            ],
        ),
        Guard("UPDATE", _PERMANENT, "OLD.revoked_at IS NOT NULL", ["revoked_at", "revoked_by"]),
    )

    market_event = models.ForeignKey(MarketEvent, models.PROTECT, related_name="instructions")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="instructions")
    kind = models.CharField(max_length=30, choices=Kind)
    system = models.CharField(max_length=10, choices=System)
    effective_on = models.DateField(null=True, help_text="Empty while the day is still to be announced.")
    details = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    notice = models.CharField(max_length=60, help_text="The number of the notice that states it.")
    issued_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    revoked_by = models.CharField(max_length=60, blank=True, help_text="The number of the notice that revokes it.")
    # Cleared when the instruction is revoked, since the system must then confirm that as well.
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    objects = InstructionQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(fields=["effective_on"], condition=models.Q(acknowledged_at=None), name="to_be_acknowledged")
        ]
        default_permissions = ["view"]
        permissions = [("acknowledge_instruction", "Can acknowledge instructions")]

    def __str__(self) -> str:
        return f"{self.contract}: {self.get_kind_display().lower()} ({self.system})"

    @property
    def state(self) -> str:
        return "revoked" if self.revoked_at else "standing"

    @property
    def particulars(self) -> str:
        given = {name.replace("_", " "): value for name, value in self.details.items() if value not in (None, False)}
        if "shares" in given:
            given["shares"] = " + ".join(f"{share['weight']} × {share['isin']}" for share in given["shares"]) or "none"
        if self.kind == self.Kind.CORRECT_MARGIN:
            return "; ".join(f"series {row['id']}: {row['was']} becomes {row['now']}" for row in given["series"])
        if self.kind == self.Kind.RESTATE_CASH:
            return _net_amounts(given["entries"])
        return ", ".join(f"{name} too" if value is True else f"{name} {value}" for name, value in given.items())
