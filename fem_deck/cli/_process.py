"""Settings for the command's own process. The Python API leaves its host alone."""

import ctypes
import gc
import importlib
import os
import sys
from types import ModuleType

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # of glibc's malloc.h


def tune_process() -> None:
    # OpenBLAS's idle threads would spin for 2²⁸ cycles after each call, on the cores that the solver needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "18")
    # glibc would hand large arrays back to the system, and fault in each page of the next ones afresh.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        mallopt(_M_TRIM_THRESHOLD, 256 << 20)


def import_for_good(name: str) -> ModuleType:
    """What an import makes lives until exit, so the garbage collector need never look through it."""
    if name in sys.modules or not gc.isenabled():
        return importlib.import_module(name)
    gc.disable()
    try:
        return importlib.import_module(name)
    finally:
        gc.freeze()
        gc.enable()
