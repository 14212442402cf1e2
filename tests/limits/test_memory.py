import json
import re
import subprocess
import sys

import pytest

from tests.limits.inflated import BODIES, FILES
from tests.support import servers

pytestmark = pytest.mark.system


def test_whatever_is_inflated_gets_a_clear_answer_with_little_memory(tmp_path):
    command = [sys.executable, "-m", "tests.limits.capped", tmp_path]
    done = subprocess.run(command, cwd=servers.ROOT, env=servers.environment(tmp_path), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-500:] + done.stderr
    expected = {name: words for name, (_, words) in FILES.items()}
    for name, (_, words) in BODIES.items():
        expected[f"{name} to calculate"] = expected[f"{name} to import"] = f"^400, 1 errors: .*({words})"
        expected[f"{name} to the command"] = words
    expected |= {
        "endless input": "larger than 200 MB",
        "rows of no objects": "^400, 1000 errors: Expected a dictionary",
        "rows of unknown keys": "^400, 1000 errors: Unknown",
        "too many ids": "^400, 1 errors: .* no more than 5000 elements",
    }
    said = dict(map(json.loads, done.stdout.splitlines()))
    assert {name: said[name] for name, words in expected.items() if not re.search(words, said[name])} == {}
