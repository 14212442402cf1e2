from typing import Any

from allauth.account import admin as account_admin
from allauth.mfa import admin as mfa_admin
from django import forms
from django.apps import apps
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest
from knox import admin as knox_admin

from ..errors import Refusal
from ..models import Position, User
from ..reference.roles import DESK_ROLES
from ..services import audit
from ..services.users import remove_second_factor, save_user
from .base import RecordAdmin, acting
from .series_names import SeriesDayAdmin

# The roles are fixed, and are given on a user's page.
admin.site.unregister(Group)
# These libraries' own pages would show second factors' secrets and make tokens for others, off the record.
admin.site.unregister([account_admin.EmailAddress, mfa_admin.Authenticator, knox_admin.models.AuthToken])
if apps.is_installed("allauth.socialaccount"):
    from allauth.socialaccount import admin as sso_admin

    admin.site.unregister([sso_admin.SocialApp, sso_admin.SocialAccount, sso_admin.SocialToken])


def roles_field() -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label="Desk roles",
        choices=[(role, role) for role in DESK_ROLES],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="A member's login has none. Whatever their roles, nobody approves their own work.",
    )


class NewUserForm(auth_forms.UserCreationForm[User]):
    roles = roles_field()


class UserForm(auth_forms.UserChangeForm[User]):
    roles = roles_field()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["roles"] = list(self.instance.groups.values_list("name", flat=True))


@admin.register(User)
class UserAdmin(RecordAdmin, auth_admin.UserAdmin[User]):
    actions = ["remove_second_factor"]
    form = UserForm
    add_form = NewUserForm
    fieldsets = [(None, {"fields": ["username", "password", "email", "member", "roles", "is_active"]})]
    add_fieldsets = [(None, {"fields": ["username", "email", "member", "roles", "password1", "password2"]})]
    list_display = ["username", "email", "member", "role_names", "is_active", "last_login"]
    list_filter = ["groups", "is_active"]
    search_fields = ["username", "email", "member__name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).filter(source=None).select_related("member").prefetch_related("groups")

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        outranked = obj is not None and obj.is_superuser and not request.user.is_superuser
        return not outranked and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # the audit trail refers to users: deactivate them instead

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if obj.is_active and not (obj.member or obj.is_superuser or form.cleaned_data["roles"]):
            raise Refusal("Choose a member firm or a desk role. Without either, this login can see nothing.")
        save_user(user=obj, roles=form.cleaned_data["roles"], **acting(request))

    @admin.action(description="Remove the second factor, if it is lost", permissions=["change"])
    def remove_second_factor(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        for user in queryset:
            if self.has_change_permission(request, user):
                remove_second_factor(user=user, **acting(request))
                self.message_user(request, f"{user} can now log in with the password, and set up a new second factor.")

    def log_change(self, request: HttpRequest, obj: Any, message: Any) -> Any:
        if request.path.endswith("/password/"):
            summary = f"Set a new password for {obj}"
            audit.record(action="changed", subject=obj.subject, summary=summary, **acting(request))
        return super().log_change(request, obj, message)

    @admin.display(description="Roles")
    def role_names(self, user: User) -> str:
        return ", ".join(group.name for group in user.groups.all())


@admin.register(Position)
class PositionAdmin(SeriesDayAdmin):
    when_empty = "There are no positions yet. An analyst imports them from a file."
    list_display = ["day", "member", "series_name", "account", "long", "short"]
    list_display_links = ["series_name"]
    fields = ["day", "member", "series_name", "account", "long", "short"]
    list_filter = ["member", "day"]
    list_select_related = ["member", "series__contract"]
    search_fields = ["=series__contract__code"]
