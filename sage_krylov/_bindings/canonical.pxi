# The part of core.pyx that wraps the folder canonical/. A part is a pair of a polynomial and the list of its exponents.

def primary_parts(Field field not None, list invariants not None):
    cdef cpp.Polynomials polynomials = polynomials_of(invariants)
    cdef vector[cpp.PrimaryPart] parts
    with Job(), nogil:
        cpp.store(parts, cpp.primary_parts(polynomials))
    return [(row_of(field, parts[i].factor), parts[i].exponents) for i in range(parts.size())]


def primary_basis(Decomposition known not None, list parts not None, int block):
    cdef vector[cpp.PrimaryPart] native
    cdef Matrix factor
    cdef cpp.Indices exponents
    for factor, exponents in parts:
        cpp.emplace(native, cpp.polynomial_of(factor.value), exponents)
    return run_matrix(
        known.field, cpp.later(cpp.primary_basis(dereference(known.value), native, <cpp.PrimaryBlock>block))
    )


def nilpotent_part(Matrix f not None):
    return run_polynomial(f.field, cpp.later(cpp.nilpotent_part(cpp.polynomial_of(f.value))))


cdef class Intertwiners:
    """The basis of the matrices X with A X = X B, for the matrices of two decompositions."""

    cdef Decomposition of_a, of_b
    cdef unique_ptr[cpp.Intertwiners] value

    def __cinit__(self, Decomposition of_a not None, Decomposition of_b not None):
        self.of_a, self.of_b = of_a, of_b
        with Job(), nogil:
            cpp.store(self.value, cpp.make_intertwiners(dereference(of_a.value), dereference(of_b.value)))

    def basis_element(self, Py_ssize_t number):
        return run_matrix(self.of_a.field, cpp.later(self.value.get().basis_element(number)))


def intertwiner_dimension(Decomposition of_a not None, Decomposition of_b not None):
    cdef Py_ssize_t dimension
    with Job(), nogil:
        dimension = cpp.intertwiner_dimension(of_a.value.get().invariants(), of_b.value.get().invariants())
    return dimension


cdef object pair_of(Field field, cpp.OptionalClass& found):
    if not found.has_value():
        return None
    return row_of(field, found.value().remainder), row_of(field, found.value().modulus)


def polynomial_for_matrix(Decomposition known not None, Matrix b not None):
    """Return the remainder and the modulus of the polynomials g with g(A) = B, or ``None`` if there are none."""
    cdef cpp.OptionalClass found
    with Job(), nogil:
        cpp.store(found, cpp.polynomial_for_matrix(dereference(known.value), b.value))
    return pair_of(known.field, found)


def polynomial_for_vector(Decomposition known not None, Matrix v not None, Matrix w not None, bint is_transposed):
    """Return the same for the equation v g(A) = w."""
    cdef cpp.OptionalClass found
    with Job(), nogil:
        cpp.store(found, cpp.polynomial_for_vector(dereference(known.value), v.value, w.value, is_transposed))
    return pair_of(known.field, found)
