"""Which calls accelerate() takes when it is not forced. Only cases far from any threshold are listed."""

import csv
import math
from copy import copy

import pytest
from prompt import GF, ZZ, Zmod, identity_matrix, matrix, random_matrix, random_vector
from support import answered, monic

import sage_krylov
from sage_krylov._bindings import core
from sage_krylov._conversion import fields
from sage_krylov._conversion.layouts import shape_slot
from sage_krylov._conversion.storage import POLYNOMIAL_MATRIX, POLYNOMIAL_ORDERS, RATIONAL_MATRICES, STORAGES
from sage_krylov._takeover import decision, patching, switch


def cycle(K, n, length=None):
    length = length or n
    return matrix(K, n, n, {(i, i - i % length + (i + 1) % length): 1 for i in range(n)}, sparse=True)


def band(K, n):
    return 1 + cycle(K, n) + cycle(K, n).T


def orbit(A):
    return A.cyclic_subspace((A.base_ring() ** A.nrows()).gen(0))


P, Q = GF(65521), GF(2**61 - 1)


@pytest.mark.parametrize(
    ("make", "job", "name"),
    [
        (lambda: band(P, 300), lambda A: A ** (2**64), "power"),
        (lambda: band(GF(7), 1000), lambda A: A**256, "power"),
        (lambda: band(Q, 400), lambda A: A**128, "power"),
        (lambda: band(P, 300), lambda A: monic(P["x"], 60)(A), "_evaluate_polynomial"),
        (lambda: band(Q, 800), lambda A: A**2, None),
        (lambda: cycle(Q, 600), lambda A: A**16, None),
        (lambda: matrix(Q, 600, {(0, j): 1 for j in range(600)}), lambda A: A ** (2**64), None),
        (lambda: matrix(P, 2000, {(0, 1): 1}), lambda A: A ** (2**200), None),
        (lambda: matrix(P, 10**6, {(0, 0): 1, (0, 1): 1}), lambda A: A**4, None),
        (lambda: random_matrix(GF(2**31 - 1), 3), lambda A: A ** (3**3000), "power"),
        (lambda: random_matrix(GF(2**31 - 1), 2), lambda A: A**2, None),
        (lambda: random_matrix(GF(2**16), 100), lambda A: A ** (2**64), "power"),
        (lambda: random_matrix(GF(2**16), 100), lambda A: A * A, "product"),
        (lambda: random_matrix(GF(2**127 - 1), 100), lambda A: ~A, "inverse"),
        (lambda: random_matrix(Q, 30), lambda A: A * A, "product"),
        (lambda: random_matrix(Q, 300), lambda A: A[:1] * A, "product"),
        (lambda: random_matrix(Q, 30), lambda A: A.rank(), "rank"),
        (lambda: random_matrix(P, 50), lambda A: A.LU(), "LU"),
        (lambda: random_matrix(GF(3**20), 90), lambda A: A.row(0) * A, "product"),
        (lambda: random_matrix(P, 300), lambda A: A * A.row(0), None),
        (lambda: random_matrix(GF(9), 2), lambda A: A * A, None),
        (lambda: random_matrix(GF(2), 30), lambda A: A**2, None),
        (lambda: random_matrix(GF(2), 300), lambda A: A ** (3**160), "power"),
        (lambda: random_matrix(GF(7), 3), lambda A: (GF(7)["x"].gen() ** 10000 + 1)(A), None),
        (lambda: random_matrix(GF(7), 3), lambda A: (GF(7)["x"].gen() ** 100000 + 1)(A), "_evaluate_polynomial"),
        (lambda: random_matrix(P, 1000), lambda A: A.minpoly(proof=False), "minpoly"),
        (lambda: cycle(P, 400, 10).dense_matrix(), lambda A: A.minpoly(), "minpoly"),
        (lambda: 3 * identity_matrix(P, 400), lambda A: A.minpoly(), None),
        (lambda: cycle(P, 3000, 2), orbit, "cyclic_subspace"),
        (lambda: band(Q, 300), lambda A: A.det(), "sparse_determinant"),
        (lambda: band(GF(7), 20), lambda A: A.rank(), None),
        (lambda: cycle(P, 300), orbit, "cyclic_subspace"),
    ],
)
def test_the_plugin_takes_the_calls_that_it_gains_on(make, job, name):
    A = make()
    fields.finite_field(A.base_ring())
    with sage_krylov.accelerate(), answered() as names:
        job(A)
    assert name in names if name else not names


