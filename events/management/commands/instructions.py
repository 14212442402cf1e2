import json
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction
from django.utils import timezone

from contracts.errors import Refusal
from contracts.management.actor import actor_named
from contracts.management.schema import require_migrated
from events.instructions.serialization import write_instruction
from events.models import Instruction
from events.services.instructions import acknowledge_instruction


class Command(BaseCommand):
    help = "Print, as JSON, the instructions and revocations that a system has yet to acknowledge."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("system", choices=Instruction.System.values)
        parser.add_argument("--all", action="store_true", help="the acknowledged ones too")
        parser.add_argument("--acknowledge", type=int, nargs="+", default=[], metavar="ID", help="these instructions")
        parser.add_argument(
            "--acknowledge-revoked", type=int, nargs="+", default=[], metavar="ID", help="these revocations"
        )
        parser.add_argument("--user", help="who acknowledges")

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        require_migrated()
        own = Instruction.objects.filter(system=options["system"]).select_related("contract__market")
        for state, keys in (("standing", options["acknowledge"]), ("revoked", options["acknowledge_revoked"])):
            for key in keys:
                try:
                    acknowledge_instruction(
                        instruction=own.get(pk=key), state=state, actor=actor_named(options["user"]), now=timezone.now()
                    )
                except Instruction.DoesNotExist:
                    raise CommandError(f"The {options['system']} system has no instruction {key}.") from None
                except Refusal as refusal:
                    raise CommandError(refusal) from None
        shown = own if options["all"] else own.unacknowledged()
        self.stdout.write(json.dumps([write_instruction(instruction) for instruction in shown], indent=1))
