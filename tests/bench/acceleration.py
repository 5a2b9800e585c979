"""Times every method that accelerate() covers beside Sage's own, on small and medium matrices of many kinds.

The promise is that a call takes at most 1.1 times as long as Sage's, plus 2 microseconds. Run by itself, this file
prints each case, with the time of the plugin when it is forced too: that is the data for _takeover/gains.py.
Words on the command line keep only the cases whose description contains them all.
"""

import gc
import math
import sys
import time
from copy import copy

import measure  # isort: skip (it configures BLAS)
from prompt import GF, ZZ, matrix, random_matrix, random_vector, set_random_seed
from support import monic

import sage_krylov

SIZES = (1, 2, 3, 5, 8, 12, 20, 32, 50, 100, 300)
FIELDS = {"2": 2, "7": 7, "65521": 65521, "8388593": 8388593, "2^61 - 1": 2**61 - 1, "2^127 - 1": 2**127 - 1}
FIELDS |= {"3^2": 9, "2^8": 2**8, "3^20": 3**20}
# A call is stopped after this many seconds. If both versions are, their times cannot be compared.
LONGEST = 0.5


def band(K, n):
    """A tridiagonal matrix, as the product of two bidiagonal ones so that it is invertible over GF(2) too."""
    lower, upper = (
        matrix(K, n, n, {(i + 1, i): K.random_element() or 1 for i in range(n - 1)}, sparse=True) + 1 for _ in range(2)
    )
    return lower * upper.T


def permutation(K, n):
    return matrix(K, n, n, {(i, (i + 1) % n): 1 for i in range(n)}, sparse=True)


SHAPES = {
    "dense random": random_matrix,
    "dense permutation": lambda K, n: permutation(K, n).dense_matrix(),
    "sparse random": lambda K, n: random_matrix(K, n).sparse_matrix(),
    "sparse band": band,
    "sparse permutation": permutation,
}


def invertible(make, K, n):
    """A matrix on which no method ends in an error."""
    while not measure.is_invertible(A := make(K, n)):
        pass
    return A


def jobs(A):
    """Each job by its name, as a function of a copy of A."""
    K, n = A.base_ring(), A.nrows()
    x = K["x"].gen()
    v, B, E = random_vector(K, n), A.T, random_matrix(K, 2, n)
    v[0] = 1
    exponents = {"-1": -1, "2": 2, "3": 3, "16": 16, "1000": 1000, "(2^64)": 2**64, "(3^160)": 3**160}
    table = {f"A^{name}": lambda M, k=ZZ(k): M**k for name, k in exponents.items()}  # noqa: B008
    polynomials = {f"degree {d}": monic(K["x"], d) for d in (2, 5, 50)} | {"x^1000 + 1": x**1000 + 1}
    table |= {f"f(A), {name}": lambda M, f=f: f(M) for name, f in polynomials.items()}
    for name in ("charpoly", "minpoly", "rational_form", "multiplicative_order", "is_diagonalizable"):
        table[name] = lambda M, name=name: getattr(M, name)()
    table["is_similar"] = lambda M: M.is_similar(copy(B))
    table["cyclic_subspace"] = lambda M: M.cyclic_subspace(v)
    table["maxspin"] = lambda M: M.maxspin(copy(v))
    for name in ("krylov_matrix", "krylov_basis", "krylov_kernel_basis"):
        if hasattr(E, name):
            table[name] = lambda M, name=name: getattr(copy(E), name)(M)
    # These two end in an error for some matrices.
    if n < K.characteristic() and hasattr(A, "jordan_decomposition"):
        table["jordan_decomposition"] = lambda M: M.jordan_decomposition()
    if n == 1 or ((K.order() - 1) % n == 0 and A == permutation(K, n)):
        table["jordan_form"] = lambda M: M.jordan_form(transformation=True)
    if type(A).__name__ in ("Matrix_generic_dense", "Matrix_gf2e_dense"):
        table |= {"A*B": lambda M: M * B, "A*v": lambda M: M * v, "~A": lambda M: ~M}
        table |= {name: lambda M, name=name: getattr(M, name)() for name in ("det", "echelon_form")}
    return table


