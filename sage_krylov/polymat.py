r"""
The routines on matrices over `GF(q)[x]` that ``algorithm='polynomial'`` is made of. Vectors are columns here.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief, counted, kind
from sage_krylov._bindings.sage_imports import Matrix, Polynomial, SageMatrix, SagePolynomial
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field, finite_field
from sage_krylov._conversion.poly_matrices import BEYOND_ALL_DEGREES, read_poly_matrix, write_poly_matrix
from sage_krylov._conversion.polynomials import write_polynomials

__all__ = ["hermite_diagonal", "minimal_kernel_basis", "truncated_inverse", "truncated_product"]


def _coefficient_ring(F: SageMatrix, name: str) -> Any:
    if not isinstance(F, Matrix):
        raise TypeError(f"{name} must be a matrix, not {kind(F)}")
    if not isinstance(F.base_ring().zero(), Polynomial):
        raise TypeError(f"{name} must be a matrix over a ring GF(q)[x], not over {brief(F.base_ring())}")
    return F.base_ring().base_ring()


def _square(F: SageMatrix, name: str) -> Field:
    field = finite_field(_coefficient_ring(F, name))
    if not F.is_square():
        raise ValueError(f"{name} must be square, not {F.nrows()} x {F.ncols()}")
    return field


def _orders(d: Any, count: int) -> list[int]:
    return [min(order, BEYOND_ALL_DEGREES) for order in arguments.counts(d, count, "d")]


def minimal_kernel_basis(F: SageMatrix, shifts: Any = None) -> SageMatrix:
    r"""
    Return a basis of least degrees for the null space of ``F``.

    The null space consists of the vectors `v` of polynomials with `F v = 0`. The name of the function is Sage's.

    INPUT:

    - ``F`` -- a matrix over `GF(q)[x]`, of any shape and rank

    - ``shifts`` -- (default: all zero) an integer `s_i` for each column of ``F``; the degree of a vector `v` is then
      the largest `\deg v_i + s_i`

    OUTPUT: a matrix `N` with `F N = 0`, whose columns are that basis, in the order of rising degree

    EXAMPLES::

        sage: from sage_krylov import polymat
        sage: x = polygen(GF(7))
        sage: F = matrix([[x, x^2 + 1, 1]])
        sage: N = polymat.minimal_kernel_basis(F)
        sage: F * N == 0, N.column_degrees()
        (True, [1, 1])
        sage: polymat.minimal_kernel_basis(F, [5, 5, 0]).column_degrees([5, 5, 0])
        [5, 5]

    ALGORITHM:

    The algorithm is that of Zhou, Labahn and Storjohann, *Computing minimal nullspace bases*.
    """
    field = finite_field(_coefficient_ring(F, "F"))
    shift = arguments.integers(0 if shifts is None else shifts, F.ncols(), "shifts")
    kernel = read_poly_matrix(field, F, True, "F").rising_kernel_basis(core.close_gaps(shift, BEYOND_ALL_DEGREES))
    return write_poly_matrix(kernel, F.base_ring(), True)


def hermite_diagonal(T: SageMatrix) -> list[SagePolynomial]:
    r"""
    Return the diagonal of the Hermite form of ``T``.

    Column operations can make ``T`` upper triangular with a monic diagonal. That diagonal depends on ``T`` alone.

    INPUT:

    - ``T`` -- a nonsingular matrix over `GF(q)[x]`

    OUTPUT: a list of monic polynomials

    EXAMPLES::

        sage: from sage_krylov import polymat
        sage: x = polygen(GF(7))
        sage: polymat.hermite_diagonal(matrix([[x, 1], [x^2, x^2 + x]]))
        [x^2, x]

    ALGORITHM:

    The algorithm is that of Labahn, Neiger and Zhou, *Fast, deterministic computation of the Hermite normal form and
    determinant of a polynomial matrix*.
    """
    field = _square(T, "T")
    return write_polynomials(read_poly_matrix(field, T, True, "T").hermite_diagonal(), T.base_ring())


def truncated_inverse(P: SageMatrix, d: Any) -> SageMatrix:
    r"""
    Return the power series `P^{-1}`, with column `j` reduced modulo `x^{d_j}`.

    INPUT:

    - ``P`` -- a square matrix over `GF(q)[x]` such that `P(0)` is invertible

    - ``d`` -- the number of terms to keep, as one number for all columns or as a list with one for each

    OUTPUT: a matrix over the base ring of ``P``

    EXAMPLES::

        sage: from sage_krylov import polymat
        sage: x = polygen(GF(7))
        sage: polymat.truncated_inverse(matrix([[1 - x, x], [0, 1]]), [4, 2])
        [x^3 + x^2 + x + 1               6*x]
        [                0                 1]

    ALGORITHM:

    This is Algorithm 4 of Neiger, Pernet and Villard. It cuts the columns of high degree into pieces, and expands the
    series by Storjohann's high-order lifting.
    """
    field = _square(P, "P")
    inverse = read_poly_matrix(field, P, True, "P").truncated_inverse(_orders(d, P.ncols()))
    return write_poly_matrix(inverse, P.base_ring(), True)


def truncated_product(F: SageMatrix, G: SageMatrix, d: Any) -> SageMatrix:
    r"""
    Return the product `F G`, with column `j` reduced modulo `x^{d_j}`.

    INPUT:

    - ``F``, ``G`` -- matrices over `GF(q)[x]`; ``G`` may have integer or rational coefficients

    - ``d`` -- the number of terms to keep, as one number for all columns of ``G`` or as a list with one for each

    OUTPUT: a matrix over the base ring of ``F``

    EXAMPLES::

        sage: from sage_krylov import polymat
        sage: x = polygen(GF(7))
        sage: polymat.truncated_product(matrix([[1 + x, x^2]]), matrix([[1 + x, x], [1, 1]]), [2, 3])
        [  2*x + 1 2*x^2 + x]

    ALGORITHM:

    This is Algorithm 5 of Neiger, Pernet and Villard. It multiplies the terms of high degree in ``F`` only by the
    columns of ``G`` that need them.
    """
    field = finite_field(_coefficient_ring(F, "F"))
    field.require_coercion(_coefficient_ring(G, "G"), "the polynomials in G")
    if F.ncols() != G.nrows():
        rows = counted(F.ncols(), "row")
        raise ValueError(f"F is {F.nrows()} x {F.ncols()}, so G must have {rows}, not {G.nrows()}")
    product = read_poly_matrix(field, G, True, "G").truncated_product(
        read_poly_matrix(field, F, True, "F"), _orders(d, G.ncols())
    )
    return write_poly_matrix(product, F.base_ring(), True)
