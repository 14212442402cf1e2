import json
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from contracts.files.command_options import read_file
from events.announcements.reader import LARGEST_FILE, read_announcement
from events.announcements.reading import UnreadableAnnouncement


class Command(BaseCommand):
    help = "Print the events that a message, a notice or a press release states, as JSON. Nothing is stored."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="the announcement; - reads standard input")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            reading = read_announcement(read_file(options["file"], limit=LARGEST_FILE + 1))
        except UnreadableAnnouncement as refusal:
            raise CommandError(" ".join(str(refusal).split())) from None
        self.stdout.write(json.dumps(reading.as_json(), indent=1))
