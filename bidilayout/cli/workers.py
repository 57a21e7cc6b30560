"""The executor of a batch: this machine's cores, or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

from ..support.errors import FileError, InvalidValueError
from ..support.notices import notice

_SECONDS_TO_CONNECT = 15


@contextmanager
def local_executor(workers: int) -> Iterator[tuple[Executor | None, int]]:
    if workers == 1:
        yield None, 1
        return
    executor = ProcessPoolExecutor(workers, initializer=_start_worker)
    try:
        yield executor, workers
    finally:
        executor.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the main process's to handle
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def cluster_executor(address: str) -> Iterator[tuple[Executor | None, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InvalidValueError("--scheduler needs the extra bidilayout[dask] (pip install distributed)") from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise FileError(f"cannot reach the Dask scheduler at {address!r}: {error}") from None
    with client:
        if not (threads := sum(client.nthreads().values())):
            notice("the cluster has no worker yet; waiting for one")
        yield client.get_executor(pure=False), max(threads, 8)  # more workers may join
