"""Extension fields in each of Sage's implementations."""

from copy import copy

import pytest
from prompt import (
    GF,
    QQ,
    ZZ,
    MatrixSpace,
    PolynomialRing,
    block_diagonal_matrix,
    companion_matrix,
    dumps,
    loads,
    matrix,
    polygen,
    random_matrix,
    vector,
)
from support import monic, random_invariants, slow_indices, slow_iterates, with_invariants

import sage_krylov
from sage_krylov._conversion import elements, fields, layouts, matrices, storage

AES = [1, 1, 0, 1, 1, 0, 0, 0, 1]  # it is not primitive
WIDE = 2**255 - 19


def residue_field(p, degree):
    R = GF(p)["t"]
    return R.residue_field(-R.irreducible_element(degree, algorithm="first_lexicographic"))


FIELDS = {
    "4": lambda: GF(4, "a"),
    "8": lambda: GF(8, "a"),
    "2^5": lambda: GF(2**5, "a"),
    "AES": lambda: GF(2**8, "a", modulus=GF(2)["x"](AES)),
    "AES in NTL": lambda: GF(2**8, "a", modulus=GF(2)["x"](AES), impl="ntl"),
    "2^16": lambda: GF(2**16, "a"),
    "2^64": lambda: GF(2**64, "a"),
    "2^128": lambda: GF(2**128, "a"),
    "2^70 in PARI": lambda: GF(2**70, "a", impl="pari_ffelt"),
    "9": lambda: GF(9, "a"),
    "49 as logarithms": lambda: GF(49, "a", repr="log"),
    "49 in PARI": lambda: GF(49, "i", modulus=GF(7)["x"]([1, 0, 1]), impl="pari_ffelt"),
    "3^10": lambda: GF(3**10, "a"),
    "3^40": lambda: GF(3**40, "a"),
    "257^3": lambda: GF(257**3, "a"),
    "(2^64 - 59)^2": lambda: GF((2**64 - 59) ** 2, "a"),
    "(2^255 - 19)^2": lambda: GF(WIDE**2, "a"),
    "residues of order 16": lambda: residue_field(2, 4),
    "residues of order 27": lambda: residue_field(3, 3),
    "residues of order 2^20": lambda: residue_field(2, 20),
    "residues of order 3^20": lambda: residue_field(3, 20),
}


@pytest.fixture(params=FIELDS)
def K(request):
    K = FIELDS[request.param]()
    if "gfpn" in MatrixSpace(K, 2).Element.__name__ and not hasattr(K, "_cache"):
        pytest.skip("with MeatAxe, Sage cannot make its usual matrices over this field")
    return K


def awkward_elements(K):
    t, k = K.gen(), K.degree()
    return [K(0), K(1), K(-1), t, t ** (k - 1), -sum(t**u for u in range(k))] + [K.random_element() for _ in range(130)]


def test_every_job(K):
    chain = random_invariants(K, 7)
    A, U = with_invariants(chain), matrix(K, 7, 2, lambda i, j: K.random_element())
    D, f = A.frobenius_decomposition(), monic(K["y"], 20)
    F, P = A.frobenius_form(transformation=True, algorithm="deterministic")
    assert A * P == P * F and P.rank() == 7 and F.parent() is P.parent() is A.parent()
    assert D.invariants() == chain and D.minpoly().parent() is K["x"]
    assert A.fast_power(3**20) == D.power(3**20) == A ** (3**20) and D.evaluate(f) == f(A)
    assert (A + A.T).fast_power(9) == (A + A.T) ** 9 and (A + A.T).evaluate_polynomial(f) == f(A + A.T)
    basis = slow_iterates(A, U, slow_indices(A, U))
    for algorithm in (None, "naive", "keller_gehrig", "polynomial", "hybrid", "compressed"):
        assert A.maximal_krylov_basis(U, algorithm=algorithm) == basis
    S, T = A.krylov_fraction(U)
    assert (T.base_ring().gen() - A) * S == U * T and A.kalman_decomposition(U)[1][0] == basis.ncols()
    restored = loads(dumps(D))
    assert restored == D and restored.power(5) == A**5 and restored.form().base_ring() == K


@pytest.mark.parametrize("is_direct", [True, False])
def test_elements_cross_the_bridge_unchanged(K, is_direct, monkeypatch):
    if not is_direct:
        monkeypatch.setattr(elements, "_STORAGES", {})
    field, values = fields.Field(K), awkward_elements(K)
    codes = [
        sum(int(c) << elements.coefficient_bits(field.p) * u for u, c in enumerate(x.polynomial())) for x in values
    ]
    row = matrices.read_rows(field, values, 1, len(values))
    assert row.list() == codes
    written = row.list(field.elements)
    assert written == values and all(x.parent() is K for x in written)
    # A value that was overwritten must also serve as an operand.
    assert [(x * x + x, hash(x), str(x)) for x in written] == [(x * x + x, hash(x), str(x)) for x in values]


