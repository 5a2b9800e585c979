"""Decodes a Reed-Solomon code beyond half of its minimum distance, by the method of Guruswami and Sudan."""

from math import comb

from sage.matrix.constructor import matrix
from sage.misc.prandom import sample
from sage.rings.finite_rings.finite_field_constructor import GF

import sage_krylov


def list_decode(points, received, k, errors, multiplicity, list_size):
    """Return the polynomials of degree below k whose values at the points differ from the word in few places."""
    ring = points[0].parent()["x"]
    through = ring.lagrange_polynomial(zip(points, received, strict=True))
    # Q is a polynomial in y, and row i stands for y^i. Column j holds the coefficient of z^j in (through + z)^i.
    powers = [through**i for i in range(list_size + 1)]
    F = matrix(ring, list_size + 1, multiplicity, lambda i, j: comb(i, j) * powers[max(0, i - j)])
    conditions = [points * (multiplicity - j) for j in range(multiplicity)]
    shifts = [i * (k - 1) for i in range(list_size + 1)]
    with sage_krylov.accelerate():
        basis = F.minimal_interpolant_basis(conditions, shifts)
    degrees = basis.row_degrees(shifts)
    if min(degrees) >= multiplicity * (len(points) - errors):
        raise ValueError("that many errors need a higher multiplicity or a longer list")
    Q = ring["y"](basis.row(degrees.index(min(degrees))).list())
    candidates = Q.roots(multiplicities=False, degree_bound=k - 1)
    return [f for f in candidates if sum(f(a) != b for a, b in zip(points, received, strict=True)) <= errors]


def main():
    K, n, k, errors = GF(65521), 500, 50, 325
    points, message = [K(a) for a in range(n)], K["x"].random_element(degree=k - 1)
    received = [message(a) for a in points]
    for i in sample(range(n), errors):
        received[i] += 1 + i
    found = list_decode(points, received, k, errors, multiplicity=3, list_size=10)
    print(f"Unique decoding corrects {(n - k) // 2} errors. With {errors}, the message is found: {message in found}")


if __name__ == "__main__":
    main()
