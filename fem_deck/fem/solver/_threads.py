"""Runs the solver's many small tasks on a few threads, in place of BLAS's own."""

import heapq
import threading
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

from threadpoolctl import ThreadpoolController

T = TypeVar("T")
U = TypeVar("U")

_MOST_THREADS = 4  # more would only queue for the interpreter's lock
_libraries = cache(ThreadpoolController)
_lock = threading.Lock()  # BLAS has one setting for the whole process
_own = threading.local()  # `held` is true in the thread that has the lock, and in those that work for it


def _hold() -> None:
    _own.held = True


@contextmanager
def threads_from_blas() -> Iterator[int]:
    """Holds BLAS to one thread, and gives the number to use instead: one, if they are taken already.

    Its threads gain little on small blocks, and on a busy machine lose tenfold waiting for each other.
    """
    if getattr(_own, "held", False):
        yield 1
        return
    with _lock:
        blas = _libraries().select(user_api="blas")
        allowed = min((each["num_threads"] for each in blas.info()), default=1)
        _hold()
        try:
            with blas.limit(limits=1):
                yield min(allowed, _MOST_THREADS)
        finally:
            _own.held = False


def side_by_side(work: Callable[[T], U], jobs: Iterable[T]) -> Iterator[U]:
    """As `map`. Few jobs are ever begun ahead, so an error or Ctrl-C does not wait for the rest."""
    with threads_from_blas() as threads:
        if threads == 1:
            yield from map(work, jobs)
            return
        with ThreadPoolExecutor(threads, initializer=_hold) as pool:
            begun = deque[Future[U]]()
            for job in jobs:
                begun.append(pool.submit(work, job))
                if len(begun) > threads:
                    yield begun.popleft().result()
            yield from (each.result() for each in begun)


def run_tasks(task: Callable[[int], None], needs: Sequence[Collection[int]], threads: int) -> None:
    """Calls `task(i)` after those in `needs[i]`, the earliest first. An error or Ctrl-C stops them all."""
    waiting = [set(each) for each in needs]
    needed_by: list[list[int]] = [[] for _ in needs]
    for index, its in enumerate(waiting):
        for need in its:
            needed_by[need].append(index)
    ready = [index for index, its in enumerate(waiting) if not its]
    changed, left, errors = threading.Condition(), len(needs), list[BaseException]()

    def work() -> None:
        nonlocal left
        try:
            while True:
                with changed:
                    while left and not ready and not errors:
                        changed.wait()
                    if errors or not left:
                        return
                    index = heapq.heappop(ready)
                task(index)
                with changed:
                    left -= 1
                    for later in needed_by[index]:
                        waiting[later].remove(index)
                        if not waiting[later]:
                            heapq.heappush(ready, later)
                    changed.notify_all()
        except BaseException as error:
            with changed:
                errors.append(error)
                changed.notify_all()

    helpers = [threading.Thread(target=work, daemon=True) for _ in range(threads - 1)]
    for helper in helpers:
        helper.start()
    work()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
