from datetime import date

from django.db import models
from django.db.models import Q

from ..db.decimals import SHARE_PRICE_DECIMALS, FigureField
from .companies import Company, Contract


class ConstituentQuerySet(models.QuerySet["Constituent"]):
    def on(self, day: date) -> "ConstituentQuerySet":
        return self.filter(Q(valid_until__gt=day) | Q(valid_until=date.max), valid_from__lte=day)


class Constituent(models.Model):
    """A share, or cash, in what a contract delivers for each unit of its lot.

    A contract without any has always delivered its company's share.
    """

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="constituents")
    company = models.ForeignKey(Company, models.PROTECT, null=True, related_name="+", help_text="None for cash.")
    weight = FigureField(decimal_places=SHARE_PRICE_DECIMALS)
    valid_from = models.DateField()
    valid_until = models.DateField(default=date.max, help_text="The first day on which it no longer holds.")
    # Two shares of a basket can go ex on one day, and each event replaces only its own.
    origin = models.ForeignKey(Company, models.PROTECT, null=True, related_name="+")
    leads = models.BooleanField(default=False, help_text="The contract is listed under this company.")

    objects = ConstituentQuerySet.as_manager()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{self.weight:f} of {self.company or 'cash'} in {self.contract}"
