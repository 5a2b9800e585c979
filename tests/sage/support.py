"""Inputs and slow references that the tests share."""

import os
import subprocess
import sys
import textwrap
from contextlib import contextmanager
from pathlib import Path

from prompt import GF, block_diagonal_matrix, companion_matrix, matrix, randint, random_matrix

PRIMES = [2, 3, 251, 257, 65521, 8388617, 2**31 - 1, 2**61 - 1, 2**64 - 59, 2**64 + 13, 2**255 - 19]


def monic(R, degree):
    return R([R.base_ring().random_element() for _ in range(degree)] + [1])


def random_poly_matrix(R, rows, cols, degree):
    return matrix(R, rows, cols, lambda i, j: R([R.base_ring().random_element() for _ in range(degree + 1)]))


def random_invariants(K, n):
    """Monic polynomials of total degree n > 0, each dividing the next."""
    R = K["x"]
    favourites = [R.gen(), R.gen() - 1, monic(R, 2)]
    chain, f = [], R.gen() - randint(0, 1)
    while f.degree() <= n:
        chain.append(f)
        n -= f.degree()
        f *= favourites[randint(0, 2)] ** randint(0, 1)
    return chain[:-1] + [chain[-1] * monic(R, n)]


def with_invariants(chain):
    F = block_diagonal_matrix([companion_matrix(f) for f in chain], subdivide=False).dense_matrix()
    while (P := random_matrix(F.base_ring(), F.nrows())).rank() < F.nrows():
        pass
    return P * F * ~P


def structured(p, n):
    return with_invariants(random_invariants(GF(p), n))


def slow_iterates(A, U, counts):
    columns = [A**t * u for u, count in zip(U.columns(), counts, strict=True) for t in range(count)]
    return matrix(A.base_ring(), len(columns), A.nrows(), columns).T


def slow_indices(A, U):
    n = A.nrows()
    pivots = slow_iterates(A, U, [n] * U.ncols()).pivots()
    return tuple(sum(k // n == j for k in pivots) for j in range(U.ncols()))


def described(value):
    """A value with its type, its parent, its mutability and its subdivisions, and the same for the items of a list."""
    if isinstance(value, (list, tuple)):
        return type(value), [described(item) for item in value]
    names = ("parent", "is_mutable", "subdivisions", "basis_matrix")
    return value, type(value), [getattr(value, name)() for name in names if hasattr(value, name)]


def outcome(call):
    """All that a caller can see of the result, or the error."""
    try:
        return described(call())
    except Exception as error:
        return type(error), str(error)


@contextmanager
def answered():
    """Yield a set, which after the block holds the names of the replacements that have given an answer in it."""
    from sage_krylov._takeover import switch

    before, names = switch.answers.copy(), set()
    yield names
    names.update(switch.answers - before)


def run_script(source, **environment):
    """Run Python in a process of its own, where a crash or a hang is a mere failure, and return what it prints."""
    path = os.pathsep.join([str(Path(__file__).parent), os.environ.get("PYTHONPATH", "")])
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(source)],
        env={**os.environ, "PYTHONPATH": path, **environment},
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout + result.stderr
