from typing import Any

from django.core.management.base import BaseCommand

from contracts.management.schema import require_migrated
from notices.management.first_login import first_login_lines


class Command(BaseCommand):
    help = "Create the login `administrator` and print its password, if there are no logins yet. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated()
        otherwise = (
            "There are logins already, so none was added. `exdate changepassword NAME` replaces a lost password."
        )
        self.stdout.write("\n".join(first_login_lines()) or otherwise)
