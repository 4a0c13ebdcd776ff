import threading

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from fem_deck.fem.solver._threads import run_tasks, side_by_side, threads_from_blas

TREE = [[] for _ in range(64)] + [[2 * pair, 2 * pair + 1, 2 * pair] for pair in range(63)]


@pytest.mark.parametrize("threads", [1, 4])
def test_each_task_runs_once_after_those_that_it_needs(threads):
    done = []
    run_tasks(done.append, TREE, threads)
    assert sorted(done) == list(range(len(TREE)))
    assert all(done.index(need) < done.index(task) for task, needs in enumerate(TREE) for need in needs)


@pytest.mark.parametrize("error", [MemoryError, KeyboardInterrupt])
def test_an_error_stops_every_thread_and_reaches_the_caller(error):
    done, before = [], threading.active_count()

    def task(index):
        if index == 70:
            raise error
        done.append(index)

    with pytest.raises(error):
        run_tasks(task, TREE, 4)
    assert len(TREE) - 1 not in done
    assert threading.active_count() <= before


def test_a_process_that_is_held_to_one_thread_stays_so():
    with threadpool_limits(1, "blas"), threads_from_blas() as threads:
        assert threads == 1
        assert {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"} == {1}


def test_jobs_side_by_side_keep_their_order_and_give_blas_back():
    def work(job):
        with threads_from_blas() as threads:
            return job, threads

    with threadpool_limits(2, "blas"):
        before = threadpool_info()
        assert list(side_by_side(work, range(40))) == [(job, 1) for job in range(40)]
        assert threadpool_info() == before


def test_a_job_that_fails_stops_the_rest():
    done = []

    def work(job):
        done.append(job)
        return 1 / (job - 3)

    with threadpool_limits(2, "blas"), pytest.raises(ZeroDivisionError):
        list(side_by_side(work, range(1000)))
    assert len(done) < 10
