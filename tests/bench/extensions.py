"""The parts of the benchmark that go through many fields."""

from functools import partial

import measure  # isort: skip (it configures BLAS)
from measure import N, best, frobenius_time, number, peer, product_time, program, random_square

from sage_krylov._conversion import fields, matrices

WIDE = 2**255 - 19
# The name, the characteristic, the degree and the size of the matrices.
FIELDS = [
    ("2^4", 2, 4, N),
    ("2^8", 2, 8, N),
    ("2^16", 2, 16, N),
    ("3^2", 3, 2, N),
    ("17^2", 17, 2, N),
    ("65521^2", 65521, 2, 1000),
    ("2^128", 2, 128, 500),
    ("3^40", 3, 40, 500),
    ("(2^255 - 19)^2", WIDE, 2, 500),
]
PRIMES = {"2": 2, "3": 3, "97": 97, "65521": 65521, "998244353": 998244353, "2^61 - 1": 2**61 - 1}


def in_products():
    yield "q", "n", "Product", "Frobenius form", "Ratio"
    for name, p, k, n in [(name, p, 1, N) for name, p in PRIMES.items()] + FIELDS:
        a = measure.native(random_square(p**k, n))
        calls = {"product": partial(measure.core.product, a, a), "form": partial(measure.core.Decomposition.of, a, 0)}
        times = measure.best_in_turns({key: lambda call=call: best(call, 5, 0.3)[0] for key, call in calls.items()}, 2)
        yield name, n, times["product"], times["form"], times["form"] / times["product"]


def extensions():
    yield "q", "n", "Frobenius form", "Product", "M4RIE's product", "FLINT 2's product", "Reading", "Writing"
    for name, p, k, n in FIELDS:
        A = random_square(p**k, n)
        field = fields.finite_field(A.base_ring())
        m4rie = None
        if "gf2e" in type(A).__name__:
            methods = (lambda M: M * M, lambda M: M._multiply_karatsuba(M), lambda M: M._multiply_strassen(M))
            m4rie = min(peer(method, A) for method in methods)
        flint = program("fq_product", p, k, n) if p < 2**64 else None
        reading, native = best(lambda A=A: measure.native(A))
        writing = best(lambda field=field, native=native: matrices.write_matrix(field, native))[0]
        conversions = (number(1e9 * seconds / n**2) for seconds in (reading, writing))
        yield name, n, frobenius_time(A), product_time(A), m4rie, flint, *conversions
