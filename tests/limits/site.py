"""Sets up a new database, and prints the tokens of an analyst, of a member firm and of its colleague, as JSON."""

import json
from datetime import timedelta

import django


def set_up():
    django.setup()
    from django.core.management import call_command
    from django.utils import timezone
    from knox.models import AuthToken

    from contracts.models import Member, User
    from notices.services.tokens import create_token
    from tests.support.desk import Desk

    call_command("migrate", verbosity=0)
    users = {"analyst": Desk().analyst}
    firm = Member.objects.create(code="AAA", name="A firm")
    users |= {name: User.objects.create(username=name, member=firm) for name in ("member", "colleague")}
    tokens = {
        name: create_token(name="test", days=1, can_write=user.is_staff, actor=user, now=timezone.now())
        for name, user in users.items()
    }
    AuthToken.objects.create(users["colleague"], timedelta(days=-1))  # expired, which must not make a read write
    return tokens


if __name__ == "__main__":
    print(json.dumps(set_up()))
