"""The function that an executor runs. Its arguments and its result are plain data, so any executor can carry them."""

from __future__ import annotations

import threading
import zlib

from sage_krylov._bindings import core
from sage_krylov._long_runs import files

# Two jobs can share an executor without driving out each other's matrix.
_MOST_KEPT = 2
_kept: dict[str, core.Worker] = {}
_lock = threading.Lock()


def checksum(ticket: bytes, request: bytes, reply: bytes) -> int:
    """Tie a reply to the request as it has arrived."""
    return zlib.crc32(reply, zlib.crc32(request, zlib.crc32(ticket)))


def forget(name: str) -> None:
    with _lock:
        _kept.pop(name, None)


def _worker_for(name: str, setup: bytes | None) -> core.Worker | None:
    with _lock:
        worker = _kept.pop(name, None)
        if worker is None and setup is not None:
            if files.name_for(setup) != name:
                raise RuntimeError("the matrix of a task was damaged on its way to the worker")
            while len(_kept) >= _MOST_KEPT:
                del _kept[next(iter(_kept))]
            worker = core.Worker(setup)
        if worker is not None:
            _kept[name] = worker
        return worker


def run_task(
    ticket: bytes, version: str, name: str, setup: bytes | None, request: bytes, sharing_workers: int
) -> tuple[int, bytes] | None:
    """Return the checksum and the reply, or ``None`` if the setup of that name has not reached this process yet.

    The ticket is new for each try, which also keeps Dask from answering with a result that it has stored.
    """
    if version != core.version:
        raise RuntimeError(f"a worker has sage_krylov {core.version}, but the job comes from the version {version}")
    if (worker := _worker_for(name, setup)) is None:
        return None
    reply = worker.answer(request, sharing_workers)
    return checksum(ticket, request, reply), reply
