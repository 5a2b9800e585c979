"""The parts of the benchmark for the Jordan forms, for factoring, and for the arithmetic of accelerate()."""

from copy import copy

import measure  # isort: skip (it configures BLAS)
from measure import N, P, best, multiply, peer
from prompt import GF, random_matrix, random_vector
from structures import structures

import sage_krylov
from sage_krylov._conversion import fields, polynomials


def forms():
    yield "Matrix", "Frobenius form", "Generalised Jordan form", "jordan_chevalley"
    for name, A, chain in [("random", random_matrix(GF(P), N), True), *structures(P, N)]:
        if chain is None:
            continue
        seconds, (J, T) = best(lambda A=A: copy(A).generalized_jordan_form(transformation=True), runs=3)
        V = random_matrix(GF(P), N, 20)
        assert multiply(A, multiply(T, V)) == multiply(T, multiply(J, V)) and measure.is_invertible(T)
        yield name, measure.frobenius_time(A), seconds, best(lambda A=A: copy(A).jordan_chevalley(), runs=3)[0]


def factoring():
    yield "q", "sage_krylov", "Sage"
    for name, q in {"2": 2, "3": 3, "65521": P, "2^61 - 1": 2**61 - 1, "2^8": 2**8, "3^2": 9}.items():
        field = fields.finite_field(GF(q))
        f = field.ring["x"]([*random_vector(field.ring, N), 1])
        row = polynomials.read_polynomial(field, f)
        seconds = best(lambda field=field, row=row: measure.core.primary_parts(field.native, [row]))[0]
        yield name, seconds, peer(lambda g: g.factor(), f)


def time_on_copies(job, A):
    copies = [copy(A) for _ in range(5)]
    return best(lambda: job(copies.pop()))[0]


def arithmetic():
    yield "Job", "Accelerated", "Sage", "Ratio"
    A = measure.random_square(2**61 - 1, 400)
    v, singular = A.row(0), A[:-20].stack(A[:20])
    jobs = {
        "A*B": (A, lambda M: M * A),
        "A*v": (A, lambda M: M * v),
        "~A": (A, lambda M: ~M),
        "det": (A, lambda M: M.det()),
        "rank": (A, lambda M: M.rank()),
        "echelon_form": (A, lambda M: M.echelon_form()),
        "solve_right": (A, lambda M: M.solve_right(v)),
        "right_kernel, of dimension 20": (singular, lambda M: M.right_kernel()),
    }
    for name, (M, job) in jobs.items():
        with sage_krylov.accelerate():
            ours = time_on_copies(job, M)
        sages = time_on_copies(job, M)
        yield name, ours, sages, sages / ours
