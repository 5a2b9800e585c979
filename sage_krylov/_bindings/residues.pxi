# The part of core.pyx that computes with single polynomials and with their residues.

cdef Matrix row_of(Field field, const cpp.Polynomial& f):
    cdef Matrix result = over(field)
    cpp.store(result.value, cpp.copy_of(f.coefficients()))
    return result


cdef cpp.Polynomials polynomials_of(list rows) except *:
    cdef cpp.Polynomials result
    cdef Matrix f
    for f in rows:
        cpp.append(result, cpp.polynomial_of(f.value))
    return result


cdef class Modulus:
    """The ring of the residues modulo a monic polynomial that is not constant. Calling it reduces a polynomial."""

    cdef readonly Matrix polynomial
    cdef unique_ptr[cpp.Modulus] value

    def __cinit__(self, Matrix f not None):
        self.polynomial = f
        cpp.store(self.value, cpp.make_modulus(cpp.polynomial_of(f.value)))

    @property
    def degree(self):
        return self.polynomial.value.cols - 1

    def __call__(self, Matrix g not None):
        cdef Residue result = self.new_residue()
        cpp.store(result.value, cpp.boxed(cpp.polynomial_of(g.value) % self.value.get().polynomial()))
        return result

    def x(self):
        cdef Matrix row = over(self.polynomial.field)
        cpp.store(row.value, cpp.copy_of(cpp.monomial(dereference(row.field.value), 1).coefficients()))
        return self(row)

    def pseudo_random(self, uint64_t seed):
        return self(Matrix.pseudo_random(self.polynomial.field, 1, self.degree, seed))

    cdef Residue new_residue(self):
        cdef Residue result = Residue.__new__(Residue)
        result.modulus = self
        return result


cdef class Residue:
    """An element of a ``Modulus``. Both operands of a sum or a product must have the same one."""

    cdef readonly Modulus modulus
    cdef unique_ptr[cpp.Polynomial] value

    cdef Residue new_result(self, Residue other):
        if other.modulus is not self.modulus:
            raise ValueError("the residues have different moduli")
        return self.modulus.new_residue()

    def __add__(Residue self not None, Residue other not None):
        cdef Residue result = self.new_result(other)
        cpp.store(result.value, cpp.boxed(dereference(self.value) + dereference(other.value)))
        return result

    def __mul__(Residue self not None, Residue other not None):
        cdef Residue result = self.new_result(other)
        cpp.store(
            result.value,
            cpp.boxed(self.modulus.value.get().multiply(dereference(self.value), dereference(other.value))),
        )
        return result

    def __pow__(Residue self not None, k, unused):
        cdef cpp.Exponent exponent = exponent_of(int(k))
        cdef Residue result = self.modulus.new_residue()
        cdef cpp.Modulus* modulus = self.modulus.value.get()
        with Job(), nogil:
            cpp.store(result.value, cpp.boxed(modulus.power(dereference(self.value), exponent)))
        return result

    def __eq__(self, Residue other not None):
        return cpp.compare(dereference(self.value), dereference(other.value)) == 0

    def __hash__(self):
        cdef cpp.View row = self.value.get().coefficients()
        return hash((<const char*>row.data)[:row.stride])

    def lift(self):
        return row_of(self.modulus.polynomial.field, dereference(self.value))

    def is_scalar(self):
        return self.value.get().degree() <= 0

    def is_one(self):
        return self.value.get().degree() == 0 and self.lift().list() == [1]

    def in_powers(self, Py_ssize_t degree, Residue other not None):
        """Return the two rows of ``in_powers_of`` in ``canonical/residues.hpp``, as lists of integers."""
        cdef cpp.Modulus* modulus = self.modulus.value.get()
        # The rows are over the prime field, which the field of the modulus keeps alive.
        values = run_matrix(
            self.modulus.polynomial.field,
            cpp.later(cpp.in_powers_of(modulus[0], dereference(self.value), degree, dereference(other.value))),
        ).list()
        return values[:degree], values[degree:]


def weighted(Matrix f not None, Py_ssize_t step):
    return run_polynomial(f.field, cpp.later(cpp.weighted(cpp.polynomial_of(f.value), step)))


def product_of(Field field not None, list factors not None):
    cdef cpp.Polynomials polynomials = polynomials_of(factors)
    return run_polynomial(field, cpp.later(cpp.product_of(dereference(field.value), polynomials)))


def chinese_remainder(Field field not None, list remainders not None, list moduli not None):
    if not 0 < len(remainders) == len(moduli):
        raise ValueError("there must be one remainder for each modulus, and at least one of them")
    cdef cpp.Polynomials values = polynomials_of(remainders)
    cdef cpp.Polynomials divisors = polynomials_of(moduli)
    return run_polynomial(field, cpp.later(cpp.chinese_remainder(values, divisors)))


def squarefree_parts(Matrix f not None):
    cdef vector[cpp.SquarefreePart] parts
    with Job(), nogil:
        cpp.store(parts, cpp.squarefree_parts(cpp.polynomial_of(f.value)))
    return [(row_of(f.field, parts[i].factor), parts[i].exponent) for i in range(parts.size())]
