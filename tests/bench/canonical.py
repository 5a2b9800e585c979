"""The parts of the benchmark for the Jordan forms and for factoring."""

from copy import copy

import measure  # isort: skip (it configures BLAS)
from measure import N, P, best, multiply, peer
from prompt import GF, random_matrix, random_vector
from structures import structures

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