def once(job, A, calls=1, **setting):
    """The mean time of that many calls in a row."""
    copies = [copy(A) for _ in range(calls)]
    with sage_krylov.accelerate(**setting):
        # Switching runs other code, after which a short call finds the processor's caches cold.
        if calls > 1:
            job(copy(A))
        # A full collection of garbage can take longer than the call, and would fall on one side by chance.
        gc.disable()
        start = time.perf_counter()
        for M in copies:
            job(M)
        seconds = time.perf_counter() - start
        gc.enable()
        return seconds / calls


def trial(job, A, rival, **setting):
    """The time of one call, or infinity if it is stopped because it has clearly lost to a rival's time.

    The call runs in a process that can be killed. An alarm would not do: some of Sage's methods ignore it for minutes,
    and one that arrives while cypari2 frees a number corrupts the stack of PARI.
    """
    return measure.in_child(lambda: once(job, A, **setting), min(LONGEST, 0.1 + 2 * rival))


def excess(ours, sages):
    """The time with acceleration, less 2 microseconds, over Sage's. The promise is 1.1 at most."""
    return (ours - 2e-6) / sages


def alternate(job, A, least_rounds, least_time):
    """Pairs of times with and without acceleration, each taken one right after the other."""
    pairs, calls, start = [], 1, time.perf_counter()
    while len(pairs) < least_rounds or time.perf_counter() - start < least_time:
        pairs.append((once(job, A, calls, on=True), once(job, A, calls, on=False)))
        calls = max(1, min(20, int(5e-4 / pairs[-1][0])))
    return pairs


def compare(job, A):
    """The times with and without acceleration."""
    ours = sages = math.inf
    # The smallest sizes cannot stall, and running them in this process loads the modules that Sage imports lazily.
    if A.nrows() > 2:
        ours = trial(job, A, math.inf, on=True)
        sages = trial(job, A, ours, on=False)
        if math.isinf(ours) and math.isfinite(sages):
            # The two may lie just on either side of the limit.
            ours = measure.in_child(lambda: once(job, A, on=True), 10 * LONGEST)
        if math.isinf(ours + sages):
            return ours, sages
    first = alternate(job, A, 1 if 0.01 < ours < math.inf else 2, 0.005)
    ours, sages = map(min, zip((ours, sages), *first, strict=True))
    if excess(ours, sages) <= 1.05:
        return ours, sages
    # A case that comes close to the limit is measured anew. The median pair is not misled by a machine whose speed
    # changes from one moment to the next.
    pairs = sorted(alternate(job, A, 15, 0.2), key=lambda pair: excess(*pair))
    return pairs[len(pairs) // 2]


def sweep(words=()):
    """Yield the name of the job, the description of the case, the job, the matrix and the two times."""
    set_random_seed(0)
    for field, p in FIELDS.items():
        for shape, make in SHAPES.items():
            out_of_reach = set()
            for n in SIZES:
                A = invertible(make, GF(p), n)
                for name, job in jobs(A).items():
                    case = f"{name}; {shape}; q = {field}; n = {n};"
                    if name not in out_of_reach and all(word in case for word in words):
                        ours, sages = compare(job, A)
                        if math.isinf(min(ours, sages)):
                            out_of_reach.add(name)
                        else:
                            yield name, case, job, A, ours, sages


if __name__ == "__main__":
    for _, case, job, A, ours, sages in sweep(sys.argv[1:]):
        forced = trial(job, A, ours, force=True)
        if forced < 0.01:
            forced = min(once(job, A, force=True) for _ in range(4))
        times = " ".join(f"{1e6 * seconds:10.1f}" for seconds in (sages, ours, forced))
        print(f"{case:70}{times}{'  LOSES' if excess(ours, sages) > 1.1 else ''}", flush=True)
