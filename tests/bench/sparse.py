"""The part of the benchmark for sparse matrices."""

import numpy
import scipy.sparse
from measure import P, best, best_in_turns, peak_memory, program, with_threads
from prompt import GF, random_vector

import sage_krylov

WEIGHT = 10


def scattered(p, rows, cols, weight=WEIGHT):
    """Each row has one entry beside the diagonal, and the others at random places. A huge p gets small values."""
    random = numpy.random.default_rng(0)
    places = random.integers(0, cols, (rows, weight))
    places[:, 0] = (numpy.arange(rows) + 1) % cols
    values = random.integers(1, p if p < 2**63 else 100, rows * weight)
    return scipy.sparse.csr_array((values, places.ravel(), weight * numpy.arange(rows + 1)), (rows, cols))


def _charpoly(p, n):
    M = scattered(p, n, n)
    return M, lambda S: S.charpoly(), lambda S, f: f.degree() == n and f[n - 1] == -int(M.diagonal().sum())


def _solve(p, n):
    b = random_vector(GF(p), n)
    return scattered(p, n, n), lambda S: S.solve_right(b), lambda S, x: S * x == b


def _kernel(p, n):
    return scattered(p, n + 64, n), lambda S: S.left_kernel_matrix(64), lambda S, N: N.rank() == 64 and N * S == 0


def _plain_products(M):
    """The seconds that SciPy would take for twice as many products with a vector of doubles as there are rows."""
    X, x = M.astype(float), numpy.ones(M.shape[1])
    return best(lambda: [(X @ x)[0] for _ in range(20)])[0] / 10 * M.shape[0]


# Each row: its name, the prime and its name, the size, the job, and the number of turns. A job of one turn is long, and
# runs only on one thread.
ROWS = [
    ("Characteristic polynomial", P, "65521", 30000, _charpoly, 5),
    ("Solution", 2**31 - 1, "2^31 - 1", 30000, _solve, 3),
    ("Solution", 2**61 - 1, "2^61 - 1", 30000, _solve, 2),
    ("Solution", 2**255 - 19, "2^255 - 19", 10000, _solve, 2),
    ("64 vectors of the kernel", 2, "2", 10**5, _kernel, 5),
    ("Solution", 2**31 - 1, "2^31 - 1", 10**5, _solve, 1),
    ("64 vectors of the kernel", 2, "2", 10**6, _kernel, 1),
]


def _row(p, n, job, turns):
    M, call, holds = job(p, n)

    def seconds():
        elapsed, result = best(lambda: call(sage_krylov.SparseMatrix(M, GF(p))), runs=1)
        assert holds(sage_krylov.SparseMatrix(M, GF(p)), result)
        return elapsed

    first, peak = peak_memory(seconds)
    timers = {"one": seconds, "two": lambda: with_threads(2, seconds)} if turns > 1 else {}
    times = {"one": first} | best_in_turns(timers | {"SciPy": lambda: _plain_products(M)}, turns)
    linbox = program("sparse_peer", p, n, WEIGHT, package="linbox", limit=600) if 2 < p < 2**63 and turns > 1 else None
    return times["one"], times["one"] / times["two"] if timers else None, peak / n / 1000, times["SciPy"], linbox


def sparse():
    yield "Job", "p", "n", "Seconds", "Speed-up with two threads", "KB for each row", "SciPy", "LinBox"
    for name, p, prime, n, job, turns in ROWS:
        yield name, prime, n, *_row(p, n, job, turns)
