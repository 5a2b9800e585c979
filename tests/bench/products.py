"""The parts of the benchmark that time the product of two matrices. No such time includes a copy to or from Sage."""

import math
import os
import subprocess
from functools import partial

import measure  # isort: skip (it configures BLAS)
import flint
import numpy
from measure import NAMES, N, best, best_in_turns, number, peer, product_time, program, random_square, with_threads
from prompt import ZZ

PRIMES = [2, 3, 97, 251, 65521, 8388593, 2**31 - 1, 2**61 - 1]


def blas_time(n):
    X = numpy.random.rand(n, n)
    return best(lambda: X @ X)[0]


def fflas_time(job, p):
    """The best time among the types of entries that suit p, each compiled for this processor and for Haswell."""
    limits = {"float": (2, 2**12), "double": (2, 2**27), "int64": (2**27, 2**32), "integer": (2**27, math.inf)}
    types = [name for name, (least, most) in limits.items() if least < p < most]
    targets = ["haswell"] if measure.ONLY_AVX2 else ["native", "haswell"]
    times = [program("peers", f"{job}-{name}", p, N, march=march) for name in types for march in targets]
    return min(times, default=None)


def flint_time(method, A):
    a = flint.nmod_mat(N, N, measure.native(A).list(), int(A.base_ring().order()))
    # FLINT's matrices cannot be copied, and they cache no results.
    return peer(lambda _: method(a), None)


def libraries():
    yield "Job", "p", "sage_krylov", "FFLAS-FFPACK", "FLINT 3", "NTL"
    for p in (2, 3, 97, 65521, 8388593, 2**31 - 1, 2**61 - 1):
        A = random_square(p, N)
        peers = fflas_time("fgemm", p), flint_time(lambda a: a * a, A), program("peers", "ntl", p, N) if p > 2 else None
        yield "Product", NAMES.get(p, p), product_time(A), *peers
    for p in (97, 65521):
        A = random_square(p, N)
        peers = fflas_time("charpoly", p), flint_time(lambda a: a.charpoly(), A), None
        yield "Characteristic polynomial", p, best(A.similarity_invariants)[0], *peers


def shape_time(job, p, sizes):
    return float(subprocess.check_output([os.environ["SHAPES"], job, *map(str, [p, *sizes])]))


def shapes():
    jobs = {
        "Square": ("product", (N, N, N)),
        "64 rows": ("prepared", (64, N, N)),
        "One row": ("prepared", (1, N, N)),
        "Update": ("update", (N // 2, 64, N // 2)),
    }
    timers = {(p, sizes): partial(shape_time, job, p, sizes) for p in PRIMES for job, sizes in jobs.values()}
    seconds = best_in_turns(timers, 3)
    yield "p", *jobs
    for p in PRIMES:
        yield NAMES.get(p, p), *(math.prod(sizes) / seconds[p, sizes] / 1e9 for _, sizes in jobs.values())


def threaded_time(count, a):
    return with_threads(count, lambda: best(lambda: measure.core.product(a, a), runs=50, patience=0.5)[0])


def threads():
    factors = {p: measure.native(random_square(p, 10000 if p == 2 else N)) for p in PRIMES}
    timers = {(p, count): partial(threaded_time, count, a) for p, a in factors.items() for count in (1, 2)}
    seconds = best_in_turns(timers, 10)
    yield "p", "n", "One thread", "Two threads", "Speed-up"
    for p, a in factors.items():
        yield NAMES.get(p, p), a.shape[0], seconds[p, 1], seconds[p, 2], seconds[p, 1] / seconds[p, 2]


def wide():
    sizes = 200, 500
    yield "Bits of p", *(f"Product, n = {n}" for n in sizes), f"Frobenius decomposition, n = {sizes[0]}"
    for bits in (64, 65, 128, 256, 512, 1024):
        p = int(ZZ(2**64).next_prime() if bits == 65 else ZZ(2**bits).previous_prime())
        matrices = [random_square(p, n) for n in sizes]
        pairs = [(product_time(A), program("peers", "ntl", p, A.nrows())) for A in matrices]
        a = measure.native(matrices[0])
        seconds = best(lambda a=a: measure.core.Decomposition.of(a, 0), runs=20)[0]
        yield bits, *(f"{number(ours)} / {number(ntl)}" for ours, ntl in pairs), seconds


def portable():
    """Nehalem is the last of OpenBLAS's x86 targets that has no wider vectors than the portable kernel."""
    yield "p", "Portable kernel", "Doubles in BLAS", "Ratio"
    for p in (97, 65521, 4194301):
        code = f"from products import *; print(product_time(random_square({p}, N)), blas_time(N))"
        ours, blas = measure.in_new_python(code, SAGE_KRYLOV_KERNEL="portable", OPENBLAS_CORETYPE="Nehalem")
        yield p, ours, blas, ours / blas
