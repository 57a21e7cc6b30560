"""The executor of a batch: this machine's cores, or a Dask cluster."""

import _thread
import contextlib
import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from multiprocessing.connection import wait
from types import FrameType
from typing import Any

from ..batch.row_rendering import render_tasks
from ..support.consoles import notice
from ..support.errors import Error, FileError, InvalidValueError

_SECONDS_TO_CONNECT = 15
_SECONDS_TO_STOP = 3
_SECONDS_BETWEEN_LOOKS = 1
_MOST_ON_WINDOWS = 61  # processes that it can wait for at once
_is_stopping = False  # in a worker


@contextmanager
def one_interruption() -> Iterator[None]:
    """An impatient second Ctrl-C must not cut short the stopping that the first began."""
    stopping_until = 0.0

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal stopping_until
        if time.monotonic() > stopping_until:
            stopping_until = time.monotonic() + _SECONDS_TO_STOP
            raise KeyboardInterrupt

    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        if not stopping_until:  # else it stays, for the way out of the process
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def local_executor(workers: int) -> Iterator[tuple[Executor | None, int]]:
    if workers == 1:
        yield None, 1
        return
    workers = min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers
    stop, stopper = multiprocessing.Pipe(duplex=False)
    try:
        executor = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(stop,))
    except (OSError, NotImplementedError, ImportError):  # it has no semaphores, as on AWS Lambda
        notice("this system cannot run a pool of processes, so there is one worker")
        yield None, 1
        return
    try:
        yield executor, workers
    except BrokenExecutor:
        raise FileError(
            "a worker process died, perhaps for lack of memory; finish with --resume and fewer --workers"
        ) from None
    finally:
        stopper.send_bytes(b"stop")  # on Windows, the first worker that waits would consume an empty one
        executor.shutdown(cancel_futures=True)
        stop.close()
        stopper.close()


def _start_worker(stop: Any) -> None:
    signal.signal(signal.SIGINT, _drop_rows)
    threading.Thread(target=_watch, args=(stop,), daemon=True).start()


def _drop_rows(number: int, frame: FrameType | None) -> None:
    """Only when the main process says so, and only in rendering: a result that is half sent would hang the pool."""
    while _is_stopping and frame:
        if frame.f_code is render_tasks.__code__:
            raise KeyboardInterrupt
        frame = frame.f_back


def _watch(stop: Any) -> None:
    global _is_stopping
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel, stop])
        _is_stopping = True
        while not wait([parent.sentinel], 0.02):
            _thread.interrupt_main()
        os._exit(1)


@contextmanager
def cluster_executor(address: str) -> Iterator[tuple[Executor | None, int]]:
    try:
        Client = import_module("distributed").Client  # by name, or PyInstaller would pack it into every program
    except ImportError:
        raise InvalidValueError(
            "--scheduler needs the extra bidilayout[dask] (pip install distributed)",
            code="missing-extra",
            details={"extra": "dask"},
        ) from None
    with _without_logs():
        try:
            client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise FileError(f"cannot reach the Dask scheduler at {address!r}: {error}") from None
        done = threading.Event()
        try:
            if not (threads := sum(client.nthreads().values())):
                notice("the cluster has no worker yet; waiting for one")
            threading.Thread(target=_watch_cluster, args=(client, bool(threads), done), daemon=True).start()
            yield client.get_executor(pure=False), max(threads, 8)  # more workers may join
        except (Error, BrokenPipeError):
            raise
        except Exception as error:  # rows catch their own, so this is the cluster's
            cause = "a worker died again and again" if type(error).__name__ == "KilledWorker" else "it stopped working"
            raise FileError(
                f"the Dask cluster at {address!r} failed: {cause} ({type(error).__name__}). "
                "The finished rows are kept; --resume does the rest."
            ) from None
        finally:
            done.set()
            with contextlib.suppress(Exception):  # it may be gone
                client.close(timeout=_SECONDS_TO_STOP)


def _watch_cluster(client: Any, had_workers: bool, done: threading.Event) -> None:
    """Dask waits for ever, without a word."""
    with contextlib.suppress(Exception):  # the batch itself reports a scheduler that is gone
        while not done.wait(_SECONDS_BETWEEN_LOOKS):
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                notice("the cluster has no worker left; waiting for one. After Ctrl-C, --resume does the rest.")
            had_workers = has_workers


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs tracebacks of what it also raises, through loggers that each have a level of their own."""
    before = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(before)
