"""glibc's own functions for its heap, which other C libraries lack."""

import ctypes
import sys
from typing import Any


def glibc_function(name: str) -> Any:
    """None where there is no such function."""
    return getattr(ctypes.CDLL(None), name, None) if sys.platform == "linux" else None
