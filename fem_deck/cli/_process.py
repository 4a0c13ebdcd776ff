"""Settings for the command's own process. The Python API leaves its host alone."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from fem_deck._glibc import glibc_function

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # of glibc's malloc.h


def tune_process() -> None:
    # OpenBLAS's idle threads would spin for 2²⁸ cycles after each call, on the cores that the solver needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "18")
    # glibc would hand large arrays back to the system, and fault in each page of the next ones afresh.
    if mallopt := glibc_function("mallopt"):
        mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        mallopt(_M_TRIM_THRESHOLD, 256 << 20)


@contextmanager
def importing() -> Iterator[None]:
    """What an import makes lives until exit, so the garbage collector need never look through it."""
    collecting, modules = gc.isenabled(), len(sys.modules)
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            if len(sys.modules) > modules:
                gc.freeze()
            gc.enable()
