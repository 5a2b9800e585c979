r"""
Sparse matrices over finite fields, with up to millions of rows.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

from sage_krylov import frobenius, krylov
from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief, counted, kind
from sage_krylov._bindings.sage_imports import (
    Integer,
    Matrix,
    MatrixSpace,
    SageMatrix,
    SagePolynomial,
    SageRing,
    Vector,
)
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field, finite_field
from sage_krylov._conversion.matrices import with_entries, write_matrix
from sage_krylov._conversion.polynomials import polynomial_ring, write_polynomial
from sage_krylov._conversion.scipy_arrays import is_scipy, read_scipy
from sage_krylov._conversion.sparse_matrices import (
    ALGORITHMS,
    Sparse,
    read_dictionary,
    read_sparse,
    require_shape,
    wants_proof,
)
from sage_krylov._conversion.vectors import Vectors, read_vectors, write_vectors


def _shape(shape: Any) -> tuple[int, int]:
    if not arguments.is_collection(shape):
        raise TypeError(f"shape must be a pair of integers, not {kind(shape)}")
    rows, cols = arguments.counts(shape, 2, "shape")
    return rows, cols


def _read(entries: Any, ring: SageRing, shape: tuple[int, int] | None) -> tuple[Field, core.SparseMatrix]:
    has_ring = isinstance(entries, (Matrix, SparseMatrix))
    if not (has_ring or is_scipy(entries) or isinstance(entries, Mapping)):
        raise TypeError(f"entries must be a matrix, a sparse array of SciPy or a dictionary, not {kind(entries)}")
    if ring is None and not has_ring:
        raise TypeError(
            "the ring must be given, as in SparseMatrix(entries, GF(2)), unless entries is a matrix of Sage"
        )
    field = finite_field(entries.base_ring() if ring is None else ring)
    own = entries.dimensions() if has_ring else entries.shape if is_scipy(entries) else shape
    if own is None:
        raise TypeError("a dictionary of entries needs the keyword shape=(rows, columns)")
    if len(own) != 2 or shape not in (None, own):
        raise ValueError(
            f"entries has the shape {brief(own)}, not {'that of a matrix' if shape is None else brief(shape)}"
        )
    require_shape(*own)
    if isinstance(entries, SparseMatrix):
        if field.native is entries._field.native:
            return field, entries._native
        entries = entries.matrix()
    if has_ring:
        field.require_coercion(entries.base_ring(), "entries")
        return field, read_sparse(field, entries, "entries")
    if is_scipy(entries):
        return field, read_scipy(field, entries)
    values = arguments.entries(field, list(entries.values()), "entries")
    return field, read_dictionary(field, dict(zip(entries, values, strict=True)), *own)


class SparseMatrix(Sparse):
    r"""
    An immutable sparse matrix over a finite field, of any shape.

    It is much faster to build than a sparse matrix of Sage. Its methods need no dense copy, and their answers are
    certain. Vectors and matrices come back dense.

    INPUT:

    - ``entries`` -- a matrix of Sage, a sparse array or matrix of SciPy whose values are whole numbers, or a dictionary
      ``{(i, j): value}``

    - ``ring`` -- a finite field; the default is the base ring of a matrix of Sage

    - ``shape`` -- the pair of the numbers of rows and columns, which a dictionary needs

    - ``algorithm`` -- ``'wiedemann'`` for block Wiedemann, ``'dense'`` to work on a dense copy, or ``None`` (default)
      for a sparse elimination followed by whichever of the two is cheaper

    EXAMPLES::

        sage: import sage_krylov
        sage: S = sage_krylov.SparseMatrix({(0, 1): 8, (1, 0): -1, (1, 2): 3}, GF(7), shape=(2, 3)); S
        2 x 3 sparse matrix over Finite Field of size 7 with 3 entries
        sage: S * vector([1, 2, 3]), vector([1, 2]) * S
        ((2, 1), (5, 1, 6))
        sage: loads(dumps(S)) == S
        True
    """

    # NumPy must leave ``array * S`` to this class.
    __array_ufunc__ = None

    def __init__(self, entries: Any, ring: SageRing = None, *, shape: Any = None, algorithm: str | None = None) -> None:
        route = arguments.choice(algorithm, ALGORITHMS, "algorithm")
        super().__init__(*_read(entries, ring, None if shape is None else _shape(shape)), route)

    @staticmethod
    def _of(field: Field, native: core.SparseMatrix, route: int) -> SparseMatrix:
        result = SparseMatrix.__new__(SparseMatrix)
        Sparse.__init__(result, field, native, route)
        return result

    def __repr__(self) -> str:
        entries = counted(self._native.count_nonzero(), "entry", "entries")
        return f"{self.nrows()} x {self.ncols()} sparse matrix over {self._field.ring} with {entries}"

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickle, (1, self._field.ring, *self._native.shape, ALGORITHMS[self._route], self._native.to_bytes())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparseMatrix):
            return NotImplemented
        is_alike = self.base_ring() == other.base_ring() and self.dimensions() == other.dimensions()
        return is_alike and self._native.to_bytes() == other._native.to_bytes()

    def __hash__(self) -> int:
        return hash((self._field.order, self._native.shape, self._native.count_nonzero()))

    def _product(self, vectors: Any, right: bool) -> Any:
        if not (isinstance(vectors, (Matrix, Vector, list, tuple)) or getattr(vectors, "ndim", 0) > 0):
            return NotImplemented
        rows, is_single = read_vectors(self._field, vectors, self._native.shape[right], right, "v", has_side=False)
        return write_vectors(self._field, Vectors(self._acting(right).images(rows), is_single), right)

    def __mul__(self, vectors: Any) -> Any:
        return self._product(vectors, True)

    def __rmul__(self, vectors: Any) -> Any:
        return self._product(vectors, False)

    def nrows(self) -> Any:
        """Return the number of rows."""
        return Integer(self._native.shape[0])

    def ncols(self) -> Any:
        """Return the number of columns."""
        return Integer(self._native.shape[1])

    def dimensions(self) -> tuple[Any, Any]:
        """Return the numbers of rows and of columns."""
        return self.nrows(), self.ncols()

    def base_ring(self) -> SageRing:
        """Return the finite field."""
        return self._field.ring

    def transpose(self) -> SparseMatrix:
        r"""
        Return the transpose, which is also ``S.T``.

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix(matrix(GF(7), [[1, 0, 2]])).transpose().dimensions()
            (3, 1)
        """
        result = SparseMatrix._of(self._field, self._acting(False), self._route)
        result._transposed = self._native
        return result

    T = property(transpose)

    def matrix(self) -> SageMatrix:
        r"""
        Return a new sparse matrix of Sage with these entries.

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix({(0, 1): 8}, GF(7), shape=(2, 3)).matrix()
            [0 1 0]
            [0 0 0]
        """
        self._field.require_room(work=0, result=0, objects=3 * self._native.count_nonzero() + self._native.shape[0])
        space = MatrixSpace(self._field.ring, *self._native.shape, sparse=True)
        return with_entries(space, self._native.dict(self._field.elements))

    def _solve(self, b: Any, right: bool) -> Any:
        rows, is_single = read_vectors(self._field, b, self._native.shape[not right], right, "b", has_side=False)
        x = self._acting(right).solve_right(rows, self._route)
        if x is None:
            raise ValueError("matrix equation has no solutions")
        return write_vectors(self._field, Vectors(x, is_single), right)

    def solve_right(self, b: Any) -> Any:
        r"""
        Return one `x` with `S x = b`, or raise ``ValueError`` if there is none.

        INPUT:

        - ``b`` -- a vector, or a matrix whose columns are several right sides

        EXAMPLES::

            sage: import sage_krylov
            sage: S = sage_krylov.SparseMatrix(matrix(GF(7), [[1, 0], [1, 1], [0, 2]]))
            sage: S.solve_right([1, 3, 4])
            (1, 2)
            sage: S.solve_right([1, 3, 5])
            Traceback (most recent call last):
            ...
            ValueError: matrix equation has no solutions
        """
        return self._solve(b, True)

    def solve_left(self, b: Any) -> Any:
        r"""
        Return one `x` with `x S = b`, or raise ``ValueError`` if there is none.

        INPUT:

        - ``b`` -- a vector, or a matrix whose rows are several right sides

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix(matrix(GF(7), [[1, 1, 0], [0, 1, 2]])).solve_left([1, 3, 4])
            (1, 2)
        """
        return self._solve(b, False)

    def _kernel(self, count: Any, right: bool) -> SageMatrix:
        most = sys.maxsize if count is None else arguments.integer(count, "count")
        if most < 0:
            raise ValueError(f"count must not be negative, but it is {brief(most)}")
        return write_matrix(self._field, self._acting(right).right_kernel(min(most, sys.maxsize), self._route))

    def right_kernel_matrix(self, count: Any = None) -> SageMatrix:
        r"""
        Return a matrix whose rows are independent vectors `v` with `S v = 0`. It is not in echelon form.

        INPUT:

        - ``count`` -- (optional) the most rows that are wanted; by default the rows are a basis of the kernel

        EXAMPLES::

            sage: import sage_krylov
            sage: S = sage_krylov.SparseMatrix(matrix(GF(7), [[1, 1, 0, 5], [0, 1, 2, 0]]))
            sage: N = S.right_kernel_matrix()
            sage: N.rank(), S * N.T == 0, S.right_kernel_matrix(count=1).nrows()
            (2, True, 1)
        """
        return self._kernel(count, True)

    def left_kernel_matrix(self, count: Any = None) -> SageMatrix:
        r"""
        Return a matrix whose rows are independent vectors `v` with `v S = 0`.

        INPUT: as for :meth:`right_kernel_matrix`

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix(matrix(GF(2), [[1, 0], [1, 1], [0, 1]])).left_kernel_matrix()
            [1 1 1]
        """
        return self._kernel(count, False)

    def rank(self, *, proof: bool | None = None) -> Any:
        r"""
        Return the rank.

        INPUT:

        - ``proof`` -- boolean (default: Sage's ``proof.linear_algebra()``, which is true). The proof is costly if the
          rank is far below both dimensions. Without it, the chance of an error is below `2^{-64}`.

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix(graphs.PetersenGraph().incidence_matrix(), GF(2)).rank()  # needs sage.graphs
            9
        """
        return Integer(self._native.rank(self._route, wants_proof(proof)))

    def det(self) -> Any:
        r"""
        Return the determinant of a square matrix. The method is also called ``determinant``.

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix(matrix(GF(7), [[0, 2], [1, 5]])).det()
            5
        """
        return self._native.determinant(self._route).list(self._field.elements)[0]

    determinant = det

    def charpoly(self, var: Any = "x", *, proof: bool | None = None) -> SagePolynomial:
        r"""
        Return the characteristic polynomial of a square matrix.

        INPUT:

        - ``var`` -- the name of the variable (default: ``'x'``)

        - ``proof`` -- as for :meth:`rank`; the proof is costly only if an eigenvalue has hundreds of eigenvectors

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix(matrix(GF(7), [[0, 2], [1, 5]])).charpoly()
            x^2 + 2*x + 5
        """
        ring = polynomial_ring(self._field, var)
        return write_polynomial(self._native.charpoly(self._route, wants_proof(proof)), ring)

    def minpoly(self, var: Any = "x", *, proof: bool | None = None) -> SagePolynomial:
        r"""
        Return the minimal polynomial of a square matrix.

        INPUT: as for :meth:`charpoly`

        EXAMPLES::

            sage: import sage_krylov
            sage: sage_krylov.SparseMatrix(identity_matrix(GF(7), 1000, sparse=True)).minpoly('t')
            t + 6
        """
        ring = polynomial_ring(self._field, var)
        return write_polynomial(self._native.minpoly(self._route, wants_proof(proof)), ring)

    def vector_minpoly(self, v: Any, var: Any = "x", *, side: str = "right") -> SagePolynomial:
        """Return the monic `f` of least degree with `f(S) v = 0`; see :func:`~sage_krylov.vector_minpoly`."""
        return krylov.vector_minpoly(self, v, var, side=side)

    def krylov_iterates(self, U: Any, d: Any, *, side: str = "right") -> SageMatrix:
        """Return ``d`` iterates of each of the vectors ``U``; see :func:`~sage_krylov.krylov_iterates`."""
        return krylov.krylov_iterates(self, U, d, side=side)

    def apply_power(self, k: Any, v: Any, *, side: str = "right") -> Any:
        """Return `S^k v`; see :func:`~sage_krylov.apply_power`."""
        return frobenius.apply_power(self, k, v, side=side)


def unpickle(version: int, *parts: Any) -> SparseMatrix:
    """Rebuild a pickled matrix. Format 1 has the ring, the shape, the algorithm and the bytes of the entries."""
    if version != 1:
        raise ValueError(f"this pickle has format {brief(version)}, which needs a newer sage_krylov")
    ring, rows, cols, algorithm, data = parts
    field = finite_field(ring)
    return SparseMatrix._of(
        field, core.SparseMatrix.from_bytes(field.native, rows, cols, data), ALGORITHMS.index(algorithm)
    )
