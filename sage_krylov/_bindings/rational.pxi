# The part of core.pyx that wraps the folder rational/.

cdef class RationalMatrix:
    """A dense matrix of rationals. A polynomial is a matrix of one row, as over a finite field."""

    cdef cpp.RationalMatrix value

    @staticmethod
    def from_text(bytes text not None, Py_ssize_t rows, Py_ssize_t cols, bint transposed):
        """Read the entries as ``bridge/rational_text.hpp`` describes them."""
        cdef const char* data = text
        cdef Py_ssize_t length = len(text)
        return run_rational(cpp.later(cpp.from_text(data, length, rows, cols, transposed)))

    def text(self, bint transposed):
        cdef string text
        with Job(), nogil:
            cpp.store(text, cpp.to_text(self.value, transposed))
        return text.decode("ascii")

    @property
    def shape(self):
        return self.value.rows(), self.value.cols()

    def equals(self, other):
        return isinstance(other, RationalMatrix) and cpp.equal_rationals(self.value, (<RationalMatrix>other).value)

    def is_integral(self):
        return self.value.is_integral()

    def list(self, number_class):
        return [number_class(entry, 32) for entry in self.text(False).split()]

    def transposed(self):
        return run_rational(cpp.later(cpp.transposed(self.value)))

    def rows(self, cpp.Indices positions):
        return run_rational(cpp.later(cpp.gather_rows(self.value, positions)))


cdef RationalMatrix taken_rational(cpp.RationalMatrix& value):
    cdef RationalMatrix result = RationalMatrix()
    cpp.store_rationals(result.value, value)
    return result


cdef RationalMatrix run_rational(cpp.Call[cpp.RationalMatrix] call):
    cdef RationalMatrix result = RationalMatrix()
    with Job(), nogil:
        cpp.store(result.value, call())
    return result


cdef RationalMatrix run_rational_polynomial(cpp.Call[cpp.RationalPolynomial] call):
    return run_rational(cpp.later(call().coefficients()))


cdef cpp.RationalPolynomials rational_polynomials_of(list rows) except *:
    cdef cpp.RationalPolynomials result
    cdef RationalMatrix f
    for f in rows:
        cpp.append(result, cpp.polynomial_of_rationals(f.value))
    return result


cdef class RationalDecomposition:
    """A matrix with its invariant factors. The generators and the bases are found when they are first needed."""

    cdef readonly RationalMatrix matrix
    cdef list _invariants
    cdef cpp.RationalPolynomials factors
    cdef dict known

    def __cinit__(self, RationalMatrix a not None, list invariants not None):
        self.matrix, self._invariants, self.known = a, invariants, {}
        self.factors = rational_polynomials_of(invariants)

    @staticmethod
    def of(RationalMatrix a not None, int algorithm):
        return RationalDecomposition(a, rational.invariant_factors(a, algorithm))

    @staticmethod
    def restored(RationalMatrix a not None, list invariants not None, own, dual):
        cdef RationalDecomposition result = RationalDecomposition(a, invariants)
        cdef RationalMatrix matrix, generators
        for is_dual, matrix, generators in ((False, a, own), (True, a.transposed(), dual)):
            with Job(), nogil:
                cpp.require_frobenius_form(matrix.value, result.factors, generators.value)
            result.known["generators", is_dual] = generators
        return result

    def invariants(self):
        return list(self._invariants)

    def minimal_polynomial(self):
        return self._invariants[-1] if self._invariants else rational.product_of(None, [])

    def generators(self, bint is_dual=False):
        """Return the generators for the matrix, or else for its transpose."""
        cdef RationalMatrix a
        if ("generators", is_dual) not in self.known:
            a = self.matrix.transposed() if is_dual else self.matrix
            self.known["generators", is_dual] = run_rational(cpp.later(cpp.frobenius_generators(a.value, self.factors)))
        return self.known["generators", is_dual]

    def basis(self, int layout):
        cdef RationalMatrix generators = self.generators()
        cdef cpp.CompanionFormat format = <cpp.CompanionFormat>layout
        return run_rational(cpp.later(cpp.frobenius_basis(self.matrix.value, self.factors, generators.value, format)))

    def dual_basis(self):
        cdef RationalMatrix generators = self.generators(True)
        return run_rational(cpp.later(cpp.dual_basis(self.matrix.value, self.factors, generators.value)))

    def inverse_basis(self):
        cdef RationalMatrix basis = self.basis(0)
        return run_rational(cpp.later(cpp.inverse(basis.value)))

    def evaluate(self, f):
        return rational.evaluate(self.matrix, f, self)

    def power(self, k):
        return rational.power(self.matrix, k, self)

    def apply_power(self, k, vectors, bint is_transposed):
        return rational.apply_power(self.matrix.transposed() if is_transposed else self.matrix, k, vectors, None)

    def similarity(self, RationalDecomposition other not None):
        if not cpp.equal_polynomials(self.factors, other.factors):
            raise ValueError("the matrices are not similar: their invariant factors differ")
        cdef RationalMatrix basis = self.basis(0)
        cdef RationalMatrix dual = other.dual_basis()
        return run_rational(cpp.later(cpp.similarity(basis.value, dual.value)))


