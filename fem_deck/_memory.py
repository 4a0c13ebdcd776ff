"""The memory that this process can still take, and the refusal of work that needs more."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from fem_deck._errors import InputError
from fem_deck._glibc import glibc_function

# Native libraries end the process when they cannot map their threads' stacks and buffers.
_KEPT_FOR_LIBRARIES = 300_000_000
_OWN_CGROUPS, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


class TooLargeError(InputError):
    """A model that would not fit in memory."""


def _container_limits() -> Iterator[int]:
    """Of the process's control groups and all above them, in both versions' layouts."""
    groups = [Path()]
    with suppress(OSError):
        groups += [Path(line.split(":", 2)[-1].lstrip("/")) for line in _OWN_CGROUPS.read_text().splitlines()]
    for group in {each for own in groups for each in (own, *own.parents)}:
        for file in (_CGROUPS / group / "memory.max", _CGROUPS / "memory" / group / "memory.limit_in_bytes"):
            with suppress(OSError, ValueError):
                yield int(file.read_text())


class _HeapInfo(ctypes.Structure):
    _fields_ = (("before", ctypes.c_size_t * 8), ("free", ctypes.c_size_t), ("after", ctypes.c_size_t))


def _freed() -> int:
    """What glibc holds on to for the next arrays: a released model's factors, above all."""
    if not (info := glibc_function("mallinfo2")):
        return 0
    info.restype = _HeapInfo
    return int(info().free)


def _left_to_map() -> Iterator[int]:
    """Within each of the process's own limits."""
    if sys.platform == "linux":
        process = psutil.Process()
        used = process.memory_info()
        for kind, taken in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data)):
            if (limit := process.rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                yield limit - taken - _KEPT_FOR_LIBRARIES


def mapping_is_limited() -> bool:
    """Whether memory counts as soon as it is reserved, as under `ulimit -v`."""
    return bool(list(_left_to_map()))


def memory_at_hand() -> int:
    """In bytes, within the limits of the machine, the container and the process."""
    held = psutil.Process().memory_info().rss
    in_container = (limit - held for limit in _container_limits())
    return max(min([psutil.virtual_memory().available, *in_container, *_left_to_map()]) + _freed(), 0)


def require_memory(needed: float, model: str, unknowns: int) -> None:
    if needed > (at_hand := memory_at_hand()):
        cause = (
            f"{model} would have about {unknowns:,} unknowns and need {needed / 1e9:,.2f} GB more memory, "
            f"but {at_hand / 1e9:.2f} GB is at hand; "
            "use a coarser mesh, fewer load cases or a part of the deck"
        )
        raise TooLargeError([("analysis.mesh", cause)])


def hand_back_memory() -> None:
    """glibc keeps what one thread has freed from the others, so large models in turn would add up."""
    if trim := glibc_function("malloc_trim"):
        trim(0)
