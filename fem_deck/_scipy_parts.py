"""SciPy's compiled routines without the packages round them, which are slow to load."""

import importlib
import sys
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

_PUBLIC = {
    "scipy.spatial._ckdtree": "scipy.spatial",
}


@cache
def compiled(extension: str, name: str) -> Any:
    """`name` from that private extension or, should SciPy have moved it, from its public module."""
    parent = extension.rpartition(".")[0]
    package = None if parent in sys.modules else find_spec(parent)
    spec = package and PathFinder.find_spec(extension, package.submodule_search_locations)
    if spec and spec.loader:
        with suppress(ImportError, AttributeError):
            module = module_from_spec(spec)
            spec.loader.exec_module(module)
            return getattr(module, name)
    return getattr(importlib.import_module(_PUBLIC.get(extension, extension)), name)
