import re
from pathlib import Path

import polib
from django.conf import settings

CATALOGUE = Path(settings.LOCALE_PATHS[0]) / "de" / "LC_MESSAGES" / "django.po"


def placeholders(text):
    return set(re.findall(r"\{\w+\}|%\(\w+\)s", text))


def test_everything_is_translated_with_the_same_placeholders():
    entries = polib.pofile(CATALOGUE)
    assert [entry.msgid for entry in entries if not entry.translated()] == []
    forms = [(entry.msgid, text) for entry in entries for text in entry.msgstr_plural.values() or [entry.msgstr]]
    assert [english for english, german in forms if placeholders(english) != placeholders(german)] == []


def test_the_compiled_catalogue_is_up_to_date():
    source, compiled = polib.pofile(CATALOGUE), polib.mofile(CATALOGUE.with_suffix(".mo"))
    assert {(e.msgctxt, e.msgid, e.msgstr) for e in compiled} == {(e.msgctxt, e.msgid, e.msgstr) for e in source}
