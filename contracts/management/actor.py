from django.core.management.base import CommandError

from contracts.models import User


def actor_named(username: str | None) -> User:
    """The `--user` of a command that writes."""
    user = User.objects.filter(username=username or "", is_active=True).first()
    if user is None:
        raise CommandError(f"There is no active login “{username}”." if username else "Say who does this, with --user.")
    return user
