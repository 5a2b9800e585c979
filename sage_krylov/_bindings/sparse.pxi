# The part of core.pyx that wraps sparse matrices. They act on columns, although the vectors are passed as rows.

cdef class EntryList:
    """The entries of a future sparse matrix, of which there will be about ``count``."""

    cdef Field field
    cdef unique_ptr[cpp.EntryList] value

    def __cinit__(self, Field field not None, Py_ssize_t rows, Py_ssize_t cols, Py_ssize_t count):
        self.field = field
        self.value.reset(new cpp.EntryList(dereference(field.value), rows, cols))
        self.value.get().reserve(count)

    def read_buffer(self, source, Buffers buffers not None, Py_ssize_t rows):
        cpp.read_sparse_buffer(dereference(self.value), <PyObject*>source, buffers.layout, rows)

    def read_dict(self, dict entries not None, Elements elements not None):
        cpp.read_entries(dereference(self.value), <PyObject*>entries, dereference(elements.value))

    def read_arrays(self, const int64_t[::1] rows not None, const int64_t[::1] cols not None, Matrix values not None):
        if values.field is not self.field or not (1, len(rows)) == (1, len(cols)) == values.shape:
            raise ValueError("the arrays do not fit together")
        if len(rows):
            cpp.append_arrays(dereference(self.value), &rows[0], &cols[0], values.value)

    def finish(self):
        """Return the matrix, and leave the list empty."""
        cdef SparseMatrix result = sparse_over(self.field)
        with Job(), nogil:
            cpp.store(result.value, cpp.sparse_of(cpp.moved(dereference(self.value))))
        return result


def integer_row(Field field not None, const int64_t[::1] integers not None):
    cdef Matrix row = Matrix(field, 1, len(integers))
    if len(integers):
        cpp.read_integers(row.value, &integers[0])
    return row


cdef SparseMatrix sparse_over(Field field):
    cdef SparseMatrix result = SparseMatrix.__new__(SparseMatrix)
    result.field = field
    return result


cdef cpp.SparseOptions options_of(int algorithm, bint proof=True):
    cdef cpp.SparseOptions options
    options.algorithm = <cpp.SparseAlgorithm>algorithm
    options.proof = proof
    return options


cdef class SparseMatrix:
    """A sparse matrix. It keeps what it has prepared for products."""

    cdef readonly Field field
    cdef cpp.SparseMatrix value
    cdef unique_ptr[cpp.SparseProduct] product

    def __init__(self, Matrix dense not None):
        self.field = dense.field
        with Job(), nogil:
            cpp.store(self.value, cpp.sparse_of(dense.value))

    @staticmethod
    def from_bytes(Field field not None, Py_ssize_t rows, Py_ssize_t cols, bytes data not None):
        cdef SparseMatrix result = sparse_over(field)
        with Job():
            cpp.store(result.value, cpp.from_bytes(dereference(field.value), rows, cols, data, len(data)))
        return result

    def to_bytes(self):
        cdef string data
        cpp.store(data, cpp.to_bytes(self.value))
        return <bytes>data

    @property
    def shape(self):
        return self.value.rows(), self.value.cols()

    def count_nonzero(self):
        return self.value.entries()

    def dict(self, Elements elements not None):
        entries = <object>cpp.write_entries(self.value, dereference(elements.value))
        Py_DECREF(entries)
        return entries

    def transposed(self):
        cdef SparseMatrix result = sparse_over(self.field)
        with Job(), nogil:
            cpp.store(result.value, cpp.transposed(self.value))
        return result

    def images(self, Matrix vectors not None):
        cdef unique_ptr[cpp.SparseProduct] product
        if self.product.get() == NULL:
            with Job(), nogil:
                cpp.store(product, cpp.make_sparse_product(self.value))
            # Another thread may have been faster, and may be using its own by now.
            if self.product.get() == NULL:
                self.product.swap(product)
        return run_matrix(self.field, cpp.later(self.product.get().images_of(vectors.value)))

    def rank(self, int algorithm, bint proof):
        cdef cpp.SparseOptions options = options_of(algorithm, proof)
        cdef Py_ssize_t found = 0
        with Job(), nogil:
            found = cpp.sparse_rank(self.value, options)
        return found

    def determinant(self, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        return run_matrix(self.field, cpp.later(cpp.determinant(self.value, options)))

    def right_kernel(self, Py_ssize_t count, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        return run_matrix(self.field, cpp.later(cpp.right_kernel(self.value, count, options)))

    def solve_right(self, Matrix y not None, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        cdef cpp.OptionalMatrix found
        with Job(), nogil:
            cpp.store(found, cpp.solve_right(self.value, y.value, options))
        return matrix_if_any(self.field, found)

    def invariant_factors(self, int algorithm, bint proof):
        cdef cpp.SparseOptions options = options_of(algorithm, proof)
        return run_polynomials(self.field, cpp.later(cpp.invariant_factors(self.value, options)))

    def charpoly(self, int algorithm, bint proof):
        cdef cpp.SparseOptions options = options_of(algorithm, proof)
        return run_polynomial(self.field, cpp.later(cpp.characteristic_polynomial(self.value, options)))

    def minpoly(self, int algorithm, bint proof):
        cdef cpp.SparseOptions options = options_of(algorithm, proof)
        return run_polynomial(self.field, cpp.later(cpp.minimal_polynomial(self.value, options)))

    def krylov_iterates(self, Matrix u not None, cpp.Indices counts, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        return run_matrix(self.field, cpp.later(cpp.krylov_iterates(self.value, u.value, counts, options)))

    def maximal_krylov_basis(self, Matrix u not None, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        return run_krylov_basis(self.field, cpp.later(cpp.maximal_krylov_basis(self.value, u.value, options)))

    def maximal_krylov_indices(self, Matrix u not None, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        cdef cpp.Indices indices
        with Job(), nogil:
            cpp.store(indices, cpp.maximal_krylov_indices(self.value, u.value, options))
        return tuple(indices)

    def vector_minpoly(self, Matrix v not None, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        return run_polynomial(self.field, cpp.later(cpp.vector_minpoly(self.value, v.value, options)))

    def apply_power(self, k, Matrix u not None, int algorithm):
        cdef cpp.SparseOptions options = options_of(algorithm)
        cdef cpp.Exponent exponent = exponent_of(k)
        return run_matrix(self.field, cpp.later(cpp.apply_power(self.value, exponent, u.value, options)))
