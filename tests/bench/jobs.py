"""A sample call for each job of accelerate(), and the clock that times it. The tuning and the sweep share them."""

import gc
import math
import time
from copy import copy
from functools import lru_cache
from operator import methodcaller

import measure  # isort: skip (it configures BLAS)
from prompt import GF, QQ, ZZ, MatrixSpace, Zmod, randint
from support import monic

import sage_krylov
from sage_krylov._bindings import core
from sage_krylov._conversion import fields, matrices, poly_matrices, storage
from sage_krylov._conversion.rings import exact_ring
from sage_krylov._takeover import switch


class Samples:
    """Makes matrices of one class over one field. In a sparse class, the square ones are band matrices."""

    def __init__(self, cls, q):
        self.cls, self.is_sparse = cls, storage.storage_of(cls).is_sparse
        self.K = GF(q) if ZZ(q).is_pseudoprime() else GF(q, "a")
        self.field, self.seed = fields.finite_field(self.K), 0
        self.invertible, self.split = lru_cache(4)(self._invertible), lru_cache(4)(self._split)

    def space(self, m, n):
        return MatrixSpace(self.K, m, n, sparse=self.is_sparse, implementation=self.cls)

    def _native(self, m, n):
        self.seed += 1
        return core.Matrix.pseudo_random(self.field.native, m, n, self.seed)

    def random(self, m, n):
        return matrices.write_matrix(self.field, self._native(m, n), space=self.space(m, n))

    def vector(self, n):
        return (self.K**n)([1, *self._native(1, n - 1).list(self.field.elements)])

    def with_entries(self, n, entries):
        a = core.Matrix(self.field.native, n, n)
        a.read_dict(entries, self.field.elements, False)
        return matrices.write_matrix(self.field, a, space=self.space(n, n))

    def cycle(self, n):
        return self.with_entries(n, {(i, (i + 1) % n): 1 for i in range(n)})

    def scattered(self, n):
        """A sparse matrix that fills in when it is eliminated."""
        places = [(i, j) for i in range(n) for j in ((i + 1) % n, *(randint(0, n - 1) for _ in range(3)))]
        return self.with_entries(n, {place: self.K.random_element() or 1 for place in places})

    def separable(self, n):
        """A matrix whose minimal polynomial has no repeated factor."""
        length = n - (n % self.field.p == 0)
        return self.with_entries(n, {(i, (i + 1) % length if i < length else i): 1 for i in range(n)})

    def _bidiagonal(self, n):
        values = [self.K.random_element() or 1 for _ in range(3)]
        return self.with_entries(
            n, {(i, i): values[i // 2 % 3] for i in range(n)} | {(i, i + 1): 1 for i in range(0, n - 1, 4)}
        )

    def _invertible(self, n):
        if self.is_sparse:
            steps = self.with_entries(n, {(i, j): 1 for i in range(n) for j in (i, i - 1) if j >= 0})
            return steps * self._bidiagonal(n)
        while not measure.is_invertible(A := self.random(n, n)):
            pass
        return A

    def _split(self, n):
        """A matrix whose few eigenvalues lie in the field."""
        if self.is_sparse:
            return self._bidiagonal(n)
        p = measure.native(self.invertible(n))
        a = core.product(core.product(p, measure.native(self._bidiagonal(n))), core.inverse(p))
        return matrices.write_matrix(self.field, a, space=self.space(n, n))


class CompositeSamples(Samples):
    """The same over a Zmod(n) that is no field."""

    def __init__(self, cls, n):
        self.cls, self.is_sparse, self.K = cls, storage.storage_of(cls).is_sparse, Zmod(n)
        self.field, self.seed, self.invertible = exact_ring(self.K), 0, lru_cache(4)(self._invertible)

    def _invertible(self, n):
        if self.is_sparse:
            return self.with_entries(n, {(i, j): 1 + 2 * (j < i) for i in range(n) for j in (i, i - 1) if j >= 0})
        lower = {(i, j): 1 if i == j else self.K.random_element() for i in range(n) for j in range(i + 1)}
        a = matrices.read_matrix(self.field, self.with_entries(n, lower))
        return matrices.write_matrix(self.field, core.product(a, a.transposed()), space=self.space(n, n))


class RationalSamples:
    """Makes matrices of one class over ZZ or QQ, whose entries are small integers."""

    def __init__(self, name):
        self.K, self.is_sparse = ZZ if "integer" in name else QQ, "sparse" in name
        self.invertible = lru_cache(4)(self._invertible)

    def _invertible(self, n):
        return MatrixSpace(self.K, n, sparse=self.is_sparse)([randint(-128, 127) for _ in range(n * n)])

    def split(self, n):
        entries = [randint(-3, 3) * (j >= i) for i in range(n) for j in range(n)]
        return MatrixSpace(self.K, n, sparse=self.is_sparse)(entries)


def _of_square(name, kind="invertible", **options):
    return lambda S, n, _: (methodcaller(name, **options), getattr(S, kind)(n))


def _of_wide(name):
    return lambda S, n, level: (methodcaller(name), S.random(level, n * n // level) if n > level else S.invertible(n))


def _solve(S, n, level):
    A = _of_wide("")(S, n, level)[1]
    return methodcaller("solve_right", A.column(0) + A.column(-1)), A


def _solve_scattered(S, n, _):
    A = S.scattered(n)
    return methodcaller("solve_right", A.column(0) + A.column(-1)), A


def _product(S, m, k, n):
    B = S.random(k, n)
    return lambda M: M * B, S.random(m, k)


def _with_vector(call):
    def job(S, n, _):
        v = S.vector(n)
        return lambda M: call(M, copy(v)), S.invertible(n)

    return job


def _krylov(name):
    def job(S, n, level):
        E, degree = S.random(1, n), 2**level if name == "krylov_matrix" else None
        return lambda M: getattr(copy(E), name)(M, None, degree), S.invertible(n)

    return job


def _similar(S, n, _):
    B = S.invertible(n).T
    return lambda M: M.is_similar(copy(B)), S.invertible(n)


# For each job: how many of decision.LEVELS it has, and the function that makes a call and its matrix from the samples,
# the size and the level.
FOR_ALL = {
    "power": (7, lambda S, n, level: (lambda M, k=2**level: M**k, S.invertible(n))),
    "_evaluate_polynomial": (7, lambda S, n, level: (monic(S.K["x"], max(2, level)), S.invertible(n))),
    "inverse": (1, lambda S, n, _: ((lambda M: M**-1) if S.is_sparse else (lambda M: ~M), S.invertible(n))),
    "minpoly": (1, _of_square("minpoly")),
    "rational_form": (1, _of_square("rational_form")),
    "is_similar": (1, _similar),
    "cyclic_subspace": (1, _with_vector(lambda M, v: M.cyclic_subspace(v))),
    "multiplicative_order": (1, _of_square("multiplicative_order", "split")),
    "is_diagonalizable": (1, _of_square("is_diagonalizable", "split")),
    "jordan_form": (1, _of_square("jordan_form", "split")),
    "jordan_decomposition": (1, _of_square("jordan_decomposition", "separable")),
}
FOR_DENSE = {
    "product": (7, lambda S, n, level: _product(S, level, n, n)),
    "product thin inside": (7, lambda S, n, level: _product(S, n + 1, level, n + 1)),
    "product A*v": (1, _with_vector(lambda M, v: M * v)),
    "product v*A": (1, _with_vector(lambda M, v: v * M)),
    "determinant": (1, _of_square("determinant")),
    **{name: (7, _of_wide(name)) for name in ("rank", "echelonize", "LU")},
    "right_kernel_matrix": (
        6,
        lambda S, n, level: (methodcaller("right_kernel_matrix"), S.random(n * n // level, level)),
    ),
    "solve_right": (7, _solve),
    "charpoly": (1, _of_square("charpoly")),
    "minpoly without proof": (1, _of_square("minpoly", proof=False)),
    "maxspin": (1, _with_vector(lambda M, v: M.maxspin(v))),
    "eigenspaces_left": (1, _of_square("eigenspaces_left", "split")),
    "decomposition": (1, _of_square("decomposition")),
    "krylov_matrix": (3, _krylov("krylov_matrix")),
    "krylov_basis": (1, _krylov("krylov_basis")),
    "krylov_kernel_basis": (1, _krylov("krylov_kernel_basis")),
}
FOR_SPARSE = {
    **{name: (1, _of_square(name, "scattered")) for name in ("determinant", "rank", "right_kernel_matrix", "charpoly")},
    "solve_right": (1, _solve_scattered),
}
FOR_COMPOSITES = {
    **{
        name: job
        for name, job in (FOR_ALL | FOR_DENSE).items()
        if name.startswith(("power", "_eval", "inv", "product"))
    },
    **{name: FOR_DENSE[name] for name in ("determinant", "charpoly")},
}
FOR_RATIONALS = {
    **{
        name: (FOR_ALL | FOR_DENSE)[name]
        for name in ("charpoly", "minpoly", "rational_form", "is_similar", "jordan_form")
    },
    "frobenius_form": (1, _of_square("frobenius_form")),
}
BY_PRODUCTS = ("power", "_evaluate_polynomial", "krylov_matrix")  # the level of any other job is a dimension


def polynomial_block(R, rows, cols, length):
    """A random matrix of polynomials with that many coefficients."""
    native = fields.finite_field(R.base_ring()).native
    coefficients = core.Matrix.pseudo_random(native, rows * length, cols, randint(0, 2**60))
    return poly_matrices.write_poly_matrix(core.PolyMatrix(coefficients, [length] * rows), R)


def _polynomial_product(R, m, n, length):
    B = polynomial_block(R, m, n, length)
    return (m * m * n) ** (1 / 3), lambda M: M * B, polynomial_block(R, m, m, length)


# For each job: its largest dimension, and the function that makes a size, a call and its matrix from the ring, a
# dimension and the length of the entries.
FOR_POLYNOMIALS = {
    "polynomial product": (40, lambda R, n, length: _polynomial_product(R, n + 1, n + 1, length)),
    "polynomial product thin": (100, lambda R, n, length: _polynomial_product(R, n, 1, length)),
    "polynomial determinant": (4, lambda R, n, length: (n, methodcaller("det"), polynomial_block(R, n, n, length))),
}


def jobs_of(S):
    """The jobs that this Sage has for the class."""
    if isinstance(S, RationalSamples):
        missing = ["rational_form"] * (S.K is ZZ) + ["frobenius_form"] * (S.K is QQ or S.is_sparse)
        return {name: job for name, job in FOR_RATIONALS.items() if name not in missing}
    if isinstance(S, CompositeSamples):
        missing = ("product",) * S.is_sparse + ("determinant",) * (S.cls.__name__ == "Matrix_modn_sparse")
        return {name: job for name, job in FOR_COMPOSITES.items() if not name.startswith(missing)}
    jobs = FOR_ALL | (FOR_SPARSE if S.is_sparse else FOR_DENSE)
    if not storage.storage_of(S.cls).uses_linbox:
        jobs.pop("minpoly without proof", None)
    optional = ("krylov", "jordan_decomposition")
    return {name: job for name, job in jobs.items() if not name.startswith(optional) or hasattr(S.cls, name)}


def seconds(call, A, **setting):
    """The least processor time of a call on a copy of A. Short calls are repeated more often."""
    least, total, runs = math.inf, 0, 0
    with sage_krylov.accelerate(**setting):
        # A full collection of garbage can take longer than the call, and would fall on one side by chance.
        gc.disable()
        try:
            while (runs < 2 and total < 0.03) or (runs < 8 and total < 0.002):
                M, start = copy(A), time.process_time()
                call(M)
                elapsed = time.process_time() - start
                least, total, runs = min(least, elapsed), total + elapsed, runs + 1
        finally:
            gc.enable()
    return least


def classes():
    """The classes of the table that this Sage has, by name."""
    with sage_krylov.accelerate():
        return {cls.__name__: cls for cls in switch._intercepted if storage.storage_of(cls)}
