"""Linear maps and elements of matrix groups. The oracle is Sage's own action of the map on a vector."""

import pytest
from prompt import GF, GL, MatrixGroup, dumps, linear_transformation, loads, matrix, random_matrix, vector
from support import structured

import sage_krylov

K = GF(7)


def domain(kind):
    if kind == "ambient":
        return K**4
    while (basis := random_matrix(K, 4, 4 if kind == "own basis" else 6)).rank() < 4:
        pass
    return (K ** basis.ncols()).subspace_with_basis(basis.rows())


@pytest.fixture(params=[(kind, side) for kind in ("ambient", "own basis", "subspace") for side in ("left", "right")])
def T(request):
    kind, side = request.param
    V = domain(kind)
    return V.Hom(V)(structured(7, 4) + 2, side=side)


def orbit(T, v, count):
    return [v, *orbit(T, T(v), count - 1)] if count else []


def test_the_krylov_methods_iterate_the_map(T):
    V = T.domain()
    for v in (V.random_element(), *V.basis()):
        images = orbit(T, v, 5)
        degree = matrix(images).rank()
        assert T.krylov_iterates(v, 5).columns() == T.krylov_iterates(v, 5, side="left").rows() == images
        assert T.maximal_krylov_basis(v).columns() == T.maximal_krylov_basis(v, side="left").rows() == images[:degree]
        assert (
            T.maximal_krylov_indices(matrix([v]).T) == T.maximal_krylov_indices(matrix([v]), side="left") == (degree,)
        )
        for side in ("left", "right"):
            f = T.vector_minpoly(v, side=side)
            assert f.degree() == degree and sum(c * w for c, w in zip(f, images, strict=False)) == 0


def test_the_fraction_and_the_kalman_decomposition_are_those_of_the_map(T):
    V = T.domain()
    v, C = V.random_element(), random_matrix(K, 1, V.degree())
    S, denominator = T.krylov_fraction(v)
    f = denominator[0, 0]
    terms = [vector(K, [entry[t] for entry in S.column(0)]) for t in range(f.degree() + 1)]
    assert all(lower - T(term) == c * v for lower, term, c in zip([0 * v, *terms], terms, f, strict=False))
    P, (a, b, c, _) = T.kalman_decomposition(v, C)
    hidden = matrix([[C[0] * w for w in orbit(T, u, 4)] for u in V.basis()]).left_kernel().basis_matrix()
    assert P.column_space() == V and P[:, : a + b].column_space() == matrix(orbit(T, v, 4)).row_space()
    assert P[:, :a].augment(P[:, a + b : a + b + c]).column_space() == (hidden * V.basis_matrix()).row_space()


def test_the_decomposition_applies_the_map(T):
    D = T.frobenius_decomposition()
    images = orbit(T, T.domain().random_element(), 6)
    for known in (D, loads(dumps(D))):
        assert known == D
        for side in ("left", "right"):
            assert known.apply_power(5, images[0], side=side) == images[5]
            assert known.steps_between(images[0], images[5], side=side) == images.index(images[5])
        assert known.apply_power(2, images[:2]).columns() == known.apply_power(2, images[:2], side="left").rows()
        assert known.apply_power(2, images[:2]).columns() == images[2:4]


def test_the_matrix_of_a_map_keeps_its_own_decomposition(T):
    A, v = T.matrix(), vector(K, [1, 2, 3, 5])
    D, plain = T.frobenius_decomposition(), A.frobenius_decomposition()
    assert T.frobenius_decomposition() is D != plain and D.transformation() == plain.transformation()
    assert plain.apply_power(1, v) == A * v and plain.apply_power(1, v, side="left") == v * A


def test_the_other_methods_take_the_matrix(T):
    A = T.matrix()
    for name, arguments in (
        ("fast_power", [5]),
        ("evaluate_polynomial", [K["x"]([1, 2, 3])]),
        ("frobenius_form", []),
        ("similarity_invariants", []),
        ("similarity_transformation", [A.T]),
        ("primary_form", []),
        ("jordan_chevalley", []),
        ("centralizer_order", []),
        ("eventual_period", []),
    ):
        assert getattr(T, name)(*arguments) == getattr(A, name)(*arguments)
    assert T.fast_power(3) == (T * T * T).matrix()
    assert list(T.intertwiner_basis(T)) == list(T.centralizer_basis()) == list(A.centralizer_basis())


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_logarithm_compares_maps_and_not_their_matrices(T, side):
    V, cube = T.domain(), T * T * T
    expected = T.matrix().fast_power(3).discrete_log(T.matrix())
    for W in (V, V.ambient_vector_space().subspace_with_basis([V.gen(0) + V.gen(1), *V.basis()[:0:-1]])):
        M = matrix([W.coordinates(cube(w)) for w in W.basis()])
        S = W.Hom(W)(M if side == "left" else M.T, side=side)
        assert S.discrete_log(T) == T.frobenius_decomposition().discrete_log(S) == expected
    assert cube.matrix().discrete_log(T) == expected


def test_what_lies_outside_the_domain_is_refused():
    V, W = (K**3).subspace([[0, 1, 0], [0, 0, 1]]), (K**3).subspace([[1, 0, 0], [0, 0, 1]])
    T = V.Hom(V)(matrix(K, [[2, 1], [0, 2]]))
    with pytest.raises(ValueError, match="v must lie in the domain of the linear map"):
        T.frobenius_decomposition().apply_power(1, [1, 0, 0])
    with pytest.raises(ValueError, match="v must have length 3, not 2"):
        T.vector_minpoly([1, 0])
    for S in (W.Hom(W)(T.matrix()), linear_transformation(T.matrix())):
        with pytest.raises(ValueError, match="B must map the domain of A to itself"):
            S.discrete_log(T)


def test_elements_of_matrix_groups_stand_for_their_matrices():
    M, v = matrix(K, [[3, 0, 0], [1, 3, 0], [0, 1, 5]]), vector(K, [1, 2, 4])
    for g in (GL(3, 7)(M), MatrixGroup([M]).gen(0)):
        assert g.frobenius_form(transformation=True) == M.frobenius_form(transformation=True)
        assert sage_krylov.fast_power(g, -20) == g.fast_power(-20) == M**-20
        assert M.T.similarity_transformation(g) == M.T.similarity_transformation(M)
        assert (g**5).discrete_log(g) == 5 and g.eventual_period() == (0, 42)
        D = loads(dumps(g.frobenius_decomposition()))
        assert D.apply_power(1, v) == g.krylov_iterates(v, 2).column(1) == M * v
        assert D.apply_power(1, v, side="left") == g.krylov_iterates(v, 2, side="left").row(1) == v * M
        assert D.steps_between(v, M * v) == D.steps_between(v, v * M, side="left") == 1
