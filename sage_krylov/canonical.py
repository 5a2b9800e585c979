r"""
The forms that rest on the irreducible factors of the characteristic polynomial, the centraliser, and intertwiners.
"""

from __future__ import annotations

from typing import Any

from sage_krylov._algebra import primary
from sage_krylov._bindings.sage_imports import SageMatrix, SagePolynomial
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import finite_field
from sage_krylov._conversion.matrices import read_matrix
from sage_krylov._conversion.polynomials import polynomial_ring
from sage_krylov._conversion.sparse_matrices import field_of
from sage_krylov.centralizer import CentralizerBasis
from sage_krylov.frobenius import frobenius_decomposition, similarity_class
from sage_krylov.intertwiners import IntertwinerBasis

# Each function checks its arguments before it starts on the decomposition, which can take minutes.


def primary_invariants(A: SageMatrix, var: Any = "x") -> list[tuple[SagePolynomial, list[Any]]]:
    r"""
    Return the elementary divisors of ``A``.

    Each invariant factor is a product of powers `f^e` of distinct monic irreducible polynomials. Those powers, from all
    the invariant factors together, are the elementary divisors.

    INPUT:

    - ``var`` -- the name of the variable (default: ``'x'``)

    OUTPUT: a list with a pair ``(f, exponents)`` for each irreducible factor, in the order of
    ``A.charpoly().factor()``; the exponents of one factor are listed from the largest down

    EXAMPLES::

        sage: import sage_krylov
        sage: A = block_diagonal_matrix([matrix(GF(7), [[2, 1, 0], [0, 2, 0], [0, 0, 2]]), matrix([[0, -1], [1, 0]])])
        sage: A.primary_invariants()
        [(x + 5, [2, 1]), (x^2 + 1, [1])]
    """
    polynomial_ring(field_of(A), var)
    return similarity_class(A).primary_invariants(var)


def primary_form(A: SageMatrix, *, transformation: bool = False, subdivide: bool = True) -> Any:
    r"""
    Return the block diagonal matrix of the companion matrices of the elementary divisors of ``A``.

    The blocks come in the order of :func:`primary_invariants`, and have their coefficients in the last column.

    INPUT:

    - ``transformation`` -- boolean (default: ``False``); whether to return `P` too

    - ``subdivide`` -- boolean (default: ``True``); whether to draw lines between the blocks

    OUTPUT: the form `J`, or the pair `(J, P)` with `P^{-1} A P = J`

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[2, 1, 4], [0, 2, 5], [0, 0, 3]])
        sage: J, P = A.primary_form(transformation=True)
        sage: J
        [3|0 0]
        [-+---]
        [0|0 3]
        [0|1 4]
        sage: ~P * A * P == J
        True
    """
    options = arguments.flags(transformation=transformation, subdivide=subdivide)
    return frobenius_decomposition(A).primary_form(**options)


def generalized_jordan_form(A: SageMatrix, *, transformation: bool = False, subdivide: bool = True) -> Any:
    r"""
    Return the Jordan form of ``A``, generalised so that it exists over the base field of every matrix.

    There is one block for each elementary divisor `f^e`, in the order of :func:`primary_invariants`. It has `e`
    companion matrices of `f` on its diagonal, and identity matrices just above them. If all the eigenvalues lie in the
    base field, then the result equals ``A.jordan_form()``.

    INPUT: as for :func:`primary_form`

    OUTPUT: the form `J`, or the pair `(J, P)` with `P^{-1} A P = J`

    EXAMPLES::

        sage: import sage_krylov
        sage: x = polygen(GF(7))
        sage: A = companion_matrix((x^2 + 1)^2 * (x - 3))
        sage: J, P = A.generalized_jordan_form(transformation=True)
        sage: J
        [3|0 0 0 0]
        [-+-------]
        [0|0 6 1 0]
        [0|1 0 0 1]
        [0|0 0 0 6]
        [0|0 0 1 0]
        sage: ~P * A * P == J
        True
    """
    options = arguments.flags(transformation=transformation, subdivide=subdivide)
    return frobenius_decomposition(A).generalized_jordan_form(**options)


def jordan_chevalley(A: SageMatrix) -> tuple[SageMatrix, SageMatrix]:
    r"""
    Return the pair `(S, N)` with `A = S + N` and `SN = NS`, where `S` is semisimple and `N` is nilpotent.

    A matrix is semisimple if it is diagonalisable over some larger field. There is exactly one such pair, and both of
    its matrices are polynomials in `A`. No polynomial is factored to find it.

    EXAMPLES::

        sage: import sage_krylov
        sage: matrix(GF(7), [[2, 1, 4], [0, 2, 5], [0, 0, 3]]).jordan_chevalley()
        (
        [2 0 2]  [0 1 2]
        [0 2 5]  [0 0 0]
        [0 0 3], [0 0 0]
        )
    """
    field, A = arguments.square_matrix(A, results=2)
    return primary.jordan_chevalley(field, frobenius_decomposition(A)._native, read_matrix(field, A, True))


def intertwiner_basis(A: SageMatrix, B: SageMatrix) -> IntertwinerBasis:
    r"""
    Return a basis of the matrices `X` with `A X = X B`, which are called the intertwiners of ``A`` and ``B``.

    INPUT:

    - ``B`` -- a square matrix of any size, over the same field, the integers or the rationals

    OUTPUT: an :class:`~sage_krylov.IntertwinerBasis`, whose items are made only when they are asked for

    EXAMPLES::

        sage: import sage_krylov
        sage: A, B = matrix(GF(7), [[2, 1], [0, 2]]), diagonal_matrix(GF(7), [2, 2, 3])
        sage: basis = A.intertwiner_basis(B)
        sage: len(basis), basis[0].dimensions(), all(A * X == X * B for X in basis)
        (2, (2, 3), True)
        sage: len(A.intertwiner_basis(A + 1))
        0

    ALGORITHM:

    Each item sends one block of the Frobenius form of `B` into one block of that of `A`. Two blocks give as many items
    as the degree of the greatest common divisor of their invariant factors. No polynomial is factored.
    """
    arguments.partner(arguments.square_matrix(A)[0], B)
    return frobenius_decomposition(A).intertwiner_basis(B)


def centralizer_basis(A: SageMatrix) -> CentralizerBasis:
    r"""
    Return a basis of the centraliser of ``A``, which is the space of the matrices that commute with it.

    OUTPUT: a :class:`~sage_krylov.CentralizerBasis`; it can have `n^2` items, so each is made only when it is asked for

    EXAMPLES::

        sage: import sage_krylov
        sage: A = matrix(GF(7), [[2, 0, 0], [0, 2, 0], [0, 1, 2]])
        sage: basis = A.centralizer_basis()
        sage: len(basis), all(A * X == X * A for X in basis)
        (5, True)
    """
    return frobenius_decomposition(A).centralizer_basis()


def centralizer_order(A: SageMatrix) -> Any:
    r"""
    Return the number of invertible matrices that commute with ``A``, over a finite field.

    The number of all invertible matrices, divided by this, is the number of matrices that are similar to ``A``.

    EXAMPLES::

        sage: import sage_krylov
        sage: matrix(GF(7), [[1, 1], [0, 1]]).centralizer_order()
        42
        sage: identity_matrix(GF(7), 2).centralizer_order() == (7^2 - 1) * (7^2 - 7)
        True
    """
    field_of(A, finite_field)
    return similarity_class(A).centralizer_order()
