"""Every kind of f that evaluate_polynomial takes."""

import prompt
import pytest
from prompt import GF, QQ, RR, ZZ, Factorization, LaurentPolynomialRing, PolynomialRing, Zmod, matrix, polygen
from support import monic, run_script, structured

from sage_krylov import polymat
from sage_krylov._algebra import reduction
from sage_krylov._conversion import polynomials

PRIMES = [2, 7, 2**61 - 1, 2**127 - 1]


def invertible(p):
    """A matrix with several invariant factors, for which A and A + 1 have inverses."""
    x = polygen(GF(p))
    block = prompt.companion_matrix(x**2 + x + 1 if p == 2 else x**2 + 3 * x + 5)
    return prompt.block_diagonal_matrix([block, block**2, block], subdivide=False).dense_matrix()


def values(A, f):
    return [A.evaluate_polynomial(f), A.sparse_matrix().evaluate_polynomial(f), A.frobenius_decomposition().evaluate(f)]


@pytest.mark.parametrize("p", PRIMES)
def test_quotients_and_factorisations(p):
    A = invertible(p)
    for ring in (GF(p), ZZ, QQ):
        x, t = polygen(ring), LaurentPolynomialRing(ring, "t").gen()
        for f, expected in (
            (1 / x, ~A),
            ((x**3 + 2) / (x + 1) ** 2, (A**3 + 2) * (A + 1) ** -2),
            (0 / x, 0 * A),
            (t + t**-2, A + A**-2),
            (t ** (10**12), A ** (10**12)),
            ((3 * x**2 - 3).factor(), 3 * A**2 - 3),
            (Factorization([(x + 1, 10**30), (x, -(10**20))]), (A + 1) ** (10**30) * A ** -(10**20)),
            (Factorization([]), A**0),
        ):
            assert values(A, f) == [expected] * 3, f


def test_rational_coefficients():
    A, x = invertible(7), polygen(QQ)
    assert A.evaluate_polynomial(x**2 / 2 + QQ((1, 3))) == 4 * A**2 + 5
    assert A.evaluate_polynomial(QQ((1, 2))) == 4
    assert A.evaluate_polynomial(x / (7 * x + 1)) == A.evaluate_polynomial((7 * x**2 + x).factor()) == A
    F = matrix([[polygen(GF(7))]])
    assert polymat.truncated_product(F, matrix([[x / 2]]), 3) == 4 * F**2


def test_elements_of_a_function_field():
    pytest.importorskip("sage.rings.function_field.element")
    from sage.rings.function_field.constructor import FunctionField

    A, x = invertible(7), FunctionField(GF(7), "x").gen()
    assert A.evaluate_polynomial(x + 1 / x) == A + ~A


@pytest.mark.skipif(not hasattr(prompt, "SR"), reason="this Sage has no symbolic expressions")
def test_symbolic_expressions():
    A, (x, y) = invertible(7), prompt.SR.var("x,y")
    assert values(A, 1 / x + (x + 1) ** (10**30) / 2 - 3) == [~A + 4 * (A + 1) ** (10**30) - 3] * 3
    assert A.evaluate_polynomial(prompt.SR(3)) == 3 and A.fast_power(prompt.SR(3)) == A**3
    for f in (x + y, x.sqrt(), x.sin(), x + 0.5, x**x, prompt.pi * x):
        with pytest.raises(TypeError, match="f must"):
            A.evaluate_polynomial(f)


@pytest.mark.parametrize(
    ("error", "message", "make"),
    [
        (ZeroDivisionError, "denominator of f is a singular matrix", lambda x: 1 / (x**2 + 3 * x + 5)),
        (ZeroDivisionError, "denominator of f is a singular matrix", lambda x: Factorization([(x**2 + 3 * x + 5, -3)])),
        (ZeroDivisionError, "f holds 1/7", lambda x: polygen(QQ) / 7),
        (TypeError, "size 5", lambda x: 1 / polygen(GF(5))),
        (TypeError, "Real Field", lambda x: 1 / polygen(RR)),
        (TypeError, "univariate", lambda x: 1 / PolynomialRing(ZZ, "a,b").gen()),
    ],
)
def test_errors(error, message, make):
    with pytest.raises(error, match=message):
        invertible(7).evaluate_polynomial(make(polygen(GF(7))))


def test_the_empty_matrix():
    assert matrix(GF(7), 0).evaluate_polynomial(1 / polygen(GF(7))) == matrix(GF(7), 0)


def polynomial_rings():
    for p in PRIMES:
        yield from ((p, GF(p)["t"]), (p, PolynomialRing(GF(p), "t", sparse=True)), (p, ZZ["t"]))
    yield from ((7, Zmod(7)["t"]), (7, PolynomialRing(GF(7), "t", implementation="NTL")), (7, QQ["t"]))


@pytest.mark.parametrize(("p", "ring"), list(polynomial_rings()), ids=str)
def test_long_polynomials_are_read_in_pieces(p, ring, monkeypatch):
    for module in (polynomials, reduction):
        monkeypatch.setattr(module, "LONGEST_PIECE", 4)
    A, R = structured(p, 5), GF(p)["t"]
    for f in (monic(R, 64), monic(R, 99), monic(R, 9) * R.gen() ** 200 + monic(R, 2), R.gen() ** 128):
        spelt = ring([int(c) for c in f.list()])
        assert A.evaluate_polynomial(spelt) == f(A)
        assert polymat.truncated_product(matrix(R, 1, 1, 1), matrix([[spelt]]), 300)[0, 0] == f


@pytest.mark.parametrize("ring", [GF(2), GF(7), ZZ], ids=str)
def test_two_terms_of_huge_degree(ring):
    A = invertible(ring.characteristic() or 7)
    assert A.evaluate_polynomial(polygen(ring) ** (10**7) + 1) == A ** (10**7) + 1


def test_a_long_polynomial_can_be_interrupted():
    """The handler of the signal must run while pieces are still being read."""
    script = """
        import signal
        from prompt import *
        import sage_krylov
        from sage_krylov._algebra import reduction
        f, pieces = GF(7)["x"](list(range(200000))), []
        def halves(f, original=reduction.halves):
            pieces.append(f.degree())
            if len(pieces) == 3:
                signal.raise_signal(signal.SIGINT)
            return original(f)
        reduction.halves = halves
        try:
            random_matrix(GF(7), 3).evaluate_polynomial(f)
        except KeyboardInterrupt:
            print(len(pieces))
    """
    assert run_script(script).split() == ["3"]
