"""The forms of the elementary divisors, and centralisers."""

import itertools
from copy import copy

import pytest
from prompt import (
    GF,
    GL,
    MatrixSpace,
    block_diagonal_matrix,
    companion_matrix,
    dumps,
    identity_matrix,
    jordan_block,
    loads,
    matrix,
    prod,
)
from support import monic, random_invariants, structured, with_invariants

from sage_krylov._bindings import core

ORDERS = [2, 3, 97, 2**61 - 1, 2**127 - 1, 4, 9, 2**20, 3**20]


def jordan_like_block(f, e):
    above = jordan_block(f.base_ring()(0), e).tensor_product(
        identity_matrix(f.base_ring(), f.degree()), subdivide=False
    )
    return block_diagonal_matrix([companion_matrix(f)] * e, subdivide=False) + above


@pytest.mark.parametrize("q", ORDERS)
def test_forms(q):
    R = GF(q)["x"]
    g = R.irreducible_element(2)
    for chain in (random_invariants(GF(q), 13), [g, g**4 * monic(R, 3)]):
        A = with_invariants(chain)
        parts = [(f, [h.valuation(f) for h in chain[::-1] if f.divides(h)]) for f, _ in prod(chain).factor()]
        assert A.primary_invariants() == parts and A.primary_invariants("t")[0][0].parent() is GF(q)["t"]
        blocks = {A.primary_form: lambda f, e: companion_matrix(f**e), A.generalized_jordan_form: jordan_like_block}
        for method, block in blocks.items():
            expected = block_diagonal_matrix([block(f, e) for f, exponents in parts for e in exponents])
            J, P = method(transformation=True)
            assert (J, J.subdivisions()) == (expected, expected.subdivisions()) and ~P * A * P == J
            assert method(subdivide=False).subdivisions() == ([], [])
        S, N = A.jordan_chevalley()
        assert S + N == A and S * N == N * S and N**13 == 0 and chain[-1].radical()(S) == 0


def test_large_forms():
    x = GF(65521)["x"].gen()
    f = prod(x - i for i in range(150))
    chain = [f, f * (x**2 + 17) ** 40, f**2 * (x**2 + 17) ** 41 * monic(x.parent(), 700)]
    A = with_invariants(chain)
    J, P = A.generalized_jordan_form(transformation=True)
    assert A * P == P * J and P.rank() == A.nrows()
    assert [(g, sum(exponents)) for g, exponents in A.primary_invariants()] == list(prod(chain).factor())


@pytest.mark.parametrize(("q", "n"), [(2, 3), (3, 2), (4, 2)])
def test_centralizers_by_exhaustion(q, n):
    """The matrices that are similar to A are as many as the index of its centraliser."""
    everything = list(MatrixSpace(GF(q), n))
    classes = {}
    for A in everything:
        classes.setdefault(str(A.rational_form("invariants")), []).append(A)
    for members in classes.values():
        assert {A.centralizer_order() * len(members) for A in members} == {prod(q**n - q**i for i in range(n))}
        A = members[-1]
        commuting = [X.list() for X in everything if A * X == X * A]
        basis = matrix([X.list() for X in A.centralizer_basis()])
        assert len(commuting) == q ** basis.nrows() and basis.row_space() == matrix(commuting).row_space()


def test_the_basis_of_a_centralizer_is_a_lazy_sequence(monkeypatch):
    basis = with_invariants(random_invariants(GF(5), 6)).centralizer_basis()
    items = list(basis)
    assert list(basis[::-2]) == items[::-2] and basis[-1] == items[-1] and list(loads(dumps(basis[1:]))) == items[1:]
    with pytest.raises(IndexError, match=f"no item {len(items)} among {len(items)} matrices"):
        basis[len(items)]
    monkeypatch.setattr(core, "Intertwiners", None)
    assert len(identity_matrix(GF(3), 1000).centralizer_basis()) == 10**6


def test_one_decomposition_and_one_factorisation(monkeypatch):
    A = with_invariants([GF(7)["x"]([3, 1, 1]) ** 2])
    calls, original = [], core.primary_parts
    monkeypatch.setattr(core, "primary_parts", lambda *args: calls.append(args) or original(*args))
    D = A.frobenius_decomposition()
    A.primary_form(), A.generalized_jordan_form(), A.centralizer_order(), A.projective_order(), A.nth_root(5)
    assert (A**300).discrete_log(A) == 300 % D.multiplicative_order() and len(calls) == 1


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda A: A.primary_invariants(3.5), TypeError, "var must be the name of a variable"),
        (lambda A: A.primary_form(transformation="maybe"), ValueError, "transformation must be True or False"),
        (lambda A: A.generalized_jordan_form(subdivide="maybe"), ValueError, "subdivide must be True or False"),
        (lambda A: A.nth_root(0.5), TypeError, "e must be an integer"),
        (lambda A: A[:1].discrete_log(A), ValueError, "B must be 2 x 2 like A, not 1 x 2"),
        (lambda A: identity_matrix(GF(5), 2).discrete_log(A), TypeError, "B must be over Finite Field of size 7"),
    ],
)
def test_a_bad_argument_is_refused_before_the_decomposition(monkeypatch, call, error, message):
    monkeypatch.setattr(core, "Decomposition", None)
    with pytest.raises(error, match=message):
        call(matrix(GF(7), [[2, 1], [0, 2]]))


def test_other_kinds_of_matrices():
    A = matrix(GF(7), [[2, 1], [0, 2]])
    for M in (A.sparse_matrix(), GL(2, 7)(copy(A))):
        assert M.generalized_jordan_form() == A and M.jordan_chevalley() == (2, A - 2) and M.centralizer_order() == 42
        assert M.nth_root(2) ** 2 == A and (M * M).discrete_log(M) == 2 and M.projective_order() == 7
    E = matrix(GF(7), 0)
    assert E.primary_invariants() == [] and E.jordan_chevalley() == E.generalized_jordan_form(transformation=True) == (
        E,
        E,
    )
    assert (len(E.centralizer_basis()), E.centralizer_order(), E.projective_order(), E.discrete_log(E)) == (0, 1, 1, 0)
    assert E.nth_root(5) == E and E.frobenius_decomposition().steps_between(E.T * matrix(0, 1), matrix(0, 1)) == 0


@pytest.mark.parametrize("q", [2, 3, 4, 97, 2**127 - 1])
def test_intertwiners_span_the_solutions(q):
    K = GF(q)
    for n, m in itertools.product((1, 3, 6, 7), repeat=2):
        A, B = structured(q, n), structured(q, m)
        basis = A.intertwiner_basis(B)
        equations = A.tensor_product(B**0) - (A**0).tensor_product(B.T)
        assert all(X.dimensions() == (n, m) and A * X == X * B for X in basis)
        assert matrix(K, len(basis), n * m, [X.list() for X in basis]).rank() == len(basis) == n * m - equations.rank()
        assert list(loads(dumps(basis[::-2]))) == list(basis)[::-2]
        assert list(A.intertwiner_basis(A)) == list(A.centralizer_basis())
    assert len(A.intertwiner_basis(matrix(K, 0))) == len(matrix(K, 0).intertwiner_basis(A)) == 0
    assert len((A**0).intertwiner_basis(matrix([[1, 1], [0, 1]]))) == 7
