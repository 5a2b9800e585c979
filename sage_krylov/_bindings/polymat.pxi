# The part of core.pyx that wraps the matrices of polynomials. A shift must have been through close_gaps.

cdef class PolyMatrix:
    """A polynomial matrix. A basis or a form may be held as its transpose, and can then only be written out."""

    cdef Field field
    cdef cpp.PolyMatrix value
    cdef readonly bint is_transposed

    def __init__(self, Matrix coefficients not None, cpp.Indices lengths):
        self.field = coefficients.field
        cpp.store(self.value, cpp.poly_matrix_of(cpp.copy_of(coefficients.value.view()), lengths))

    @property
    def shape(self):
        """The shape of the matrix that is held."""
        return self.value.rows(), self.value.cols()

    def expand(self):
        cdef Matrix coefficients = over(self.field)
        cpp.store(coefficients.value, cpp.expand(self.value, self.value.lengths()))
        return coefficients, self.value.lengths()

    def product(self, PolyMatrix other not None):
        return run_poly_matrix(self.field, cpp.later(cpp.poly_product(self.value, other.value)))

    def truncated_product(self, PolyMatrix other not None, cpp.Indices orders):
        return run_poly_matrix(self.field, cpp.later(cpp.truncated_product(self.value, other.value, orders)))

    def truncated_inverse(self, cpp.Indices orders):
        return run_poly_matrix(self.field, cpp.later(cpp.truncated_inverse(self.value, orders)))

    def inverse_series(self, Py_ssize_t order):
        return run_poly_matrix(self.field, cpp.later(cpp.inverse_series(self.value, order)))

    def solve_left_series(self, PolyMatrix b not None, Py_ssize_t order):
        cdef cpp.OptionalPolyMatrix found
        with Job(), nogil:
            cpp.store(found, cpp.solve_left_series(self.value, b.value, order))
        return taken(self.field, found.value(), False) if found.has_value() else None

    def divide(self, PolyMatrix b not None):
        cdef cpp.OptionalDivision found
        with Job(), nogil:
            cpp.store(found, cpp.divide(self.value, b.value))
        if not found.has_value():
            return None
        return taken(self.field, found.value().quotient, False), taken(self.field, found.value().remainder, False)

    def determinant(self):
        return run_polynomial(self.field, cpp.later(cpp.poly_determinant(self.value)))

    def rank(self):
        cdef Py_ssize_t found
        with Job(), nogil:
            found = cpp.rank(self.value)
        return found

    def invariant_factors(self):
        return run_polynomials(self.field, cpp.later(cpp.poly_invariant_factors(self.value)))

    def hermite_diagonal(self):
        return run_polynomials(self.field, cpp.later(cpp.hermite_diagonal(self.value)))

    def rising_kernel_basis(self, cpp.Indices shift):
        return run_poly_matrix(self.field, cpp.later(cpp.rising_kernel_basis(self.value, shift)))

    def kernel_basis(self, cpp.Indices shift, int form):
        return run_compact(self.field, cpp.later(cpp.minimal_kernel_basis(self.value, shift, <cpp.Form>form)))

    def approximant_basis(self, cpp.Indices orders, cpp.Indices shift, int form):
        return run_compact(
            self.field, cpp.later(cpp.minimal_approximant_basis(self.value, orders, shift, <cpp.Form>form))
        )

    def interpolant_basis(self, Matrix points not None, cpp.Indices counts, cpp.Indices shift, int form):
        return run_compact(
            self.field,
            cpp.later(cpp.minimal_interpolant_basis(self.value, points.value, counts, shift, <cpp.Form>form)),
        )

    def relation_basis(self, PolyMatrix modulus not None, cpp.Indices shift, int form):
        return run_compact(
            self.field, cpp.later(cpp.minimal_relation_basis(self.value, modulus.value, shift, <cpp.Form>form))
        )

    def popov_form(self, cpp.Indices shift, int form, bint with_transformation):
        return run_row_form(
            self.field, cpp.later(cpp.popov_form(self.value, shift, <cpp.Form>form, with_transformation))
        )

    def hermite_form(self, bint with_transformation):
        return run_row_form(self.field, cpp.later(cpp.hermite_form(self.value, with_transformation)))


cdef PolyMatrix taken(Field field, cpp.PolyMatrix& value, bint is_transposed):
    """Move a result of the library into a new object."""
    cdef PolyMatrix result = PolyMatrix.__new__(PolyMatrix)
    result.field, result.is_transposed = field, is_transposed
    cpp.store_poly_matrix(result.value, value)
    return result


cdef PolyMatrix run_poly_matrix(Field field, cpp.Call[cpp.PolyMatrix] call):
    cdef cpp.PolyMatrix result
    with Job(), nogil:
        cpp.store(result, call())
    return taken(field, result, False)


cdef PolyMatrix run_compact(Field field, cpp.Call[cpp.CompactMatrix] call):
    cdef cpp.CompactMatrix result
    with Job(), nogil:
        cpp.store(result, call())
    return taken(field, result.stored, result.is_transposed)


cdef tuple run_row_form(Field field, cpp.Call[cpp.RowForm] call):
    cdef cpp.RowForm result
    with Job(), nogil:
        cpp.store(result, call())
    return taken(field, result.form.stored, result.form.is_transposed), taken(field, result.transformation, False)


cdef class PolynomialRing:
    """Converts the polynomials of one ring; see ``bridge/polynomials.hpp``."""

    cdef Field field
    cdef unique_ptr[cpp.PolynomialRing] value

    def __cinit__(self, Field field not None, int kind, slot, offset, zero, full, double term_bytes):
        cdef cpp.PolynomialLayout layout
        layout.kind = <cpp.PolynomialKind>kind
        layout.slot = slot
        layout.offset = offset
        self.field = field
        self.value.reset(
            new cpp.PolynomialRing(dereference(field.value), layout, <PyObject*>zero, <PyObject*>full, term_bytes)
        )

    def count_terms(self, list entries not None, Py_ssize_t rows, Py_ssize_t cols):
        cdef cpp.Terms terms = self.value.get().count_terms(<PyObject*>entries, rows, cols)
        return terms.own, terms.by_rows, terms.by_columns

    def read(self, list entries not None, Py_ssize_t rows, Py_ssize_t cols, bint transposed):
        cdef cpp.PolyMatrix result
        cpp.store(result, self.value.get().read(<PyObject*>entries, rows, cols, transposed))
        return taken(self.field, result, False)

    def write(self, PolyMatrix a not None, bint transposed):
        entries = <object>self.value.get().write(a.value, transposed)
        Py_DECREF(entries)
        return entries


def minimal_recurrence(Matrix terms not None):
    return run_polynomial(terms.field, cpp.later(cpp.minimal_recurrence(terms.value)))


def close_gaps(list shift not None, Py_ssize_t widest):
    """Return a shift of small integers that stands for one of any integers; see ``polymat/shift.hpp``."""
    return cpp.read_shift(<PyObject*>shift, widest)
