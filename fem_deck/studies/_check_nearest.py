"""Nearest points by SciPy's k-d tree, without the rest of `scipy.spatial`, which is slow to load."""

import sys
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

import numpy as np

from fem_deck._arrays import Floats, Ints

_PACKAGE, _EXTENSION = "scipy.spatial", "scipy.spatial._ckdtree"


@cache
def _tree_type() -> Any:
    package = None if _PACKAGE in sys.modules else find_spec(_PACKAGE)
    spec = package and PathFinder.find_spec(_EXTENSION, package.submodule_search_locations)
    if spec and spec.loader:
        with suppress(ImportError, AttributeError):  # the extension is private, and may change
            extension = module_from_spec(spec)
            spec.loader.exec_module(extension)
            return extension.cKDTree
    from scipy.spatial import cKDTree

    return cKDTree


def nearest(points: Floats, places: Floats) -> Ints:
    """For each of `places`, the index of the nearest of `points`."""
    # The leaves' size decides between points that are equally near; this is `KDTree`'s.
    return np.asarray(_tree_type()(points, leafsize=10).query(places)[1])
