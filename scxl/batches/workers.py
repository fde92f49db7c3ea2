"""Where jobs run. Either kind of worker may die, and takes only its own job with it."""

import multiprocessing
import os
import signal
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor
from concurrent.futures import wait as wait_for
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from scxl.data.problems import RunError
from scxl.files import advice
from scxl.files.children import end_with_us
from scxl.files.scratch import remove
from scxl.solving.session import Progress, Watch

T = TypeVar("T")
# It has a worker call a task, which must be one that can be pickled.
Runner = Callable[[Callable[[], Any]], Any]
DIED = "The process that was solving this died, perhaps for lack of memory. Run it again, with fewer --jobs."
MOST_AT_ONCE = 256


def _serve(pipe: Any, scratch: str) -> None:
    """A worker's life. Ctrl-C is for its parent; being ended, or orphaned, unwinds it so that CBC ends too.

    On Windows it is ended with no unwinding, so its temporary files go in `scratch`, which its parent removes.
    """
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            pipe.send(pipe.recv()())
    os._exit(0)


@contextmanager
def local_workers(count: int | None) -> Iterator[tuple[Runner, int]]:
    """A runner for threads to call, and how many may call it at once. Processes are reused from job to job."""
    context = multiprocessing.get_context("spawn")
    idle: SimpleQueue[tuple[Any, Any]] = SimpleQueue()
    started: list[Any] = []
    scratch = tempfile.mkdtemp(prefix="scxl-batch-")
    closing, lock = threading.Event(), threading.Lock()

    def worker() -> tuple[Any, Any]:
        with suppress(Empty):
            while not (found := idle.get_nowait())[0].is_alive():
                pass
            return found
        with lock:
            if closing.is_set():
                raise RunError("The batch was stopped.")
            ours, theirs = context.Pipe()
            started.append(process := context.Process(target=_serve, args=(theirs, scratch), daemon=True))
            process.start()
            end_with_us(process.pid or 0)
            theirs.close()
        return process, ours

    def run(task: Callable[[], T]) -> T:
        process, pipe = worker()
        try:
            pipe.send(task)
            if pipe not in wait([pipe, process.sentinel]):
                raise EOFError
            done: T = pipe.recv()
        except (EOFError, OSError) as error:
            raise RunError(DIED) from error
        idle.put((process, pipe))
        return done

    try:
        yield run, count or os.cpu_count() or 1
    finally:
        with lock:
            closing.set()
        for process in started:
            process.terminate()
        for process in started:
            process.join(3)
            process.kill()
        remove(scratch)


@contextmanager
def cluster_workers(address: str, count: int | None) -> Iterator[tuple[Runner, int]]:
    """Dask hands a dead worker's job to another, and gives up on a job only if it kills several."""
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise RunError(f"--cluster needs Dask. {advice.to_add('dask[distributed]')}") from error
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise RunError(f"No Dask scheduler answers at {address}. Start one, or correct the address.") from error

    def run(task: Callable[[], T]) -> T:
        future, alone = client.submit(task, pure=False), 0
        while True:
            try:
                return future.result(timeout=5)
            except KilledWorker as error:
                raise RunError(DIED) from error
            except TimeoutError as error:
                alone = 0 if client.nthreads() else alone + 1
                if alone >= 12:
                    raise RunError(
                        "The cluster has had no workers for a minute. Start some, and run it again."
                    ) from error

    try:
        yield run, count or max(2 * sum(client.nthreads().values()), 4)
    finally:
        client.close()


def side_by_side(
    calls: Sequence[Callable[[Runner], T]], noun: str, watch: Watch, jobs: int | None, cluster: str | None
) -> list[T | None]:
    """Make each call in a thread, with a runner for its work. A stop ends the workers, and gives None for the rest."""
    started, futures, running = time.monotonic(), list[Future[T]](), set[Future[T]]()
    with (
        ThreadPoolExecutor(MOST_AT_ONCE) as starter,
        cluster_workers(cluster, jobs) if cluster else local_workers(jobs) as (run, width),
    ):
        try:
            while (len(futures) < len(calls) or running) and not watch.stop.is_set():
                while len(futures) < len(calls) and len(running) < width:
                    futures.append(starter.submit(calls[len(futures)], run))
                    running.add(futures[-1])
                running = wait_for(running, 0.2, FIRST_COMPLETED).not_done
                done = f"{len(futures) - len(running):,} of {len(calls):,} {noun} done"
                watch.report(Progress(done, time.monotonic() - started))
        except BaseException:
            watch.stop.set()
            raise
    return [*(future.result() for future in futures), *[None] * (len(calls) - len(futures))]
