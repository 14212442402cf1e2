PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_FLAGS)
# A file stays with one process, so that the servers which its tests share start once.
PYTEST = $(BIN)/python -m pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder
# The tests start many processes, and each would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-system test-postgresql test-wheel test-pdfa test-monitoring test-all bench soak fuzz setup lint schema translations pins

run: .venv/base-installed
	@scripts/system-packages pdf
	@$(BIN)/python manage.py demo --verbosity 0
	@$(BIN)/python manage.py serve

test: setup
	@scripts/system-packages pdf
	$(PYTEST) -m "not system and not long"

test-all: test test-system test-postgresql test-wheel

test-system: setup
	@scripts/system-packages pdf tests
	$(PYTEST) -m system

test-postgresql: setup
	@scripts/system-packages pdf tests
	EXDATE_TEST_DATABASE=postgresql $(PYTEST) -m "postgresql or long or (django_db and both_databases)"

test-wheel: setup
	@scripts/system-packages pdf tests
	$(BIN)/python -m pytest tests/operations/installed_wheel.py

# These two need programs that no other test does, so they are not part of test-all.
test-pdfa: setup
	@scripts/system-packages pdf
	scripts/with-program verapdf env $(BIN)/python -m pytest tests/notices/rendering/verapdf.py

test-monitoring: setup
	scripts/with-program promtool env $(BIN)/python -m pytest tests/operations/monitoring_files.py

# Some of them only, for example: make bench ONLY="calculation fair_value"
bench: setup
	@scripts/system-packages pdf tests
	@$(BIN)/python -m tests.benchmarks $(ONLY)

# Random kills across busy evenings, for example: make soak KILLS=50 SEED=2
KILLS ?= 200
SEED ?= 1
soak: setup
	@scripts/system-packages pdf tests
	EXDATE_TEST_DATABASE=postgresql SOAK_KILLS=$(KILLS) SOAK_SEED=$(SEED) $(BIN)/python -m pytest -s tests/faults/soak.py

# One reader of files, for example: make fuzz READER=xlsx DURATION=600. What it finds is left in build/fuzz.
READER ?= messages
DURATION ?= 180
fuzz: setup
	$(PIP) atheris==3.0.0
	$(BIN)/python -m tests.fuzz $(READER) $(DURATION) build/fuzz

setup: .venv/dev-installed

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

# Run it after changing the API.
schema: setup
	$(BIN)/python manage.py spectacular --validate --fail-on-warn --file docs/openapi.yaml

# Needs GNU gettext. Run it, fill in config/locale/de/LC_MESSAGES/django.po, and run it again.
translations: setup
	$(BIN)/python manage.py makemessages --locale de --no-location --no-obsolete --no-wrap --ignore tests --ignore build
	msgfmt --check-format -o config/locale/de/LC_MESSAGES/django.mo config/locale/de/LC_MESSAGES/django.po

# Needs uv. Run it after changing the dependencies in pyproject.toml.
COMPILE := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
pins:
	$(COMPILE) -o requirements/base.txt
	$(COMPILE) --extra sftp --constraint requirements/base.txt -o requirements/sftp.txt
	$(COMPILE) --extra sso --constraint requirements/base.txt -o requirements/sso.txt
	$(COMPILE) --extra dev --constraint requirements/base.txt -o requirements/dev.txt

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Exdate needs Python 3.11 or later. Name one like this: make $(MAKECMDGOALS) PYTHON=python3.12"; exit 1; }
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || scripts/system-packages venv
	$(PYTHON) -m venv .venv
	@touch $@

.venv/base-installed: requirements/base.txt .venv/created
	$(PIP) -r requirements/base.txt
	@touch $@

.venv/dev-installed: requirements/dev.txt .venv/created
	$(PIP) -r requirements/dev.txt
	@touch $@ .venv/base-installed

# Homebrew's libraries are not on the default search path on Apple silicon. macOS strips this variable
# from the environment of its own shell, so it is set on each command.
ifeq ($(shell uname -s),Darwin)
BIN := DYLD_FALLBACK_LIBRARY_PATH=/opt/homebrew/lib:/usr/local/lib:/usr/lib .venv/bin
endif
