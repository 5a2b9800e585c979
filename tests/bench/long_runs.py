"""The part of the benchmark for checkpoints and workers."""

import math
import multiprocessing
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from copy import copy

import measure  # isort: skip (it sets the path)
from long_jobs import replaced
from measure import best, number, peak_memory, with_threads
from prompt import GF, ZZ, random_matrix, random_vector
from sage.misc.verbose import set_verbose

import sage_krylov
from sage_krylov._bindings import progress
from sage_krylov._long_runs.folder import Folder
from sparse import scattered

PRIME, WEIGHT = 2**61 - 1, 30


def _matrix(p, n, weight, **options):
    return sage_krylov.SparseMatrix(scattered(p, n, n, weight), GF(p), **options)


def _solve(p, n, weight):
    S, b = _matrix(p, n, weight), random_vector(GF(p), n)
    return lambda: S.solve_right(b)


def _charpoly(n):
    A = random_matrix(ZZ, n, x=-128, y=128)

    def job():
        with sage_krylov.accelerate():
            return copy(A).charpoly()

    return job


def _on_workers(job, workers, threads=1):
    """The workers are forked with one thread each, before this process gets its own number."""
    with ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("fork")) as pool:
        pool.submit(int).result()
        with sage_krylov.long_run(executor=pool):
            return with_threads(threads, lambda: best(job, runs=1))


def _with_checkpoints(job):
    """The seconds of the job, its result, and the seconds of its longest save."""
    starts, saves = [], []

    def is_due(original, folder):
        starts.append(time.perf_counter())
        return original(folder)

    def write(original, folder):
        original(folder)
        saves.append(time.perf_counter() - starts[-1])

    with tempfile.TemporaryDirectory() as folder, replaced(Folder, "is_due", is_due), replaced(Folder, "write", write):
        with sage_krylov.long_run(checkpoint=folder, every=20):
            return *best(job, runs=1), max(saves, default=None)


def workers():
    yield "Job", "No worker", "Longest save", "One worker", "Two workers", "Speed-up", "Two workers, two threads here"
    for name, job in {
        "Solution, p = 2^61 - 1, n = 35000, 30 entries in a row": _solve(PRIME, 35000, WEIGHT),
        "Solution, p = 2^31 - 1, n = 80000, 10 entries in a row": _solve(2**31 - 1, 80000, 10),
        "Characteristic polynomial over ZZ, n = 1100": _charpoly(1100),
    }.items():
        alone, expected, save = _with_checkpoints(job)
        (one, two, threaded), results = zip(*(_on_workers(job, *how) for how in [(1,), (2,), (2, 2)]), strict=True)
        assert all(result == expected for result in results)
        yield name, alone, save, one, two, one / two, threaded


def _step_seconds(S, vectors):
    U = measure.random_block(PRIME, S.nrows(), vectors)
    return (best(lambda: S.apply_power(100, U), 2, 60)[0] - best(lambda: S.apply_power(20, U), 2, 60)[0]) / 80


def _generator_seconds(n, width):
    """A system with this many right sides gets a block of that width."""
    seconds = Counter()
    S, B = _matrix(PRIME, n, WEIGHT, algorithm="wiedemann"), measure.random_block(PRIME, n, width - 4)
    with replaced(progress, "_report_phase", lambda _, phase, depth, time: seconds.update({phase: time})):
        set_verbose(1)
        S.solve_right(B)
        set_verbose(0)
    return seconds["generator"]


def cluster_estimate():
    """For 64 workers with two vectors each. The steps are timed at n = 10^6, and the generator at a smaller size."""
    width, small = 128, 20000
    generator, memory = peak_memory(lambda: _generator_seconds(small, width))
    S = _matrix(PRIME, 10**6, WEIGHT, algorithm="wiedemann")
    shared, single = (_step_seconds(S, vectors) / 10**6 for vectors in (2, 1))
    yield "n", "Terms, on the workers", "Generator", "Last stage", "Hours in all", "GB for the generator"
    for power in (6, 7):
        n = 10**power
        growth = n / small * math.log(n / width) / math.log(small / width)
        hours = [part / 3600 for part in (2 * n / width * n * shared, generator * growth, n / width * n * single)]
        yield (
            f"10^{power}",
            *(f"{part:.2g}" if part < 99 else number(part) for part in (*hours, sum(hours))),
            memory * n / small / 1e9,
        )
