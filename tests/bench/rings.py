"""The part of the benchmark for matrices over ZZ, QQ and Zmod(n)."""

from copy import copy

import flint
from measure import best, best_in_turns, peak_memory, peer, with_threads
from prompt import QQ, ZZ, Zmod, matrix, random_matrix, random_vector

import sage_krylov

EXPONENT = 2**64 - 59


def _integers(n):
    return random_matrix(ZZ, n, x=-128, y=128)


def _cube(dimension):
    return matrix(ZZ, 2**dimension, 2**dimension, lambda i, j: ZZ(i ^ j).popcount() == 1)


def _in_flint(A):
    rows = [[int(x) for x in row] for row in A.rows()]
    return flint.nmod_mat(rows, int(A.base_ring().order())) if A.base_ring().is_finite() else flint.fmpz_mat(rows)


def _charpoly(A):
    M = _in_flint(A)
    return A, lambda B: B.charpoly(), lambda f: f(3) == (3 - A).det(), lambda _: M.charpoly(), lambda B: B.charpoly()


def _form(A):
    def holds(pair):
        v = random_vector(ZZ, A.nrows())
        return A * (pair[1] * v) == pair[1] * (pair[0] * v) != 0

    # The method of Sage is PARI's, which has the transformation.
    return (
        A.change_ring(QQ),
        lambda B: B.frobenius_form(transformation=True),
        holds,
        None,
        lambda _: A.frobenius_form(2),
    )


def _power(A, k):
    M, v = _in_flint(A) if A.base_ring().order() != 2**64 else None, random_vector(A.base_ring(), A.nrows())
    flints = None if M is None else lambda _: M**k
    return A, lambda B: B.fast_power(k), lambda B: A * (B * v) == A.apply_power(k + 1, v), flints, lambda B: B**k


ROWS = [
    ("Characteristic polynomial", "ZZ", lambda: _charpoly(_integers(200))),
    ("Characteristic polynomial", "ZZ", lambda: _charpoly(_integers(500))),
    ("The same for the graph of a cube", "ZZ", lambda: _charpoly(_cube(9))),
    ("Frobenius form with its transformation", "QQ", lambda: _form(_integers(12))),
    ("Frobenius form with its transformation", "QQ", lambda: _form(_integers(200))),
    ("A^1000", "ZZ", lambda: _power(_integers(100), 1000)),
    ("A^k for a k of 64 bits", "Zmod(10^9)", lambda: _power(random_matrix(Zmod(10**9), 500), EXPONENT)),
    ("A^k for a k of 64 bits", "Zmod(2^32)", lambda: _power(random_matrix(Zmod(2**32), 500), EXPONENT)),
    ("A^k for a k of 64 bits", "Zmod(2^64)", lambda: _power(random_matrix(Zmod(2**64), 500), EXPONENT)),
    ("A^k for a k of 64 bits", "Zmod(20092010)", lambda: _power(random_matrix(Zmod(20092010), 2000), EXPONENT)),
]


def _row(A, call, holds, flints, sages):
    def timed(runs):
        with sage_krylov.accelerate():
            return best(lambda: call(copy(A)), runs)

    _, peak = peak_memory(lambda: timed(1)[0])
    assert holds(timed(1)[1])
    times = best_in_turns({"one": lambda: timed(5)[0], "two": lambda: with_threads(2, lambda: timed(5)[0])}, 3)
    return times["one"], times["one"] / times["two"], peak / 1e6, flints and peer(flints, A), peer(sages, A)


def rings():
    yield "Job", "Ring", "n", "Seconds", "Speed-up with two threads", "MB", "FLINT", "Sage"
    with sage_krylov.accelerate():
        _integers(40).charpoly()  # what this imports must not count as the memory of a job
    for name, ring, make in ROWS:
        job = make()
        yield name, ring, job[0].nrows(), *_row(*job)
