import pytest
from prompt import GF, QQ, ZZ, identity_matrix, matrix
from support import monic

from sage_krylov import polymat


def with_column_degrees(R, rows, degrees):
    return matrix(R, rows, len(degrees), lambda i, j: monic(R, degrees[j]) * R.base_ring().random_element())


def truncated(M, orders):
    return matrix(M.base_ring(), M.nrows(), M.ncols(), lambda i, j: M[i, j].truncate(orders[j]))


@pytest.fixture(params=[2, 97, 2**61 - 1, 2**127 - 1, 4, 9])
def R(request):
    return GF(request.param, "a")["y"]


@pytest.mark.parametrize("shifts", [None, [0, 40, -3, 7, 7], [10**30, 0, 0, 5, -(10**30)]])
def test_kernel(R, shifts):
    F = with_column_degrees(R, 2, [0, 25, 1, 3, 9])
    F = F.stack(R.gen() * F[0] + F[1])
    N = polymat.minimal_kernel_basis(F, shifts)
    small = shifts and [max(-200, min(shift, 200)) for shift in shifts]
    expected = F.minimal_kernel_basis(shifts=small, row_wise=False)
    assert N.base_ring() is R and F * N == 0 and N.is_reduced(shifts=small, row_wise=False)
    assert N.column_degrees(small) == sorted(expected.column_degrees(small))


def test_hermite_diagonal(R):
    diagonal = [monic(R, degree) for degree in (3, 0, 20, 1)]
    H = matrix(R, 4, lambda i, j: diagonal[i] if i == j else monic(R, 2) * (i < j))
    unimodular = matrix(R, 4, lambda i, j: 1 if i == j else monic(R, 5) * (i > j))
    assert polymat.hermite_diagonal(H * unimodular * unimodular.T) == diagonal


def test_series(R):
    P = 1 + R.gen() * with_column_degrees(R, 4, [0, 45, 2, 1])
    F, orders = with_column_degrees(R, 6, [80, 0, 1, 3]), [2, 0, 400, 17]
    Q = polymat.truncated_inverse(P, orders)
    assert Q == truncated(Q, orders) and truncated(P * Q, orders) == truncated(identity_matrix(R, 4), orders)
    assert polymat.truncated_product(F, P, orders) == truncated(F * P, orders)
    assert polymat.truncated_product(F, P, 10**40) == F * P


def test_empty_matrices(R):
    assert polymat.minimal_kernel_basis(matrix(R, 0, 2)).determinant().degree() == 0
    assert polymat.minimal_kernel_basis(matrix(R, 2, 0)) == matrix(R, 0)
    assert polymat.hermite_diagonal(matrix(R, 0)) == [] and polymat.truncated_inverse(matrix(R, 0), []) == matrix(R, 0)
    assert polymat.truncated_product(matrix(R, 2, 0), matrix(R, 0, 3), 4) == matrix(R, 2, 3)


def test_errors():
    x = GF(7)["x"].gen()
    T = matrix([[x, 1], [x**2, x]])
    for error, message, call in [
        (ValueError, "singular", lambda: polymat.hermite_diagonal(T)),
        (ValueError, "square, not 1 x 2", lambda: polymat.hermite_diagonal(T[:1])),
        (ValueError, r"P\(0\) is not invertible", lambda: polymat.truncated_inverse(T, 0)),
        (ValueError, "2 entries, not 3", lambda: polymat.truncated_inverse(T + 1, [1, 2, 3])),
        (ValueError, "negative", lambda: polymat.truncated_product(T, T, [1, -2])),
        (ValueError, "2 rows, not 1", lambda: polymat.truncated_product(T, T[:1], 1)),
        (ValueError, "shifts must have 2 entries", lambda: polymat.minimal_kernel_basis(T, [1])),
        (MemoryError, "GB", lambda: polymat.truncated_inverse(T + 1, 10**13)),
        (TypeError, "finite field", lambda: polymat.hermite_diagonal(matrix(QQ["x"], 1))),
        (TypeError, r"GF\(q\)\[x\]", lambda: polymat.hermite_diagonal(matrix(ZZ, 1))),
    ]:
        with pytest.raises(error, match=message):
            call()
