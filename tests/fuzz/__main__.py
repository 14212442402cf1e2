"""python -m tests.fuzz TARGET SECONDS FOLDER. Each kind of failure leaves one input in FOLDER; the run goes on."""

import sys
import traceback
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["contracts", "events", "xlrd"]):
    from .mutations import mutator
    from .targets import TARGETS

name, seconds, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
corpus = folder / f"corpus-{name}"
corpus.mkdir(parents=True, exist_ok=True)
seeds = TARGETS[name].seeds()
for number, seed in enumerate(seeds):
    (corpus / f"seed-{number}").write_bytes(seed)
seen = set()


def try_one(content):
    try:
        TARGETS[name].check(content)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        last = traceback.extract_tb(error.__traceback__)[-1]
        find = folder / f"{name}-{type(error).__name__}-{Path(last.filename).stem}-{last.lineno}"
        if find not in seen:
            seen.add(find)
            find.write_bytes(content)
            print(f"FOUND {find}\n{traceback.format_exc(limit=-4)}", file=sys.stderr)


options = [f"-max_total_time={seconds}", "-timeout=20", "-max_len=20000", f"-artifact_prefix={folder}/{name}-"]
# Fuzz() replaces atheris.Mutate, so it is looked up at each call.
mutate = mutator(seeds, lambda content, most: atheris.Mutate(content, most))
atheris.Setup([sys.argv[0], *options, str(corpus)], try_one, custom_mutator=mutate)
atheris.Fuzz()
