"""The commands of the operator's pages, so that the tests run what an operator would type."""

import re
import subprocess

from tests.support.servers import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text()


TEXT = "".join(page(f"{name}.md") for name in ("operations", "systemd", "verify", "backup", "settings"))


def files(name):
    """The files that a page gives in full, each after a line with its name."""
    return dict(re.findall(r"^`(\S+)`:\n\n```\w+\n(.*?)```", page(name), re.MULTILINE | re.DOTALL))


def section(heading):
    return re.search(rf"^#+ {heading}\n(.*?)(?=^#+ |\Z)", TEXT, re.MULTILINE | re.DOTALL)[1]


def commands(heading):
    return re.findall(r"```sh\n(.*?)```", section(heading), re.DOTALL)


def shell(script, env, folder):
    done = subprocess.run(["bash", "-euc", script], env=env, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
