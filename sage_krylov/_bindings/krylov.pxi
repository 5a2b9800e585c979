# The part of core.pyx that wraps the iterates of vectors. Some functions pass a sparse matrix on to its own method.

def maximal_krylov_basis(matrix not None, Matrix u not None, int algorithm):
    if isinstance(matrix, SparseMatrix):
        return matrix.maximal_krylov_basis(u, algorithm)
    cdef Matrix a = matrix
    return run_krylov_basis(
        a.field, cpp.later(cpp.maximal_krylov_basis(a.value, u.value, <cpp.KrylovAlgorithm>algorithm))
    )


def shifted_krylov_basis(Matrix a not None, Matrix u not None, cpp.Indices shift):
    return run_krylov_basis(a.field, cpp.later(cpp.shifted_krylov_basis(a.value, u.value, shift)))


def maximal_krylov_indices(matrix not None, Matrix u not None, int algorithm):
    if isinstance(matrix, SparseMatrix):
        return matrix.maximal_krylov_indices(u, algorithm)
    cdef Matrix a = matrix
    cdef cpp.Indices indices
    with Job(), nogil:
        cpp.store(indices, cpp.maximal_krylov_indices(a.value, u.value, <cpp.KrylovAlgorithm>algorithm))
    return tuple(indices)


def krylov_iterates(matrix not None, Matrix u not None, cpp.Indices counts, int algorithm):
    if isinstance(matrix, SparseMatrix):
        return matrix.krylov_iterates(u, counts, algorithm)
    cdef Matrix a = matrix
    return run_matrix(
        a.field, cpp.later(cpp.krylov_iterates(a.value, u.value, counts, <cpp.KrylovAlgorithm>algorithm))
    )


def vector_minpoly(matrix not None, Matrix v not None, int algorithm=0):
    if isinstance(matrix, SparseMatrix):
        return matrix.vector_minpoly(v, algorithm)
    cdef Matrix a = matrix
    return run_polynomial(a.field, cpp.later(cpp.vector_minpoly(a.value, v.value)))


def short_vector_minpoly(Matrix a not None, Matrix v not None, Py_ssize_t limit):
    cdef cpp.OptionalPolynomial found
    with Job(), nogil:
        cpp.store(found, cpp.short_vector_minpoly(a.value, v.value, limit))
    return row_of(a.field, found.value()) if found.has_value() else None


def krylov_fraction(Matrix a not None, Matrix u not None):
    cdef cpp.Fraction fraction
    with Job(), nogil:
        cpp.store(fraction, cpp.krylov_fraction(a.value, u.value))
    return taken(a.field, fraction.numerator, False), taken(a.field, fraction.denominator, False)


def kalman_decomposition(Matrix a not None, Matrix b not None, Matrix c):
    cdef cpp.Kalman kalman
    cdef Matrix basis = over(a.field)
    with Job(), nogil:
        if c is None:
            cpp.store(kalman, cpp.kalman_decomposition(a.value, b.value))
        else:
            cpp.store(kalman, cpp.kalman_decomposition(a.value, b.value, c.value))
    cpp.store(basis.value, kalman.basis)
    return basis, tuple(kalman.sizes)
