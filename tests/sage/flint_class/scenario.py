"""Runs the plugin in a Sage that picks the stand-in class as the next Sage will. It needs a process of its own."""

from copy import copy

import prompt  # isort: skip (it starts Sage)
import matrix_modn_dense_flint as stand_in
from sage.matrix import matrix_space
from support import answered, outcome

import sage_krylov
from sage_krylov._conversion import layouts

FlintClass = stand_in.Matrix_modn_dense_flint
usual_class = matrix_space.get_matrix_class


def class_by_shape(ring, rows, cols, sparse, implementation):
    p = ring.characteristic()
    is_eligible = not sparse and implementation is None and 2 < p < 2**64 and ring is prompt.GF(p)
    if is_eligible and (max(rows, cols) <= 100 or p >= 94906266):
        return FlintClass
    return usual_class(ring, rows, cols, sparse, implementation)


def as_generic(M):
    """The same matrix in a class whose arithmetic owes nothing to the stand-in."""
    return prompt.MatrixSpace(M.base_ring(), *M.dimensions(), implementation="generic")(M.list())


def check_methods(K):
    A, u = prompt.random_matrix(K, 9), prompt.random_vector(K, 9)
    assert type(A) is FlintClass and layouts.buffers_of(FlintClass, K) is not None
    F, P = A.frobenius_form(transformation=True)
    assert type(F) is type(P) is FlintClass and P.rank() == 9
    assert as_generic(A) * as_generic(P) == as_generic(P) * as_generic(F)
    assert A.fast_power(3**50).list() == (as_generic(A) ** 3**50).list()
    for count in (100, 101):
        iterates = A.krylov_iterates(u, count)
        assert (type(iterates) is FlintClass) == (count == 100 or K.order() > 2**30)
        assert iterates.column(-1) == as_generic(A) ** (count - 1) * u


def check_small_results_of_a_large_matrix(K):
    A = prompt.MatrixSpace(K, 101)(2)
    assert type(A) is not FlintClass and type(A.maximal_krylov_basis(A[:, :1])) is type(A.frobenius_form()) is type(A)
    assert A.krylov_iterates(A[:, :1], 3).row(0) == prompt.vector(K, [2, 4, 8])


def check_acceleration(K):
    A, f = prompt.random_matrix(K, 6), K["x"]([1, 2, 3, 4, 5, 1])
    calls = [
        lambda M: M**77,
        f,
        lambda M: M.charpoly("t"),
        lambda M: M.minpoly(proof=True),
        lambda M: M.rational_form(),
    ]
    for call in calls:
        expected = outcome(lambda: call(copy(A)))  # noqa: B023
        with sage_krylov.accelerate(force=True), answered() as names:
            assert outcome(lambda: call(copy(A))) == expected  # noqa: B023
        assert len(names) == 1
    with sage_krylov.accelerate(force=True):
        A.charpoly(), A.minpoly()
        assert set(A._cache) == {"charpoly", "minpoly"}
    stand_in.own_calls.clear()
    with sage_krylov.accelerate(), answered() as names:
        A[:2, :2] ** 2, prompt.random_matrix(K, 100) ** (3**900)
    A**5
    assert names == {"power"} and stand_in.own_calls == ["power"] * 2


def main(layout):
    if layout == "table":
        stand_in.use_row_table()
    matrix_space.get_matrix_class = class_by_shape
    for p in (5, 65521, 2**31 - 1, 2**64 - 59):
        check_methods(prompt.GF(p))
        check_acceleration(prompt.GF(p))
    check_small_results_of_a_large_matrix(prompt.GF(65521))
    print("passed")
