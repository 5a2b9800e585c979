"""Hands the library's tasks to an executor, and runs those again that fail."""

from __future__ import annotations

import os
import time
from concurrent import futures
from dataclasses import dataclass
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._long_runs import files, worker

SHORT_SECONDS = 0.5  # shorter work stays in this process
TRIES = 4
_FIRST_PAUSE = 0.05  # the least seconds between the first two tries; each later pause is four times as long
_WAIT = 0.04  # the seconds for which the library leaves its checkpoints and its progress line alone


@dataclass
class _Task:
    number: int
    request: bytes
    ticket: bytes = b""
    has_setup: bool = False
    start: float = 0
    failures: int = 0


def count_workers(executor: Any) -> int:
    """Executors have no common way to say this."""
    for name in ("num_workers", "_max_workers"):
        if count := getattr(executor, name, None):
            return max(1, int(count))
    if hasattr(client := getattr(executor, "_client", None), "nthreads"):
        return max(1, sum(client.nthreads().values()))  # type: ignore[union-attr]
    return os.cpu_count() or 1


class Dispatcher:
    """The ``Executor`` of ``long_run/long_run.hpp``."""

    def __init__(self, executor: futures.Executor) -> None:
        self._executor = executor
        self._running: dict[futures.Future[Any], _Task] = {}
        self._latest = _Task(0, b"")
        self._name, self._setup = "", b""
        self._deliveries = 0  # the next tasks that bring the setup along unasked
        self._workers = self._sharing_workers = 1

    def workers_for(self, seconds: float) -> int:
        if seconds < SHORT_SECONDS:
            return 0
        self._workers = count_workers(self._executor)
        return self._workers

    def begin(self, setup: bytes) -> None:
        if (name := files.name_for(setup)) != self._name:
            worker.forget(self._name)
            self._name, self._setup, self._deliveries = name, setup, self._workers
        # The workers of the standard library all run on this machine, and would each take all of its cores.
        is_local = isinstance(self._executor, (futures.ProcessPoolExecutor, futures.ThreadPoolExecutor))
        self._sharing_workers = self._workers if is_local else 1

    def submit(self, number: int, request: bytes) -> None:
        self._deliveries -= 1
        self._start(_Task(number, request), self._deliveries >= 0)

    def _start(self, task: _Task, with_setup: bool) -> None:
        task.ticket, task.has_setup, task.start = os.urandom(16), with_setup, time.monotonic()
        setup = self._setup if with_setup else None
        try:
            future = self._executor.submit(
                worker.run_task, task.ticket, core.version, self._name, setup, task.request, self._sharing_workers
            )
        except Exception as error:
            return self._retry(task, error)
        self._running[future] = task

    def _retry(self, task: _Task, error: BaseException) -> None:
        task.failures += 1
        if task.failures == TRIES:
            # A worker's KeyboardInterrupt or SystemExit must not pass for one of this process.
            raise error if isinstance(error, Exception) else RuntimeError(f"a task has ended with {error!r}")
        time.sleep(max(0, task.start + _FIRST_PAUSE * 4 ** (task.failures - 1) - time.monotonic()))
        self._start(task, True)

    def refuse(self) -> None:
        self._retry(self._latest, RuntimeError(f"a task has failed {TRIES} times, and its last result was wrong"))

    def wait(self) -> tuple[int, bytes] | None:
        # The function `wait` overlooks a future that has been cancelled behind the executor's back.
        future = next((future for future in self._running if future.done()), None)
        if future is None:
            futures.wait(self._running, _WAIT, futures.FIRST_COMPLETED)
            return None
        task = self._latest = self._running.pop(future)
        error = futures.CancelledError("a task has been cancelled") if future.cancelled() else future.exception()
        if error is not None:
            self._retry(task, error)
            return None
        match future.result():
            case None if not task.has_setup:
                self._start(task, True)
            case (int(checksum), bytes(reply)) if checksum == worker.checksum(task.ticket, task.request, reply):
                return task.number, reply
            case _:
                self.refuse()
        return None

    def cancel(self) -> None:
        """A call of the library has ended. It leaves tasks behind only if it has failed."""
        if self._name:
            while self._running:
                self._running.popitem()[0].cancel()
            worker.forget(self._name)
            self._name, self._setup, self._latest = "", b"", _Task(0, b"")
