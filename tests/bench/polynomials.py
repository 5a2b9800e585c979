"""The part of the benchmark for matrices of polynomials."""

import math
from copy import copy

from jobs import polynomial_block
from measure import NAMES, P, best, peer
from prompt import GF, random_vector
from sage.matrix.berlekamp_massey import berlekamp_massey

import sage_krylov


def _jobs(R):
    """For each job: its name, its input, the call, and a check of the result."""

    def block(rows, cols, degree):
        return polynomial_block(R, rows, cols, degree + 1)

    for m, degree in ((128, 64), (16, 1024)):
        A, B, shape = block(m, m, degree), block(m, m, degree), f"{m} x {m}, degree {degree}"
        yield f"Product, {shape}", A, lambda M, B=B: M * B, lambda M, C, B=B: C(1) == M(1) * B(1)
        yield f"Determinant, {shape}", A, lambda M: M.det(), lambda M, d: d(1) == M(1).det()
    yield (
        "Approximant basis, 32 x 16, order 1024",
        block(32, 16, 1023),
        lambda M: M.minimal_approximant_basis(1024),
        lambda M, N: (N[:1] * M).truncate(1024) == 0 and sum(N.row_degrees()) == 16 * 1024,
    )
    yield (
        "Kernel basis, 32 x 16, degree 512",
        block(32, 16, 512),
        lambda M: M.minimal_kernel_basis(),
        lambda M, N: N.nrows() == 16 and N[:1] * M == 0,
    )
    A = block(32, 32, 32)
    yield (
        "Hermite form, 32 x 32, degree 32",
        A,
        lambda M: M.hermite_form(),
        lambda M, H: H.is_hermite() and math.prod(H.diagonal()) == M.det().monic(),
    )
    yield (
        "Invariant factors, 32 x 32, degree 32",
        A,
        lambda M: M.elementary_divisors(),
        lambda M, factors: math.prod(factors) == M.det().monic(),
    )


def polynomials():
    orders = (P, 2**61 - 1, 2, 2**8)
    yield "Job", *(f"q = {NAMES[q]}" for q in orders), f"Sage, q = {P}"
    rows, sages = {}, {}
    for q in orders:
        K = GF(q, "a")
        for name, A, call, holds in _jobs(K["x"]):
            with sage_krylov.accelerate():
                seconds, result = best(lambda call=call, A=A: call(copy(A)), runs=3)
                assert holds(A, result), name
            rows.setdefault(name, []).append(seconds)
            if q == P:
                sages[name] = peer(call, A)
        name, terms = "Minimal recurrence of 20,000 terms", random_vector(K, 20000).list()
        rows.setdefault(name, []).append(best(lambda terms=terms: sage_krylov.minimal_recurrence(terms))[0])
        if q == P:
            sages[name] = peer(berlekamp_massey, terms)
    for name, times in rows.items():
        yield name, *times, sages[name]
