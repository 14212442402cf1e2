from typing import Any

from django.db import migrations

from notices.accounts.encryption import decrypt, encrypt, with_secrets

# Every Fernet token begins so. No secret in the clear does: those are base 32 in capitals, or hexadecimal.
ENCRYPTED = "gAAAA"


def _change_all(apps: Any, schema_editor: Any, change: Any) -> None:
    for authenticator in apps.get_model("mfa", "Authenticator").objects.using(schema_editor.connection.alias):
        authenticator.data = with_secrets(authenticator.data, change)
        authenticator.save(update_fields=["data"])


def forwards(apps: Any, schema_editor: Any) -> None:
    _change_all(apps, schema_editor, lambda stored: stored if stored.startswith(ENCRYPTED) else encrypt(stored))


def backwards(apps: Any, schema_editor: Any) -> None:
    _change_all(apps, schema_editor, lambda stored: decrypt(stored) if stored.startswith(ENCRYPTED) else stored)


class Migration(migrations.Migration):
    dependencies = [("notices", "0003_cash"), ("mfa", "0003_authenticator_type_uniq")]

    operations = [migrations.RunPython(forwards, backwards)]
