"""What each role may do. Every `migrate` gives each group the permissions listed here."""

from typing import Any

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission

from contracts.reference.roles import ADMINISTRATOR, ANALYST, APPROVER, MEMBER, SYSTEM

OWN_APPS = ("contracts", "events", "notices")


def _edit(*models: str) -> set[str]:
    return {f"{verb}_{model}" for model in models for verb in ("add", "change", "delete", "view")}


_DESK_WORK = {
    ANALYST: _edit("company", "listing", "contract", "series", "holiday")
    | _edit("closingprice", "settlement", "dividend", "position", "referencerate")
    | _edit("event", "marketevent", "succession", "zerosettlement", "volatilityoverride")
    | {"add_announcement", "change_inboxitem"}
    | {"submit_notice", "add_import", "manage_member_logins", "acknowledge_instruction"},
    SYSTEM: {"acknowledge_instruction"},
    APPROVER: {"approve_notice"},
    ADMINISTRATOR: _edit("operator", "market", "rulebookedition", "holiday", "member", "user")
    | {"add_source", "change_source", "change_webhook", "manage_member_logins"},
}


def after_migrate(*, using: str, **_: Any) -> None:
    # The other apps' permissions may not have been created yet: apps get this signal one after another.
    for label in OWN_APPS:
        create_permissions(apps.get_app_config(label), verbosity=0, using=using)
    permissions = Permission.objects.using(using).filter(content_type__app_label__in=OWN_APPS)
    reading = permissions.filter(codename__startswith="view_").exclude(codename="view_user")
    Group.objects.using(using).get_or_create(name=MEMBER)
    for name, codenames in _DESK_WORK.items():
        group = Group.objects.using(using).get_or_create(name=name)[0]
        group.permissions.add(*reading, *permissions.filter(codename__in=codenames))
