"""The settings of single sign-on, which only make sense together."""

import hashlib
from dataclasses import dataclass, field
from importlib.util import find_spec

from . import declared
from .variable import refuse_to_start

APPS = ["allauth.socialaccount", "allauth.socialaccount.providers.openid_connect"]
_EXTRA = ("jwt", "oauthlib", "requests")


@dataclass(frozen=True)
class SingleSignOn:
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    name: str
    scopes: list[str]
    groups_claim: str
    roles: list[tuple[str, str]]  # a role, and a group that gives it
    second_factor_counts: bool

    @property
    def provider_id(self) -> str:
        """Differs for each issuer, since a person's id (`sub`) at one issuer may be someone else's at another."""
        return "sso-" + hashlib.sha256(self.issuer.encode()).hexdigest()[:16]


def read() -> SingleSignOn | None:
    given = [variable for variable in declared.ALL if variable.name.startswith("EXDATE_SSO_") and variable.value]
    if all(variable.value == variable.default for variable in given):
        return None
    needed = (declared.SSO_ISSUER, declared.SSO_CLIENT_ID, declared.SSO_CLIENT_SECRET)
    if missing := [variable.name for variable in needed if not variable.value]:
        refuse_to_start([f"Set {' and '.join(missing)} too, or leave every EXDATE_SSO_ variable blank."])
    if not all(map(find_spec, _EXTRA)):
        refuse_to_start(["EXDATE_SSO_ISSUER is set, but single sign-on is not installed. Install exdate[sso]."])
    return SingleSignOn(
        issuer=declared.SSO_ISSUER.value,
        client_id=declared.SSO_CLIENT_ID.value,
        client_secret=declared.SSO_CLIENT_SECRET.value,
        name=declared.SSO_NAME.value or declared.SSO_ISSUER.value.split("/")[2],
        scopes=["openid", *declared.SSO_SCOPES.value.replace(",", " ").split()],
        groups_claim=declared.SSO_GROUPS_CLAIM.value,
        roles=declared.SSO_ROLES.value,
        second_factor_counts=declared.SSO_SECOND_FACTOR.value,
    )
