"""Jobs that are long enough for checkpoints and for tasks, and the tools to watch them."""

import os
import signal
import struct
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import cache

import numpy
import scipy.sparse
from prompt import GF, ZZ, matrix, vector

import sage_krylov
from sage_krylov._long_runs.folder import Folder


@cache
def scattered(q, rows, cols, weight):
    random = numpy.random.default_rng(rows)
    places = random.integers(0, cols, (rows, weight))
    places[:, 0] = (numpy.arange(rows) + 1) % cols
    values = random.integers(1, min(GF(q, "a").characteristic(), 2**62), rows * weight)
    M = scipy.sparse.csr_array((values, places.ravel(), weight * numpy.arange(rows + 1)), (rows, cols))
    return sage_krylov.SparseMatrix(M, GF(q, "a"), algorithm="wiedemann")


def integers(n):
    return matrix(ZZ, n, n, numpy.random.default_rng(n).integers(-999, 999, n * n).tolist())


def solve(n=4000):
    """Returns whether the solution is the one from which the system was made."""
    S = scattered(2**61 - 1, n, n, 50)
    x = vector(S.base_ring(), range(n))
    return S.solve_right(S * x) == x


def determinant(n=4000):
    return scattered(2**61 - 1, n, n, 50).det()


def charpoly(n=380):
    with sage_krylov.accelerate():
        return integers(n).charpoly()


@cache
def expected(job):
    with sage_krylov.long_run():
        return job()


class Inline(Executor):
    """Runs each task as it is submitted. ``meddle(number, run)`` stands in for the task with that number."""

    num_workers = 2

    def __init__(self, meddle=lambda number, run: run()):
        self.meddle, self.tasks, self.setups, self.work = meddle, 0, 0, 0

    def submit(self, function, *arguments):
        self.tasks += 1
        *_, setup, request, _ = arguments
        self.setups += setup is not None
        self.work += struct.unpack_from("<q", request)[0]  # the number of steps or of primes
        future = Future()
        try:
            future.set_result(self.meddle(self.tasks, lambda: function(*arguments)))
        except Exception as error:
            future.set_exception(error)
        return future


@contextmanager
def replaced(owner, name, wrapper):
    """Let ``wrapper(original, *arguments)`` stand in for a function."""
    original = getattr(owner, name)
    setattr(owner, name, lambda *arguments: wrapper(original, *arguments))
    try:
        yield
    finally:
        setattr(owner, name, original)


def signalled_once(is_time, number=signal.SIGINT):
    """Send this process a signal at the first poll at which ``is_time()`` holds."""
    sent = []

    def is_due(original, folder):
        if not sent and is_time():
            sent.append(True)
            os.kill(os.getpid(), number)
        return original(folder)

    return replaced(Folder, "is_due", is_due)


@contextmanager
def ctrl_c_in_the_middle():
    """Press Ctrl-C once there are terms or images to save. Nothing is written before that."""
    sent = []

    def write(original, folder):
        if sent:
            original(folder)
        elif any(log for _, _, _, log, _ in folder.updates):
            sent.append(True)
            signal.raise_signal(signal.SIGINT)

    with replaced(Folder, "is_due", lambda original, folder: not sent), replaced(Folder, "write", write):
        yield


@contextmanager
def loads():
    """Yield a list, to which each checkpoint that is found adds the length of its log."""
    found = []

    def load(original, folder, name):
        if (state := original(folder, name)) is not None:
            found.append(len(state[1]))
        return state

    with replaced(Folder, "load", load):
        yield found


def has_log(folder):
    return any(path.suffix == ".log" and path.with_suffix(".checkpoint").exists() for path in folder.iterdir())