@pytest.mark.parametrize("degree", [2, 40, 600])
def test_a_short_minimal_polynomial_without_proof_takes_no_frobenius_form(degree, monkeypatch):
    K, forms, original = GF(8388593), [], core.invariant_factors
    monkeypatch.setattr(core, "invariant_factors", lambda *args: forms.append(1) or original(*args))
    monkeypatch.setattr("secrets.randbits", lambda bits: 5)
    A = 3 * cycle(K, 600, degree).dense_matrix()
    with sage_krylov.accelerate(), answered() as names:
        assert A.minpoly(proof=False) == K["x"].gen() ** degree - 3**degree
    assert names == {"minpoly"} and bool(forms) == (degree == 600)


def test_the_table_has_every_class_and_job():
    rows = list(csv.DictReader(decision.TABLE.read_text().splitlines()[1:]))
    for name, storage in STORAGES.items():
        own = [row for row in rows if row["matrix"] == name and row["element"] != decision.COMPOSITE]
        assert len(own) == len(storage.orders) or (storage.like and not own), name
        methods = switch.FOR_ALL + ([] if storage.is_sparse else switch.FOR_DENSE)
        jobs = {method.__name__ for method in methods} - set(switch.DECIDED_AS) | {"power", "inverse"}
        jobs |= set(switch.FOR_SPARSE if storage.is_sparse else ())
        assert all(row[job] for row in own for job in jobs), name
        composite = [row for row in rows if row["matrix"] == name and row not in own]
        assert len(composite) == len(storage.moduli) and all(row["power"] and row["charpoly"] for row in composite)
    assert sorted(row["matrix"] for row in rows if row["matrix"] in RATIONAL_MATRICES) == sorted(RATIONAL_MATRICES)
    own = [row for row in rows if row["matrix"] == POLYNOMIAL_MATRIX]
    assert len(own) == len(POLYNOMIAL_ORDERS)
    assert all(row[job] for row in own for job in row if job.startswith("polynomial"))


def test_a_call_gets_the_nearest_row_and_its_level(monkeypatch):
    rows = [
        decision.Row("Matrix_generic_dense", "IntegerMod_gmp", 64, {"job": (50, 20, 5)}),
        decision.Row("Matrix_generic_dense", "IntegerMod_gmp", 256, {"job": (7,)}),
        decision.Row("Matrix_generic_dense", "another class", 61, {"job": (1,)}),
    ]
    monkeypatch.setattr(decision, "_rows_of", lambda cls: rows)
    monkeypatch.setattr(decision, "_chosen", {})
    levels = [decision.threshold(matrix(Q, 1), "job", level) for level in (0, 1, 1.9, 2, 4, 5, 10**6)]
    assert levels == [math.inf, 50, 50, 20, 20, 5, 5]
    assert decision.threshold(matrix(GF(2**255 - 19), 1), "job") == 7
    assert decision.threshold(matrix(Q, 1), "other") == decision.threshold(matrix(ZZ["t"], 1), "job") == math.inf


def test_a_ring_is_not_prepared_for_one_small_call():
    A = random_matrix(GF(2**62 - 87), 15)
    with sage_krylov.accelerate():
        for expected in (set(), {"product"}):
            with answered() as names:
                A * A
            assert names == expected


@pytest.mark.parametrize("slot", [0, shape_slot()])
def test_tiny_matrices_reach_no_python_code(monkeypatch, slot):
    asked = []
    monkeypatch.setattr(decision, "threshold", lambda A, *_: asked.append(A.dimensions()) or math.inf)
    with sage_krylov.accelerate():
        patching.read_shapes_at(slot)
        for shape in ((1, 1), (2, 2000), (2000, 2)):
            A = random_matrix(P, *shape)
            A * random_vector(P, shape[1]), copy(A).echelonize()
    patching.read_shapes_at(shape_slot())
    assert asked == [(2, 2000)] * 2 + [(2000, 2)] * 2


@pytest.mark.parametrize("modulus", [10007, ZZ(2**1023).next_probable_prime()], ids=["small", "large"])
def test_zmod_is_not_declared_a_field(modulus):
    ring = Zmod(modulus)
    A, category = matrix(ring, [[1, 2], [3, 4]]), ring.category()
    expected = A ** (3**900)
    for force in (False, True):
        with sage_krylov.accelerate(force=force), answered() as names:
            assert A ** (3**900) == expected
        assert names == {"power"}
    assert ring.category() is category
