"""Keeps the import paths of earlier releases working. It needs no Django, and imports nothing until it is asked.

Each app lists its old names in `old_names.py`. `MODULES` maps a module's old path to its new one. `NAMES` maps
"old.module:name" to "new.module:name", for a name that was renamed or that left its module.
"""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any


def keep_old_names(app: str, modules: Mapping[str, str], names: Mapping[str, str]) -> None:
    """Call this from the app's `__init__.py`, before any of its modules is imported."""
    finder = _OldNames(modules, names)
    sys.meta_path.insert(0, finder)
    finder.extend(sys.modules[app])


class _OldNames:
    def __init__(self, modules: Mapping[str, str], names: Mapping[str, str]) -> None:
        self.modules = modules
        # By module as it is today: the attributes that it no longer has, and where each is to be found.
        self.attributes: dict[str, dict[str, str]] = {}
        for old, new in names.items():
            module, _, name = old.partition(":")
            self.attributes.setdefault(modules.get(module, module), {})[name] = new
        for old, new in modules.items():
            package, _, name = old.rpartition(".")
            if not self._became_a_folder(old):
                self.attributes.setdefault(package, {})[name] = new

    def _became_a_folder(self, module: str) -> bool:
        return self.modules.get(module, "").startswith(f"{module}.")

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in self.modules and not self._became_a_folder(name):
            return ModuleSpec(name, _Alias(self.modules[name]))  # type: ignore[arg-type]
        if name not in self.attributes and name not in self.modules:
            return None
        spec = PathFinder.find_spec(name, path, target)
        if spec and spec.origin:
            spec.loader = _ExtendingLoader(name, spec.origin, self)
        return spec

    def extend(self, module: ModuleType) -> None:
        """Python calls a module's `__getattr__` only for the names that the module does not have."""
        own_name = module.__name__

        def find_attribute(name: str) -> Any:
            if new := self.attributes.get(own_name, {}).get(name):
                return resolve_name(new)
            # `from folder import submodule` asks for the attribute first, and must be told that there is none.
            if self._became_a_folder(own_name) and not name.startswith("__") and not _is_submodule(module, name):
                return getattr(import_module(self.modules[own_name]), name)
            raise AttributeError(f"module {own_name!r} has no attribute {name!r}")

        vars(module)["__getattr__"] = find_attribute


def _is_submodule(package: ModuleType, name: str) -> bool:
    return PathFinder.find_spec(f"{package.__name__}.{name}", package.__path__) is not None


class _Alias:
    """Puts the new module itself under the old path, so that both give the same object."""

    def __init__(self, new_path: str) -> None:
        self.new_path = new_path

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        sys.modules[placeholder.__name__] = import_module(self.new_path)


class _ExtendingLoader(SourceFileLoader):
    def __init__(self, name: str, path: str, old_names: _OldNames) -> None:
        super().__init__(name, path)
        self.old_names = old_names

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        self.old_names.extend(module)
