from django.apps import AppConfig
from django.contrib.admin.apps import AdminConfig
from django.core import checks
from django.db.models.signals import post_migrate

import config.celery  # noqa: F401  # makes the app that tasks are sent through


class NoticesConfig(AppConfig):
    name = "notices"

    def ready(self) -> None:
        from allauth.account import signals as account
        from allauth.mfa import signals as mfa

        from config.environment.misspelt import misspelt_names
        from contracts.services.signals import (
            dependants_wanted,
            doubts_wanted,
            import_queued,
            inputs_changed,
            instruction_changed,
        )

        from .accounts import lockout, permissions, second_factor
        from .accounts.sso import links
        from .background import dispatch
        from .delivery.webhooks import news
        from .review import remarks
        from .services import historic_cash

        checks.register(misspelt_names, "environment")
        post_migrate.connect(permissions.after_migrate, sender=self)
        post_migrate.connect(historic_cash.after_migrate, sender=self)
        inputs_changed.connect(dispatch.on_inputs_changed)
        import_queued.connect(dispatch.on_import_queued)
        instruction_changed.connect(news.on_instruction_changed)
        dependants_wanted.connect(remarks.notices_resting_on)
        doubts_wanted.connect(remarks.checks_failing)
        account.password_reset.connect(lockout.on_password_reset)
        account.user_logged_in.connect(links.on_logged_in)
        mfa.authenticator_used.connect(second_factor.on_used)
        mfa.authenticator_added.connect(second_factor.on_added)
        mfa.authenticator_removed.connect(second_factor.on_removed)


class DeskConfig(AdminConfig):
    default_site = "notices.desk_site.DeskSite"