cdef class RationalIntertwiners:
    """The basis of the matrices X with A X = X B, for the matrices of two decompositions."""

    cdef RationalDecomposition of_a, of_b
    cdef RationalMatrix dual, basis
    cdef unique_ptr[cpp.RationalIntertwiners] value

    def __cinit__(self, RationalDecomposition of_a not None, RationalDecomposition of_b not None):
        self.of_a, self.of_b = of_a, of_b
        with Job(), nogil:
            cpp.store(self.value, cpp.make_rational_intertwiners(of_a.factors, of_b.factors))

    def basis_element(self, Py_ssize_t number):
        if self.dual is None:
            self.basis, self.dual = self.of_b.basis(0), self.of_a.dual_basis()
        # Another thread may replace the two meanwhile.
        cdef RationalMatrix basis = self.basis
        cdef RationalMatrix dual = self.dual
        return run_rational(cpp.later(self.value.get().basis_element(number, dual.value, basis.value)))


class rational:
    """The functions of this module that also exist over the rationals, with the same names and parameters."""

    Decomposition = RationalDecomposition
    Intertwiners = RationalIntertwiners

    @staticmethod
    def product(RationalMatrix a not None, RationalMatrix b not None):
        return run_rational(cpp.later(cpp.product(a.value, b.value)))

    @staticmethod
    def difference(RationalMatrix a not None, RationalMatrix b not None):
        return run_rational(cpp.later(cpp.signed_sum(a.value, -1, b.value)))

    @staticmethod
    def solve_left(RationalMatrix a not None, RationalMatrix b not None):
        cdef cpp.OptionalRationalMatrix found
        with Job(), nogil:
            cpp.store(found, cpp.solve_left(a.value, b.value))
        return taken_rational(found.value()) if found.has_value() else None

    @staticmethod
    def characteristic_polynomial(RationalMatrix a not None):
        return run_rational_polynomial(cpp.later(cpp.characteristic_polynomial(a.value)))

    @staticmethod
    def minimal_polynomial(RationalMatrix a not None):
        return run_rational_polynomial(cpp.later(cpp.minimal_polynomial(a.value)))

    @staticmethod
    def invariant_factors(RationalMatrix a not None, int algorithm):
        cdef cpp.RationalPolynomials factors
        with Job(), nogil:
            cpp.store(factors, cpp.invariant_factors(a.value, <cpp.FrobeniusAlgorithm>algorithm))
        return [run_rational(cpp.later(factors[i].coefficients())) for i in range(factors.size())]

    @staticmethod
    def vector_minpoly(RationalMatrix a not None, RationalMatrix v not None, algorithm):
        return run_rational_polynomial(cpp.later(cpp.vector_minpoly(a.value, v.value)))

    @staticmethod
    def maximal_krylov_indices(RationalMatrix a not None, RationalMatrix u not None, int algorithm):
        cdef cpp.Indices indices
        with Job(), nogil:
            cpp.store(indices, cpp.maximal_krylov_indices(a.value, u.value, <cpp.KrylovAlgorithm>algorithm))
        return tuple(indices)

    @staticmethod
    def krylov_iterates(RationalMatrix a not None, RationalMatrix u not None, cpp.Indices counts, int algorithm):
        return run_rational(cpp.later(cpp.krylov_iterates(a.value, u.value, counts, <cpp.KrylovAlgorithm>algorithm)))

    @staticmethod
    def maximal_krylov_basis(a, u, algorithm):
        indices = rational.maximal_krylov_indices(a, u, algorithm)
        return rational.krylov_iterates(a, u, indices, algorithm), indices

    @staticmethod
    def krylov_fraction(RationalMatrix a not None, RationalMatrix u not None):
        """Return the three parts of ``RationalFraction`` in ``rational/krylov.hpp``."""
        cdef cpp.RationalFraction fraction
        with Job(), nogil:
            cpp.store(fraction, cpp.krylov_fraction(a.value, u.value))
        return taken_rational(fraction.numerator), taken_rational(fraction.denominator), fraction.degrees

    @staticmethod
    def kalman_decomposition(RationalMatrix a not None, RationalMatrix b not None, RationalMatrix c):
        cdef cpp.RationalMatrix* outputs = NULL
        if c is not None:
            outputs = &c.value
        cdef cpp.RationalKalman kalman
        with Job(), nogil:
            cpp.store(kalman, cpp.kalman_decomposition(a.value, b.value, outputs))
        return taken_rational(kalman.basis), tuple(kalman.sizes)

    @staticmethod
    def power(RationalMatrix a not None, k, RationalDecomposition known):
        cdef cpp.Exponent exponent = exponent_of(k)
        cdef cpp.RationalPolynomial* minimal = NULL
        if known is not None and known.factors.size() > 0:
            minimal = &known.factors[known.factors.size() - 1]
        return run_rational(cpp.later(cpp.power(a.value, exponent, minimal)))

    @staticmethod
    def apply_power(RationalMatrix a not None, k, RationalMatrix vectors not None, known):
        cdef cpp.Exponent exponent = exponent_of(k)
        return run_rational(cpp.later(cpp.apply_power(a.value, exponent, vectors.value)))

    @staticmethod
    def evaluate(RationalMatrix a not None, RationalMatrix f not None, known):
        return run_rational(cpp.later(cpp.evaluate(a.value, cpp.polynomial_of_rationals(f.value))))

    @staticmethod
    def product_of(field, list factors not None):
        cdef cpp.RationalPolynomials polynomials = rational_polynomials_of(factors)
        return run_rational_polynomial(cpp.later(cpp.product_of(polynomials)))

    @staticmethod
    def power_of_x(k, modulus):
        return rational.power_modulo(RationalMatrix.from_text(b"0 1", 1, 2, False), k, modulus)

    @staticmethod
    def polynomial_sum(g, h):
        cdef cpp.RationalPolynomials terms = rational_polynomials_of([g, h])
        return run_rational_polynomial(cpp.later(terms[0] + terms[1]))

    @staticmethod
    def product_modulo(g, h, f):
        cdef cpp.RationalPolynomials given = rational_polynomials_of([g, h, f])
        return run_rational_polynomial(cpp.later((given[0] * given[1]) % given[2]))

    @staticmethod
    def power_modulo(g, k, f):
        cdef cpp.RationalPolynomials given = rational_polynomials_of([g, f])
        cdef cpp.Exponent exponent = exponent_of(k)
        return run_rational_polynomial(cpp.later(cpp.power_modulo(given[0], exponent, given[1])))

    @staticmethod
    def nilpotent_part(RationalMatrix f not None):
        return run_rational_polynomial(cpp.later(cpp.nilpotent_part(cpp.polynomial_of_rationals(f.value))))

    @staticmethod
    def primary_basis(RationalDecomposition known not None, list parts not None, int block):
        cdef vector[cpp.RationalPart] native
        cdef RationalMatrix factor
        cdef cpp.Indices exponents
        for factor, exponents in parts:
            cpp.emplace(native, cpp.polynomial_of_rationals(factor.value), exponents)
        cdef RationalMatrix basis = known.basis(0)
        cdef cpp.PrimaryBlock kind = <cpp.PrimaryBlock>block
        return run_rational(cpp.later(cpp.primary_basis(known.matrix.value, known.factors, basis.value, native, kind)))

    @staticmethod
    def intertwiner_dimension(of_a, of_b):
        return RationalIntertwiners(of_a, of_b).value.get().dimension()
