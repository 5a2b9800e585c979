import pytest
from prompt import GF, identity_matrix, matrix, random_matrix, random_vector
from support import PRIMES, slow_indices, slow_iterates, structured

ALGORITHMS = [None, "naive", "keller_gehrig", "polynomial", "hybrid", "compressed"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("p", PRIMES)
def test_basis_indices_and_iterates(p, algorithm):
    A = structured(p, 9)
    u = random_vector(GF(p), 9)
    U = matrix([0 * u, A * (A - 1) * u, u, A * u, random_vector(GF(p), 9)]).T
    indices = slow_indices(A, U)
    basis = slow_iterates(A, U, indices)
    assert A.maximal_krylov_basis(U, indices=True, algorithm=algorithm) == (basis, indices)
    assert A.maximal_krylov_indices(U, algorithm=algorithm) == indices
    assert A.T.maximal_krylov_basis(U.T, side="left", algorithm=algorithm) == basis.T
    counts = [2, 0, 21, 1, 9]
    assert A.krylov_iterates(U, counts, algorithm=algorithm) == slow_iterates(A, U, counts)
    assert A.T.krylov_iterates(U.T, 3, side="left", algorithm=algorithm) == slow_iterates(A, U, [3] * 5).T


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_nothing_is_ordinary_input(algorithm):
    K = GF(5)
    assert matrix(K, 0).maximal_krylov_basis(matrix(K, 0, 2), indices=True, algorithm=algorithm) == (
        matrix(K, 0),
        (0, 0),
    )
    assert matrix(K, 0).krylov_iterates(matrix(K, 0, 2), 3, algorithm=algorithm) == matrix(K, 0, 6)
    assert identity_matrix(K, 3).maximal_krylov_basis([], algorithm=algorithm) == matrix(K, 3, 0)
    assert identity_matrix(K, 3).krylov_iterates([], 4, algorithm=algorithm) == matrix(K, 3, 0)


@pytest.mark.parametrize("p", [2, 97, 65521])
def test_large_basis_and_long_iterates(p):
    A, U = random_matrix(GF(p), 1100), random_matrix(GF(p), 1100, 3)
    K, d = A.maximal_krylov_basis(U, indices=True)
    assert K.rank() == sum(d) and K.augment(A * K).augment(U).rank() == sum(d)
    iterates = A.krylov_iterates(U.column(0), 4000)
    assert iterates[:, : d[0]] == K[:, : d[0]] and A * iterates[:, :-1] == iterates[:, 1:]


@pytest.mark.parametrize("p", [2, 65521, 2**127 - 1])
def test_fraction_and_minimal_polynomial(p):
    A, U = structured(p, 8), random_matrix(GF(p), 8, 3)
    S, T = A.krylov_fraction(U, "t")
    assert T.base_ring() is GF(p)["t"] and (T.base_ring().gen() - A) * S == U * T
    assert T.is_reduced(row_wise=False) and sum(T.column_degrees()) == sum(slow_indices(A, U))
    assert A.vector_minpoly(U.column(0)) == A.cyclic_subspace(U.column(0), var="x")[0]
    assert A.vector_minpoly(U.column(0), side="left") == A.T.vector_minpoly(U.column(0))


@pytest.mark.parametrize("p", [2, 97, 2**127 - 1])
def test_kalman(p):
    A = structured(p, 10)
    B, C = A * random_matrix(GF(p), 10, 2), random_matrix(GF(p), 1, 10)
    P, (r, rest) = A.kalman_decomposition(B)
    assert (r, rest) == (sum(slow_indices(A, B)), 10 - r) and (~P * A * P)[r:, :r] == 0 and (~P * B)[r:] == 0
    P, (a, b, c, d) = A.kalman_decomposition(B, C)
    assert a + b == r and b + d == sum(slow_indices(A.T, C.T)) and (~P * B)[r:] == 0
    assert (C * P)[:, :a] == 0 and (C * P)[:, r : r + c] == 0
