from hypothesis import given, settings
from hypothesis import strategies as st
from prompt import GF, matrix
from support import slow_indices, slow_iterates

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)


@st.composite
def systems(draw):
    """A small matrix that is mostly zero, and some columns."""
    K = GF(draw(st.sampled_from([2, 3, 5, 65521, 2**64 + 13])))
    n, m = draw(st.integers(1, 7)), draw(st.integers(0, 4))
    entries = draw(st.lists(st.sampled_from([0, 0, 0, 1, -1, 2]), min_size=n * (n + m), max_size=n * (n + m)))
    return matrix(K, n, n, entries[: n * n]), matrix(K, n, m, entries[n * n :])


@seeded
@given(systems(), st.sampled_from([None, "naive", "keller_gehrig", "polynomial", "hybrid", "compressed"]))
def test_krylov_basis(system, algorithm):
    A, U = system
    indices = slow_indices(A, U)
    assert A.maximal_krylov_basis(U, indices=True, algorithm=algorithm) == (slow_iterates(A, U, indices), indices)


@seeded
@given(systems(), st.sampled_from([None, "las_vegas", "deterministic"]))
def test_frobenius_form(system, algorithm):
    A, _ = system
    F, P = A.frobenius_form(transformation=True, algorithm=algorithm)
    assert F == A.rational_form() == ~P * A * P


@seeded
@given(systems(), st.integers(0, 2**80))
def test_power(system, k):
    A, _ = system
    assert A.fast_power(k) == A.frobenius_decomposition().power(k) == A**k
