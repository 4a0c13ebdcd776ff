"""Trims the command's start-up, which is half of a small deck's run. The Python API leaves its host alone."""

import atexit
import ctypes
import gc
import importlib
import os
import sys
import threading
from types import ModuleType

# SciPy copies NumPy's whole namespace as it loads, and so would import these, which solving does not use.
_NUMPY_EXTRAS = ("char", "ctypeslib", "f2py", "ma", "rec", "strings", "testing")
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # of glibc's malloc.h


class _Deferred(ModuleType):
    """Stands for a module until something is asked of it. Unlike `LazyLoader`, it is safe on any thread."""

    _lock = threading.Lock()

    def __getattr__(self, name: str) -> object:
        if name == "__file__":  # `inspect` asks every module for this
            raise AttributeError(name)
        with self._lock:
            if sys.modules.get(self.__name__) is self:
                del sys.modules[self.__name__]
        return getattr(importlib.import_module(self.__name__), name)


def _defer(name: str, **answers: object) -> None:
    """Importing from the module `name` finds `answers`; anything else loads it."""
    module = _Deferred(name)
    vars(module).update(answers, __path__=[])
    sys.modules.setdefault(name, module)


def _is_masked(array: object) -> bool:
    return "numpy.ma" in sys.modules and importlib.import_module("numpy.ma").is_masked(array)


def _defer_unused_modules() -> None:
    import numpy

    extras = {name: _Deferred(f"numpy.{name}") for name in _NUMPY_EXTRAS}
    vars(extras["ma"])["is_masked"] = _is_masked  # `numpy.unique` asks this of every array
    for name, module in extras.items():
        vars(numpy).setdefault(name, module)
    # scikit-fem's solvers would bring in all of SciPy's linear algebra. `skfem` itself is left without
    # them, so import any that is needed from `skfem.utils`.
    _defer("skfem.utils", __all__=[])
    # Pydantic would search every installed package for plugins.
    _defer("pydantic.plugin._loader", get_plugins=tuple)


def _keep_freed_memory() -> None:
    """glibc would hand large arrays back to the system, and fault in each page of the next ones afresh."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        mallopt(_M_TRIM_THRESHOLD, 256 << 20)


def hasten() -> None:
    # Imports make many objects and no garbage; at exit, collecting is pointless.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # OpenBLAS's idle threads would spin for 2²⁸ cycles after each call, on the cores that the solver needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "18")
    _keep_freed_memory()
    _defer_unused_modules()
