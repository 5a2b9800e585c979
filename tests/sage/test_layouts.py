"""The direct copies from and to the memory of Sage's objects, and the probes on which they rest."""

import ctypes
import gc

import pytest
from prompt import GF, MatrixSpace, PolynomialRing, Zmod, random_matrix, random_vector
from support import PRIMES, monic

from sage_krylov._bindings import core
from sage_krylov._conversion import fields, layouts, matrices, poly_matrices, polynomial_layouts, polynomials, storage


@pytest.mark.parametrize("p", PRIMES)
def test_direct_conversion_agrees_with_the_public_methods(p):
    field = fields.finite_field(GF(p))
    M = random_matrix(GF(p), 70, 131)
    M[0, 0], M[0, 1] = 0, -1
    native = matrices.read_matrix(field, M, True)
    assert native.list() == [int(entry) for entry in M.T.list()]
    assert matrices.write_matrix(field, native, True) == M and matrices.write_matrix(field, native) == M.T
    if storage.item_of(type(M), GF(p)) is not None:
        assert layouts.buffers_of(type(M), GF(p)) is not None
    for sparse in (False, True):
        assert layouts.entries_slot(MatrixSpace(GF(2**61 - 1), 1, sparse=sparse).Element) is not None


@pytest.mark.parametrize("p", [2, 3, 65521, 2**61 - 1, 2**127 - 1])
@pytest.mark.parametrize("options", [{}, {"implementation": "NTL"}, {"implementation": "generic"}, {"sparse": True}])
def test_polynomials_are_written_as_sage_makes_them(p, options):
    ring, field = PolynomialRing(GF(p), "t", **options), fields.finite_field(GF(p))
    for length in (0, 1, 2, 3, 63, 64, 65, 128, 129, 1000):
        coefficients = [*random_vector(GF(p), length), -1][1:]
        row = matrices.read_rows(field, [int(GF(p)(c)) for c in coefficients] + [0] * 70, 1, length + 70)
        f = polynomials.write_polynomial(row.trimmed_row(0), ring)
        assert f.parent() is ring and f == ring(coefficients) and f.degree() == length - 1
        assert f * f == ring(coefficients) ** 2
    assert ring.gen().list() == [0, 1] and ring.one().list() == [1]


@pytest.mark.parametrize("q", [2, 3, 2**61 - 1, 2**64 - 59, 2**255 - 19, 4, 9, 2**70, 3**20, (2**64 + 13) ** 2])
def test_matrices_of_polynomials_are_copied_directly(q, monkeypatch):
    K = GF(q, "a")
    field = fields.finite_field(K)
    for ring in {K["t"], PolynomialRing(K, "t", implementation="NTL")}:
        assert polynomial_layouts.converter_of(ring) is not None
        entries = [monic(ring, degree) * K.gen() << degree % 3 for degree in (0, 1, 62, 63, 64, 130, 17, 18)]
        M = MatrixSpace(ring, 2, 5)([*entries, 0, -1])
        for transposed in (False, True):
            native = poly_matrices.read_poly_matrix(field, M, transposed)
            copy = poly_matrices.write_poly_matrix(native, ring, transposed)
            # The result must also bear Sage's own arithmetic.
            assert copy == M and [f.list() for f in copy.list()] == [f.list() for f in M.list()]
            assert copy * copy.T == M * M.T and hash(copy[1, 0]) == hash(M[1, 0])
            with monkeypatch.context() as patch:
                patch.setattr(poly_matrices, "converter_of", lambda _: None)
                assert poly_matrices.read_poly_matrix(field, M, transposed).expand()[0].equals(native.expand()[0])
                assert poly_matrices.write_poly_matrix(native, ring, transposed) == M
                terms = poly_matrices.count_terms(M)
            assert poly_matrices.count_terms(M) == terms


def test_another_storage_of_polynomials_is_noticed(monkeypatch):
    monkeypatch.setitem(polynomial_layouts._KINDS, "Polynomial_zmod_flint", polynomial_layouts.Kind.NTL_INTEGERS)
    assert polynomial_layouts.converter_of(GF(101)["unseen"]) is None


def check_both_ways(space):
    field, cls = fields.finite_field(space.base_ring()), space.Element
    assert layouts.buffers_of(cls, field.ring) is not None
    M = space(random_matrix(field.ring, *space.dims()).list())
    M[0] = 0
    for transposed in (False, True):
        native = matrices.read_matrix(field, M, transposed)
        assert native.list(field.elements) == (M.T if transposed else M).list()
        copy = matrices.write_matrix(field, native, transposed, space)
        assert type(copy) is cls and copy == M and copy.dict() == M.dict()
        # The result must also bear Sage's own changes.
        copy[0, 0], copy[1, 1] = 1, 0
        assert (copy + M - M)[0, 0] == 1


@pytest.mark.parametrize("p", [2, 3, 251, 32749])
def test_sparse_rows_are_copied_directly(p):
    for shape in ((2, 2), (70, 131)):
        check_both_ways(MatrixSpace(GF(p), *shape, sparse=True))


@pytest.mark.parametrize("q", [3, 4, 5, 9, 16, 25, 27, 243, 251])
def test_the_rows_of_meataxe_are_copied_directly(q):
    cls = pytest.importorskip("sage.matrix.matrix_gfpn_dense").Matrix_gfpn_dense
    for shape in ((2, 2), (70, 131)):
        check_both_ways(MatrixSpace(GF(q, "a"), *shape, implementation=cls))


@pytest.mark.parametrize(
    ("ring", "stored"),
    [
        (GF(7), lambda k: k - 7 * (k > 3)),
        (GF(65521), lambda k: k - 65521 * (k > 32760)),
        (GF(2**8), lambda k: k if k < 2 else 257 - k),
    ],
    ids=["balanced floats", "balanced doubles", "another numbering"],
)
def test_another_encoding_is_noticed(ring, stored, monkeypatch):
    """Sage is made to store other numbers for its entries than we expect, although 0 and 1 stay what they are."""
    A = random_matrix(ring, 5)
    expected = A.fast_power(9)
    layouts.buffers_of(type(random_matrix(Zmod(2), 1)), Zmod(2))
    image = layouts._image
    monkeypatch.setattr(layouts, "_image", lambda row, *rest: image([*map(stored, row)], *rest))
    monkeypatch.setattr(layouts, "_buffers", {})
    assert layouts.buffers_of(type(A), ring) is None and A.fast_power(9) == expected == A**9


def test_many_elements_are_made_in_our_arenas_and_python_gets_its_own_back():
    def allocator():
        members = (ctypes.c_void_p * 3)()
        ctypes.pythonapi.PyObject_GetArenaAllocator(members)
        return list(members)

    K, n = GF(2**31 - 1), 600
    A = random_matrix(K, n)
    field = fields.finite_field(K)
    a, before, seen = matrices.read_matrix(field, A), allocator(), []
    entries = a.list(field.elements)
    assert entries == A.list() and not gc.is_tracked(entries) and allocator() == before

    def decode(code):
        if code:
            seen.append(allocator())
            raise ZeroDivisionError
        return K.zero()

    with pytest.raises(ZeroDivisionError):
        a.list(core.Elements(field.native, int, decode, K.one(), 0, 0, 0))
    assert len(seen) == 1 and seen[0] != before and allocator() == before
