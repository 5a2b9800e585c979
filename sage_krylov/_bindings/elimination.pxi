# The part of core.pyx that wraps Gaussian elimination.

def left_kernel(Matrix a not None):
    return run_matrix(a.field, cpp.later(cpp.left_kernel(a.value)))


def determinant(Matrix a not None):
    return run_matrix(a.field, cpp.later(cpp.determinant(a.value)))


def inverse(Matrix a not None):
    return run_matrix(a.field, cpp.later(cpp.inverse(a.value)))


def row_rank_profile(Matrix a not None):
    cdef cpp.Indices profile
    with Job(), nogil:
        cpp.store(profile, cpp.row_rank_profile(a.value))
    return tuple(profile)


cdef matrix_if_any(Field field, cpp.OptionalMatrix& found):
    if not found.has_value():
        return None
    cdef Matrix result = over(field)
    cpp.store(result.value, found.value())
    return result


def solve_left(Matrix a not None, Matrix b not None):
    """Return a matrix X with X a = b, or ``None``."""
    cdef cpp.OptionalMatrix found
    with Job(), nogil:
        cpp.store(found, cpp.solve_left(a.value, b.value))
    return matrix_if_any(a.field, found)


def reduced_echelon_form(Matrix a not None):
    cdef cpp.ReducedEchelonForm form
    cdef Matrix rows = over(a.field)
    with Job(), nogil:
        cpp.store(form, cpp.reduced_echelon_form(a.value))
    cpp.store(rows.value, form.rows)
    return rows, tuple(form.pivots)


def factor_lu(Matrix a not None):
    """Overwrite ``a`` by its two factors, and return the order of its columns; see ``dense/elimination/lu.hpp``."""
    cdef cpp.Indices order
    with Job(), nogil:
        cpp.store(order, cpp.factor_lu(a.value))
    return tuple(order)


def lu_factors(Matrix lu not None):
    cdef cpp.LuFactors factors
    cdef Matrix lower = over(lu.field)
    cdef Matrix upper = over(lu.field)
    with Job(), nogil:
        cpp.store(factors, cpp.lu_factors(lu.value))
    cpp.store(lower.value, factors.lower)
    cpp.store(upper.value, factors.upper)
    return lower, upper
