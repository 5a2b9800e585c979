r"""
Checkpoints and several machines, for computations that take hours.
"""

from __future__ import annotations

import os
import threading
from contextlib import AbstractContextManager
from contextvars import Token
from pathlib import Path
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief, kind
from sage_krylov._long_runs.dispatcher import Dispatcher
from sage_krylov._long_runs.folder import Folder, require_writable


def _this_thread() -> tuple[int, int]:
    return os.getpid(), threading.get_ident()


class _Block:
    """One ``with`` block, as the calls of the library find it in ``core.long_run``."""

    def __init__(self, folder: Folder | None, dispatcher: Dispatcher | None) -> None:
        self.folder, self._dispatcher = folder, dispatcher
        self._owner = _this_thread()
        self.token: Token[Any] = core.long_run.set(self)

    def parts(self) -> tuple[Folder | None, Dispatcher | None]:
        """A forked process or a new thread may inherit the block, but must not use its files or its tasks."""
        return (self.folder, self._dispatcher) if self._owner == _this_thread() else (None, None)


class _LongRun(AbstractContextManager[None]):
    def __init__(self, path: Path | None, interval: float, executor: Any) -> None:
        self._path, self._interval, self._executor = path, interval, executor

    def __enter__(self) -> None:
        folder = None if self._path is None else Folder(self._path, self._interval)
        _Block(folder, None if self._executor is None else Dispatcher(self._executor))

    def __exit__(self, _: object, error: BaseException | None, traceback: object) -> None:
        block = core.long_run.get()
        core.long_run.reset(block.token)
        if (folder := block.parts()[0]) is not None:
            folder.close(is_interrupted=error is not None and not isinstance(error, Exception))

    def __repr__(self) -> str:
        return "sage_krylov.long_run, which takes effect only in a `with` block"


def _path(checkpoint: Any) -> Path:
    if not isinstance(checkpoint, (str, bytes, os.PathLike)):
        raise TypeError(f"checkpoint must be the path of a folder, not {kind(checkpoint)}")
    if not (text := os.fsdecode(checkpoint)) or "\0" in text:
        raise ValueError(f"checkpoint must be the path of a folder, not {brief(text)}")
    path = Path(os.path.expanduser(text)).absolute()
    require_writable(path)
    return path


def _seconds(every: Any) -> float:
    try:
        seconds = None if isinstance(every, (str, bytes)) else float(every)
    except (TypeError, ValueError):
        seconds = None
    if seconds is None:
        raise TypeError(f"every must be a number of seconds, not {kind(every)}")
    if not seconds >= 0:
        raise ValueError(f"every must be a number of seconds that is not negative, not {brief(every)}")
    return seconds


def _executor(executor: Any) -> Any:
    if isinstance(executor, type):
        raise TypeError(f"executor must be an object such as {executor.__name__}(), not the class itself")
    # Dask's client has a method `submit` too, but its futures are of another kind.
    if hasattr(executor, "get_executor"):
        return executor.get_executor()
    if not callable(getattr(executor, "submit", None)):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {kind(executor)}")
    return executor


def long_run(*, checkpoint: Any = None, every: Any = 60, executor: Any = None) -> AbstractContextManager[None]:
    r"""
    Let the computations in a ``with`` block save their state, or share their work among other processes.

    This governs the methods for sparse matrices, and those over ``ZZ`` and ``QQ`` that work modulo many primes. It also
    reaches them through :func:`accelerate`. A result that is unique stays the same. The block holds for its own thread,
    and a block inside another one takes its place. The manual's page on long runs has the commands for Dask and MPI.

    INPUT:

    - ``checkpoint`` -- a folder, or ``None`` (default); the state is saved there, also on Ctrl-C, and the same call on
      the same input resumes from it. The folder is made if need be. When the block has finished, it removes its files.

    - ``every`` -- a number (default: 60); the seconds between two saves

    - ``executor`` -- a ``concurrent.futures.Executor``, or ``None`` (default); it gets groups of vectors and groups of
      primes as tasks, unless the job is short. Its workers need the same version of the plugin.

    EXAMPLES::

        sage: import os, sage_krylov, tempfile
        sage: from concurrent.futures import ThreadPoolExecutor
        sage: A, folder = random_matrix(ZZ, 100), tempfile.mkdtemp()
        sage: with ThreadPoolExecutor(2) as pool, sage_krylov.long_run(checkpoint=folder, executor=pool):
        ....:     invariants = A.similarity_invariants()
        sage: prod(invariants) == A.charpoly()
        True
        sage: os.listdir(folder)
        []
        sage: os.rmdir(folder)
    """
    interval, executor = _seconds(every), None if executor is None else _executor(executor)
    return _LongRun(None if checkpoint is None else _path(checkpoint), interval, executor)
