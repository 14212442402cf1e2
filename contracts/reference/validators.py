from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.translation import gettext as _
from stdnum import isin
from stdnum.exceptions import InvalidChecksum
from stdnum.exceptions import ValidationError as NotAnIsin

validate_code = RegexValidator(r"\A[A-Z0-9][A-Z0-9._-]*\Z", "Use capital letters and digits, with no spaces.")
validate_line = RegexValidator(r"[\x00-\x1f\x7f\x85\u2028\u2029]", "Keep this to one line.", inverse_match=True)


def validate_isin(value: str) -> None:
    try:
        if isin.validate(value) != value:
            raise ValidationError("Write the ISIN in capitals, with no spaces.")
    except InvalidChecksum:
        raise ValidationError("The ISIN's check digit does not fit: a character is mistyped.") from None
    except NotAnIsin:
        raise ValidationError("An ISIN is a country code and 10 more characters: FR0000120685.") from None


def validate_positive(value: Decimal) -> None:
    if value <= 0:
        raise ValidationError(_("This must be more than zero."))


def validate_not_negative(value: Decimal) -> None:
    if value < 0:
        raise ValidationError("This must not be negative.")