def test_the_direct_ways_are_found(K, monkeypatch):
    field, values = fields.finite_field(K), awkward_elements(K)
    if field.order > elements.LARGEST_TABLE:
        monkeypatch.setattr(elements.Coding, "element", None)
        monkeypatch.setattr(elements, "coefficients", None)
    for options in ({}, {"sparse": True}, {"implementation": "generic"}):
        M = MatrixSpace(K, 2, len(values) // 2, **options)(values)
        native = matrices.read_matrix(field, M, True)
        assert native.list(field.elements) == M.T.list() and matrices.write_matrix(field, native, True, M.parent()) == M
        assert storage.item_of(type(M), K) is None or layouts.buffers_of(type(M), K) is not None


def test_small_binary_fields_of_pari_get_generic_matrices():
    K = GF(16, "a", impl="pari_ffelt")
    A = MatrixSpace(K, 3, implementation="generic")([K.random_element() for _ in range(9)])
    F, P = A.frobenius_form(transformation=True)
    assert A * P == P * F and P.parent() is F.parent() is A.parent()


@pytest.mark.parametrize("name", ["AES", "9", "2^128", "3^40"])
def test_the_prime_field_is_coerced(name):
    K = FIELDS[name]()
    A, k = random_matrix(K, 3), K.prime_subfield()
    U = matrix(k, [[1, 0], [1, 1], [0, -1]])
    expected = A.krylov_iterates(U.change_ring(K), 3)
    for vectors in (U, U.sparse_matrix(), U.lift(), U.lift() / 7 * 7, U.columns(), [[k(1), K(1), 0], [0, QQ(1), -1]]):
        assert A.krylov_iterates(vectors, 3) == expected
    for R in (k["x"], ZZ["x"], PolynomialRing(k, "x", sparse=True)):
        assert A.evaluate_polynomial(R([1, -1, 0, 1])) == A**3 - A + 1
    y = PolynomialRing(K, "y", sparse=True).gen()
    assert A.evaluate_polynomial(y ** (10**9) - K.gen()) == A ** (10**9) - K.gen()
    assert A.evaluate_polynomial(K.gen()) == K.gen() and A.evaluate_polynomial((y + K.gen()) / (y**2 + 1)) == (
        A + K.gen()
    ) * ~(A**2 + 1)


def test_other_implementations_and_subfields_are_coerced():
    K, L = FIELDS["AES"](), FIELDS["AES in NTL"]()
    A, v = random_matrix(K, 2), vector(K, [K.gen() ** 7, K.gen() + 1])
    w = vector(L, [L.gen() ** 7, L.gen() + 1])
    assert A.krylov_iterates(w, 2) == A.krylov_iterates(w.column(), 2) == A.krylov_iterates(v, 2)
    B, t = random_matrix(GF(81), 2), GF(9).gen()
    assert (
        B.krylov_iterates([t, 1], 2) == B.krylov_iterates(matrix([[t], [1]]), 2) == B.krylov_iterates([GF(81)(t), 1], 2)
    )


def test_fields_with_different_moduli_do_not_mix():
    x = polygen(GF(3))
    K, L = GF(9, "a", modulus=x**2 + 1), GF(9, "a", modulus=x**2 + x + 2)
    A, B = random_matrix(K, 2), random_matrix(L, 2)
    for call in (
        lambda: A.krylov_iterates(B, 1),
        lambda: A.vector_minpoly(B.row(0)),
        lambda: A.vector_minpoly([L.gen(), K.gen()]),
        lambda: A.similarity_transformation(B),
        lambda: A.evaluate_polynomial(L["x"].gen()),
        lambda: A.evaluate_polynomial(L.gen()),
        lambda: sage_krylov.polymat.truncated_product(A.change_ring(K["x"]), B.change_ring(L["x"]), 1),
    ):
        with pytest.raises(TypeError, match=r"modulus x\^2 \+ 1, and the second has x\^2 \+ x \+ 2"):
            call()
    with pytest.raises(TypeError, match="size 3.2"):
        random_matrix(GF(3), 2).vector_minpoly(A.row(0))


def test_a_reducible_modulus_is_refused():
    K = GF(3**20, "a", modulus=polygen(GF(3)) ** 20 + 1, check_irreducible=False)
    with pytest.raises(TypeError, match=r"x\^20 \+ 1 is not irreducible"):
        matrix(K, 2).frobenius_form()


@pytest.mark.parametrize("q", [4, 2**8, 9, 17**2])
def test_large_known_invariants(q):
    K = GF(q, "a")
    for chain in (random_invariants(K, 400), [monic(K["x"], 400)]):
        F = block_diagonal_matrix([companion_matrix(f) for f in chain], subdivide=False).dense_matrix()
        A = copy(F.T)
        for i in range(20):
            A.add_multiple_of_row(i, 399 - 7 * i, K.gen())
            A.add_multiple_of_column(399 - 7 * i, i, -K.gen())
        form, P = A.frobenius_form(transformation=True)
        v = vector([K.random_element() for _ in range(400)])
        assert form == F and A * (P * v) == P * (F * v) != 0
