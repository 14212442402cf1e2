"""Tries every inflated file and body with little memory to spare, and prints what came of each, as JSON."""

import io
import json
import resource
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.limits.inflated import BODIES, FILES, MB, listed
from tests.limits.site import set_up

SPARE = 450 * MB


@contextmanager
def little_memory():
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    before = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (in_use + SPARE, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)


def outcomes(tokens, folder):
    from django.core.management import CommandError, call_command
    from django.test import Client

    from contracts.files.errors import UnreadableFile
    from contracts.files.table import read_table
    from events.from_files.series_reader import LAYOUT

    def read(content):
        try:
            with little_memory():
                return f"read {len(read_table(content, LAYOUT))} row"
        except UnreadableFile as refusal:
            return str(refusal)

    def post(path, user, body):
        headers = {"Authorization": f"Bearer {tokens[user]}", "Host": "localhost"}
        with little_memory():
            response = Client().post(f"/api/v1/{path}/", body, "application/json", headers=headers)
        errors = response.json()["errors"]
        return f"{response.status_code}, {len(errors)} errors: {errors[0]['message']}"

    def command(file):
        try:
            with little_memory():
                call_command("calculate", file, stdout=io.StringIO())
        except CommandError as refusal:
            return str(refusal)

    post("calculate", "member", b"{}")  # so that the program is loaded before the memory is capped
    for name, (make, _) in FILES.items():
        yield name, read(make())
    for name, (make, _) in BODIES.items():
        body = make()
        (folder / "request.json").write_bytes(body)
        yield f"{name} to calculate", post("calculate", "member", body)
        yield f"{name} to import", post("desk/imports/series", "analyst", body)
        yield f"{name} to the command", command(folder / "request.json")
    yield "endless input", command("/dev/zero")
    for name, row in (("no objects", b"0"), ("unknown keys", b'{"a":0,"b":0,"c":0,"d":0}')):
        body = b'{"rows":[%s]}' % b",".join([row] * 300_000)
        yield f"rows of {name}", post("desk/imports/series", "analyst", body)
    yield "too many ids", post("desk/confirmations", "analyst", b'{"changes":%s}' % listed(b"0", MB - 20))


if __name__ == "__main__":
    for outcome in outcomes(set_up(), Path(sys.argv[1])):
        print(json.dumps(outcome), flush=True)
