"""Logarithms, roots and projective orders. Every answer is checked, and so is every claim that there is none."""

import itertools
from unittest.mock import Mock

import pytest
from cypari2 import PariError
from prompt import (
    GF,
    ZZ,
    MatrixSpace,
    block_diagonal_matrix,
    companion_matrix,
    jordan_block,
    matrix,
    random_vector,
)
from support import monic, outcome, random_invariants, with_invariants

from sage_krylov._algebra import field_logarithm, logarithm


def answer(call, *args, **options):
    try:
        return call(*args, **options)
    except ValueError:
        return None


def first_places(start, step):
    """Map the text of each item of an orbit to the first place at which it appears."""
    places = {}
    while str(start) not in places:
        places[str(start)] = len(places)
        start = step(start)
    return places


@pytest.fixture(params=["searching", "by congruences"])
def way(request, monkeypatch):
    """A short search would answer most small cases, and PARI would get none of them."""
    if request.param == "by congruences":
        monkeypatch.setattr(logarithm._Logarithm, "_add_search", lambda self, size: None)
        monkeypatch.setattr(field_logarithm, "_SHORT_SEARCH", 0)


@pytest.mark.parametrize(("q", "n"), [(2, 2), (3, 2)])
def test_all_pairs_of_small_matrices(q, n, way):
    everything = list(MatrixSpace(GF(q), n))
    for A in everything:
        places = first_places(A**0, lambda X: X * A)  # noqa: B023
        assert [answer(B.discrete_log, A) for B in everything] == [places.get(str(B)) for B in everything]


@pytest.mark.parametrize(("q", "degree"), [(2, 5), (3, 3), (4, 2), (5, 2)])
def test_all_small_algebras(q, degree, way):
    """Every monic polynomial of the degree is a minimal polynomial, and every polynomial in its matrix is tried."""
    R = GF(q)["x"]
    residues = [R(list(c)) for c in itertools.product(GF(q), repeat=degree)]
    for f in (R.gen() ** degree + g for g in residues):
        A = companion_matrix(f)
        D, start = A.frobenius_decomposition(), R(1).padded_list(degree)
        places = first_places(R(1), lambda g: g * R.gen() % f)  # noqa: B023
        assert [answer(D.steps_between, start, g.padded_list(degree)) for g in residues] == [
            places.get(str(g)) for g in residues
        ]
        for e in (0, 1, 2, 3, 4, 6, 8, 15, -1, -2):
            is_allowed = e >= 0 or f[0] != 0
            target = R.gen() % f if e >= 0 else R.gen().inverse_mod(f) if is_allowed else None
            X = answer(D.nth_root, e)
            assert (X is not None) == any((g ** abs(e) if e else R(1)) % f == target for g in residues)
            assert X is None or (X**e == A and X * A == A * X)
        powers = (R.gen() ** k % f for k in range(1, len(places) + 1))
        expected = next((k for k, g in enumerate(powers, 1) if g.degree() < 1), None)
        assert D.projective_order() == expected if expected else outcome(D.projective_order)[0] is ZeroDivisionError


@pytest.mark.parametrize("q", [2, 3, 4])
def test_all_steps_on_both_sides(q, way):
    for _ in range(6):
        A, v = with_invariants(random_invariants(GF(q), 4)), random_vector(GF(q), 4)
        D = A.frobenius_decomposition()
        for side, step in (("right", lambda w: A * w), ("left", lambda w: w * A)):  # noqa: B023
            places = first_places(v, step)
            assert all(answer(D.steps_between, v, w, side=side) == places.get(str(w)) for w in GF(q) ** 4)


