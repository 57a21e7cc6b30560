"""Starting and stopping the workers of `bidilayout batch`: processes on this machine, or a Dask cluster.

Much of this is about stopping cleanly. When a batch ends or is interrupted, the main process writes to a pipe. A thread
in each local worker waits for that, and then interrupts the worker's rendering. The same thread ends the worker if the
main process has died.
"""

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
from typing import Any, NamedTuple

from ..batch.row_rendering import render_tasks
from ..support.consoles import notice
from ..support.errors import Error, FileError, InvalidValueError
from ..typefaces import glyph_shapes

_SECONDS_TO_CONNECT = 15
_SECONDS_TO_STOP = 3
_SECONDS_BETWEEN_INTERRUPTS = 0.02
_SECONDS_BETWEEN_CLUSTER_CHECKS = 1
_MAX_WORKERS_ON_WINDOWS = 61  # Windows cannot wait for more processes at once.
_MIN_CLUSTER_WORKERS = 8  # A smaller cluster is given work for this many, because more workers may join.

# In a worker process, this becomes true once the main process has asked it to stop.
_is_worker_stopping = False


class WorkerPool(NamedTuple):
    executor: Executor | None  # None means that this process renders the rows itself.
    worker_count: int


_NO_POOL = WorkerPool(executor=None, worker_count=1)


@contextmanager
def ignore_repeated_interrupts() -> Iterator[None]:
    """Ignore Ctrl-C for a few seconds after the first, so that an impatient second one does not cut the cleanup short.

    Nothing changes outside the main thread, or if the program has set a handler for Ctrl-C.
    """
    ignore_until = 0.0

    def handle_interrupt(signal_number: int, frame: FrameType | None) -> None:
        nonlocal ignore_until
        if frame and frame.f_globals is vars(glyph_shapes):
            # This may be a pen, whose exceptions HarfBuzz ignores. The batch would go on with a broken glyph.
            threading.Timer(_SECONDS_BETWEEN_INTERRUPTS, _thread.interrupt_main).start()
        elif time.monotonic() > ignore_until:
            ignore_until = time.monotonic() + _SECONDS_TO_STOP
            raise KeyboardInterrupt

    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, handle_interrupt)
    try:
        yield
    finally:
        # After an interrupt, the handler stays, to protect the rest of the way out of the process.
        was_interrupted = ignore_until > 0
        if not was_interrupted:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def local_executor(worker_count: int) -> Iterator[WorkerPool]:
    """Yield a pool of processes on this machine, and stop them afterwards. It may have fewer workers than asked for."""
    if worker_count == 1:
        yield _NO_POOL
        return
    if sys.platform == "win32":
        worker_count = min(worker_count, _MAX_WORKERS_ON_WINDOWS)
    stop_receiver, stop_sender = multiprocessing.Pipe(duplex=False)
    try:
        executor = ProcessPoolExecutor(worker_count, initializer=_initialize_worker, initargs=(stop_receiver,))
    except (OSError, NotImplementedError, ImportError):  # The system has no semaphores, as on AWS Lambda.
        notice("this system cannot run a pool of processes, so there is one worker")
        yield _NO_POOL
        return
    try:
        yield WorkerPool(executor, worker_count)
    except BrokenExecutor:
        raise FileError(
            "a worker process died, perhaps for lack of memory; try fewer --workers, and finish a folder with --resume"
        ) from None
    finally:
        # No worker reads the message, so all of them see it. On Windows, the first would consume an empty one.
        stop_sender.send_bytes(b"stop")
        executor.shutdown(cancel_futures=True)
        stop_receiver.close()
        stop_sender.close()


def _initialize_worker(stop_receiver: Any) -> None:
    """Prepare a new worker process to be stopped by the main process."""
    signal.signal(signal.SIGINT, _interrupt_rendering)
    threading.Thread(target=_wait_for_stop, args=(stop_receiver,), daemon=True).start()


def _interrupt_rendering(signal_number: int, frame: FrameType | None) -> None:
    """Handle SIGINT in a worker: abandon its rows, but only if it was asked to stop, and only while it renders.

    At any other moment it may be sending a result, and a result that is half sent would hang the pool.
    """
    if not _is_worker_stopping:
        return
    while frame:
        if frame.f_code is render_tasks.__code__:
            raise KeyboardInterrupt
        frame = frame.f_back


def _wait_for_stop(stop_receiver: Any) -> None:
    """Wait until the main process says stop or dies. Interrupt this worker while that lives, and then end it."""
    global _is_worker_stopping
    main_process = multiprocessing.parent_process()
    if not main_process:
        return
    # A process's sentinel becomes ready when that process ends.
    wait([main_process.sentinel, stop_receiver])
    _is_worker_stopping = True
    while not wait([main_process.sentinel], _SECONDS_BETWEEN_INTERRUPTS):
        _thread.interrupt_main()
    os._exit(1)


@contextmanager
def cluster_executor(address: str) -> Iterator[WorkerPool]:
    """Yield the workers of the Dask scheduler at this address. A failure of the cluster becomes a FileError."""
    try:
        # It is imported by name, or PyInstaller would pack Dask into every program.
        client_class = import_module("distributed").Client
    except ImportError:
        raise InvalidValueError(
            "--scheduler needs the extra bidilayout[dask] (pip install distributed)",
            code="missing-extra",
            details={"extra": "dask"},
        ) from None
    with _logging_disabled():
        try:
            client = client_class(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise FileError(f"cannot reach the Dask scheduler at {address!r}: {error}") from None
        batch_ended = threading.Event()
        try:
            thread_count = sum(client.nthreads().values())
            if not thread_count:
                notice("the cluster has no worker yet; waiting for one")
            threading.Thread(
                target=_report_lost_workers, args=(client, thread_count > 0, batch_ended), daemon=True
            ).start()
            yield WorkerPool(client.get_executor(pure=False), max(thread_count, _MIN_CLUSTER_WORKERS))
        except (Error, BrokenPipeError):
            raise
        except Exception as error:  # The errors of rows are caught where they render, so this one is the cluster's.
            error_name = type(error).__name__
            cause = "a worker died again and again" if error_name == "KilledWorker" else "it stopped working"
            raise FileError(
                f"the Dask cluster at {address!r} failed: {cause} ({error_name}). "
                "A folder keeps its finished rows; --resume does the rest."
            ) from None
        finally:
            batch_ended.set()
            with contextlib.suppress(Exception):  # The scheduler may be gone already.
                client.close(timeout=_SECONDS_TO_STOP)


def _report_lost_workers(client: Any, had_workers: bool, batch_ended: threading.Event) -> None:
    """Tell the user whenever the cluster loses its last worker. Dask itself would wait for ever, and say nothing."""
    with contextlib.suppress(Exception):  # If the scheduler is gone, the batch itself reports that.
        while not batch_ended.wait(_SECONDS_BETWEEN_CLUSTER_CHECKS):
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                notice("the cluster has no worker left; waiting for one. After Ctrl-C, --resume does the rest.")
            had_workers = has_workers


@contextmanager
def _logging_disabled() -> Iterator[None]:
    """Switch off all logging, because Dask logs the tracebacks of errors that it also raises.

    Raising the level of one logger is not enough, since each of Dask's loggers has its level set separately.
    """
    previous_level = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(previous_level)
