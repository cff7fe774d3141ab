"""Imports a user's file, and finds the local modules that its results depend on."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from importlib.machinery import ExtensionFileLoader, PathFinder, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType
from typing import Any

OWN_FOLDER = os.path.dirname(os.path.realpath(__file__)) + os.sep
STANDARD_LIBRARY = os.path.dirname(os.path.realpath(os.__file__)) + os.sep


def is_local(file: str) -> bool:
    """Whether a module is the user's own, and not Python's, an installed package's or ours."""
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(file.split(os.sep))
    return not is_installed and not file.startswith((OWN_FOLDER, STANDARD_LIBRARY))


def watch_imports() -> list[str]:
    """Gives a list to which every local module is added as it is imported."""
    imported: list[str] = []
    started = time.time()
    cached_code, create_extension = SourceFileLoader.get_code, ExtensionFileLoader.create_module

    def note(path: str) -> bool:
        file = os.path.realpath(path)
        if not is_local(path) or not is_local(file):
            return False
        # A module that a library has just generated is no input.
        if not started < os.stat(file).st_mtime <= time.time():
            imported.append(file)
        return True

    def get_code(loader: Any, name: str) -> Any:
        if not note(loader.path):
            return cached_code(loader, name)
        # A .pyc file would hide an edit that keeps the size and the second.
        return loader.source_to_code(loader.get_data(loader.path), loader.path)

    def create_module(loader: Any, spec: Any) -> Any:
        note(loader.path)
        return create_extension(loader, spec)

    setattr(SourceFileLoader, "get_code", get_code)
    setattr(ExtensionFileLoader, "create_module", create_module)
    return imported


def import_file(file: str) -> ModuleType:
    """As for a script, the modules beside it can be imported."""
    folder, name = os.path.split(os.path.splitext(file)[0])
    if name in sys.modules or PathFinder.find_spec(name, _library_folders()):
        name = f"_user_{name}"
    sys.path.insert(0, folder)
    spec = spec_from_file_location(name, file, loader=SourceFileLoader(name, file))
    assert spec and spec.loader
    module = sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _library_folders() -> list[str]:
    return [folder for folder in sys.path if not is_local(os.path.realpath(folder) + os.sep)]


def with_named_modules(imported: list[str]) -> list[str]:
    """Adds the local modules that the files name, since a function imports only when it runs."""
    files = list(dict.fromkeys(imported))
    for file in files:
        for folders, name in _import_statements(file) if file.endswith(".py") else ():
            for found in _files_of(name, folders):
                if is_local(found) and found not in files:
                    files.append(found)
    return files


def _import_statements(file: str) -> Iterator[tuple[list[str], str]]:
    """Each dotted name that may be a module, with the folders to look for it in."""
    import ast

    try:
        with open(file, "rb") as source:
            tree = ast.parse(source.read())
    except (OSError, SyntaxError, ValueError):
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((sys.path, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = os.path.normpath(os.path.join(file, *[os.pardir] * node.level))
            for alias in node.names:
                name = f"{node.module}.{alias.name}" if node.module else alias.name
                yield [package] if node.level else sys.path, name


def _files_of(name: str, folders: list[str]) -> Iterator[str]:
    """The files of a module and of the packages around it, found without running any."""
    for part in name.split("."):
        spec = PathFinder.find_spec(part, folders)
        if not spec:
            return
        if spec.origin:
            yield os.path.realpath(spec.origin)
        folders = list(spec.submodule_search_locations or [])