@pytest.mark.parametrize(("q", "n"), [(2, 40), (3, 25), (65521, 7), (2**31 - 1, 4), (2**8, 7), (9, 12), (257**2, 4)])
def test_large_exponents_and_roots(q, n):
    for _ in range(4):
        f = monic(GF(q)["x"], 1)
        A = with_invariants([f, f**3 * monic(f.parent(), n - 4)])
        D = A.frobenius_decomposition()
        if f[0] != 0 and A.rank() == n:
            k = ZZ.random_element(2**200)
            assert D.power(k).discrete_log(A) == k % D.multiplicative_order()
            k = D.projective_order()
            assert D.power(k).is_scalar() and not any(D.power(k // r).is_scalar() for r in k.prime_divisors())
        C = companion_matrix(monic(f.parent(), n))
        for e in (2, 12, 257, 2**16, 3**5 * 2**70):
            B = C.fast_power(e)
            # If the power generates the same algebra, then C is a polynomial in it.
            if len(B.similarity_invariants()) == 1:
                assert B.nth_root(e).fast_power(e) == B


def test_all_digits_come_from_one_long_jordan_block():
    for p, size in ((2, 300), (3, 100), (101, 150)):
        A = jordan_block(GF(p)(1), size)
        k = p * (size - 1) // 2
        assert A.fast_power(k).discrete_log(A) == k % A.frobenius_decomposition().multiplicative_order()


def test_a_hard_logarithm_is_not_taken_if_it_is_not_needed():
    K = GF(2**521 - 1)
    x = K["x"].gen()
    hard = x.parent().irreducible_element(5, algorithm="random")
    for blocks, k in (([(x - 3) ** 2, hard], 7**150), ([hard], 10**7), ([x**3, hard], 2)):
        A = block_diagonal_matrix([companion_matrix(f) for f in blocks], subdivide=False)
        assert A.fast_power(k).discrete_log(A) == k
    with pytest.raises(ValueError, match="although it is a polynomial"):
        (A + 1).discrete_log(A)


def test_giving_up_is_not_taken_for_a_proof(monkeypatch):
    monkeypatch.setattr(logarithm, "_LAST_SEARCH", 4)
    monkeypatch.setattr(field_logarithm, "_by_pari", Mock(side_effect=PariError(0, "too many iterations", None)))
    A = matrix(GF(2 * 1000000289 + 1), [[4]])
    with pytest.raises(NotImplementedError, match="an order of 30 bits, in a field of about 31 bits"):
        A.fast_power(3**18).discrete_log(A)


def test_the_base_may_be_over_a_smaller_ring():
    A = matrix(ZZ, [[0, 1], [1, 1]])
    B = A.change_ring(GF(49)) ** 5
    assert B.discrete_log(A) == B.discrete_log(A.change_ring(GF(7))) == (A**5).discrete_log(A.change_ring(GF(49))) == 5


def test_errors():
    A = matrix(GF(7), [[1, 1], [0, 1]])
    D = A.frobenius_decomposition()
    for error, message, call in [
        (ValueError, "not even a polynomial", lambda: A.T.discrete_log(A)),
        (ValueError, "B must be 2 x 2 like A, not 1 x 2", lambda: A[:1].discrete_log(A)),
        (TypeError, "size 5", lambda: A.discrete_log(matrix(GF(5), 2))),
        (TypeError, "finite field", lambda: matrix(ZZ, 2).discrete_log(matrix(ZZ, 2))),
        (TypeError, "A must be a matrix", lambda: A.discrete_log(2)),
        (ValueError, "does not even lie in the span", lambda: D.steps_between([1, 0], [0, 1])),
        (ValueError, "w must be one vector, not 2", lambda: D.steps_between([1, 0], A)),
        (ValueError, "characteristic 7 divides", lambda: A.nth_root(14)),
        (ValueError, "Jordan block of size 2", lambda: (A - 1).nth_root(2)),
        (ValueError, "exponent -1: it is singular", lambda: (A - 1).nth_root(-1)),
        (TypeError, "e must be an integer, not 1/2", lambda: A.nth_root(ZZ(1) / 2)),
        (ZeroDivisionError, "not nilpotent", lambda: matrix(GF(7), [[1, 0], [0, 0]]).projective_order()),
    ]:
        with pytest.raises(error, match=message):
            call()
