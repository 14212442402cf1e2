"""A rulebook as the JSON that every adjustment stores."""

from collections.abc import Mapping
from dataclasses import fields
from decimal import Decimal
from typing import Any

from .procedures import PROCEDURES, Procedure
from .rulebooks import Rulebook
from .rulebooks.rulebook import RATIO_METHODS


def write_rulebook(rulebook: Rulebook) -> dict[str, Any]:
    """The usual methods and an absent tick are left out, as stored fingerprints were made without them."""
    written = {field.name: getattr(rulebook, field.name) for field in fields(rulebook)}
    methods, tick = written.pop("methods"), written.pop("tick")
    if methods != RATIO_METHODS:
        written["methods"] = {key: _write_procedure(procedure) for key, procedure in methods.items()}
    return {**written, "tick": f"{tick:f}"} if tick else written


def read_rulebook(written: Mapping[str, Any]) -> Rulebook:
    settings = dict(written)
    if "methods" in written:
        settings["methods"] = {key: _read_procedure(procedure) for key, procedure in written["methods"].items()}
    if "tick" in written:
        settings["tick"] = Decimal(written["tick"])
    return Rulebook(**settings)


def _write_procedure(procedure: Procedure) -> dict[str, Any]:
    settings = {field.name: getattr(procedure, field.name) for field in fields(procedure)}
    return {"name": procedure.name} | {
        name: f"{value:f}" if isinstance(value, Decimal) else list(value) if isinstance(value, tuple) else value
        for name, value in settings.items()
    }


def _read_procedure(written: Mapping[str, Any]) -> Procedure:
    settings: dict[str, Any] = {
        name: Decimal(value) if isinstance(value, str) else tuple(value) if isinstance(value, list) else value
        for name, value in written.items()
        if name != "name"
    }
    return PROCEDURES[written["name"]](**settings)
