"""What the provider says about a person."""

from dataclasses import dataclass
from typing import Any

# Methods of RFC 8176: what one knows, and what one has.
_KNOWN, _HELD = {"pwd", "pin"}, {"otp", "hwk", "swk", "sms", "tel", "sc"}


@dataclass(frozen=True)
class Identity:
    sub: str
    verified_address: str  # empty unless the provider has verified one
    groups: list[str]
    showed_second_factor: bool


def read_identity(id_token: dict[str, Any], userinfo: dict[str, Any], groups_claim: str) -> Identity:
    # An address and the word that it is verified must come from the same answer.
    answers = [answer for answer in (id_token, userinfo) if _is_verified(answer)]
    methods = set(_texts(id_token.get("amr")))
    return Identity(
        sub=id_token["sub"],
        verified_address=answers[0]["email"].strip() if answers else "",
        groups=_texts(id_token.get(groups_claim, userinfo.get(groups_claim))),
        showed_second_factor="mfa" in methods or bool(methods & _KNOWN and methods & _HELD),
    )


def _is_verified(answer: dict[str, Any]) -> bool:
    verified = answer.get("email_verified")
    return isinstance(answer.get("email"), str) and (verified is True or verified == "true")


def _texts(claim: Any) -> list[str]:
    """Some providers send a list of one as its only item."""
    return [item for item in (claim if isinstance(claim, list) else [claim]) if isinstance(item, str)]
