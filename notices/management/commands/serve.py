import signal
import sys
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.wsgi import get_wsgi_application
from waitress import create_server

from config.embedded import start_background_work
from config.environment import declared
from contracts.models import Operator
from notices.demo.logins import login_lines
from notices.management.first_login import first_login_lines


class Command(BaseCommand):
    help = "Serve Exdate on this machine. Without REDIS_URL, the scheduled tasks run in the same process."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=declared.PORT.value, help="default: PORT, or 8000")

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], options["port"]
        call_command("migrate", verbosity=0)
        try:
            server: Any = create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                clear_untrusted_proxy_headers=not settings.PROXIES,
            )
        except (OSError, ValueError, OverflowError) as error:
            raise CommandError(f"Cannot listen on {host}:{port} ({error}). Set PORT to a free port.") from None
        logins = login_lines() if Operator.current().is_demo else first_login_lines()
        if not settings.REDIS_URL:
            start_background_work()
        address = f"http://{host}:{getattr(server, 'effective_port', port)}/"
        lines = [
            f"Exdate is running at {address}",
            f"The desk is at {address}admin/",
            "",
            *logins,
            "Stop it with Ctrl-C.",
        ]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        server.run()
