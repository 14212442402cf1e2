"""The two house styles that members know notices in."""

from dataclasses import dataclass

from django.utils.translation import gettext_noop


@dataclass(frozen=True, kw_only=True)
class Style:
    ratio_name: str
    method_name: str
    # S1, S2 and S3 line by line, rather than one fraction.
    stepwise: bool
    # Opens with a summary, and names its audience, attachments and the rulebook's sections.
    circular: bool


STYLES = {
    "euronext": Style(
        ratio_name=gettext_noop("Ratio"), method_name=gettext_noop("ratio method"), stepwise=False, circular=False
    ),
    "eurex": Style(
        ratio_name=gettext_noop("R-factor"), method_name=gettext_noop("R-factor method"), stepwise=True, circular=True
    ),
}
