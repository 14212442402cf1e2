from django.apps import AppConfig
from django.contrib.admin.apps import AdminConfig
from django.db.models.signals import post_migrate


class NoticesConfig(AppConfig):
    name = "notices"

    def ready(self) -> None:
        from contracts.signals import inputs_changed

        from . import dispatch, permissions

        post_migrate.connect(permissions.after_migrate, sender=self)
        inputs_changed.connect(dispatch.on_inputs_changed)


class DeskConfig(AdminConfig):
    default_site = "notices.desk_site.DeskSite"
