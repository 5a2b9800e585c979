"""The three main jobs on a random matrix, verified, and timed beside one of Sage's products."""

import sys
import time

import sage_krylov  # isort: skip (it starts Sage)
from sage.matrix.special import random_matrix
from sage.rings.finite_rings.finite_field_constructor import GF


def timed(name, call):
    start = time.perf_counter()
    result = call()
    print(f"{name:45}{time.perf_counter() - start:7.3f} s", flush=True)
    return result


def main(n):
    K, k = GF(65521), 2**256 - 189
    A, U, V = random_matrix(K, n), random_matrix(K, n, 4), random_matrix(K, n, 4)
    about = sage_krylov.info()
    print(f"n = {n} over {K}; Sage {about['sage']}, kernel {about['kernel']}, {about['threads']} threads")
    timed("Sage's own A * A", lambda: A * A)
    basis, d = timed("maximal Krylov basis of 4 vectors", lambda: A.maximal_krylov_basis(U, indices=True))
    F, P = timed("Frobenius form with transformation", lambda: A.frobenius_form(transformation=True))
    B = timed("A^k for a k of 256 bits", lambda: A.fast_power(k))

    first = basis[:, : d[0]]
    assert first[:, 0] == U[:, 0] and A * first[:, :-1] == first[:, 1:]
    assert basis.rank() == sum(d) == basis.augment(A * basis).augment(U).rank()
    assert A * P == P * F and P.rank() == n
    # The last block of F has the minimal polynomial, so Horner's rule on x^k modulo it gives A^k V.
    start = F.subdivisions()[0][-1] if F.subdivisions()[0] else 0
    minimal = K["x"]([*(-F.column(n - 1)[start:]), 1])
    image = 0 * V
    for coefficient in reversed(pow(minimal.parent().gen(), k, minimal).list()):
        image = A * image + coefficient * V
    assert B * V == image
    print("Sage's own arithmetic confirms all three.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
