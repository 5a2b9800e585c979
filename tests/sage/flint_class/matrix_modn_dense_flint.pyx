# cython: language_level=3
"""A stand-in for the class that the next Sage uses over odd primes below 2^64, which no installable Sage has yet.

Like the real one, it has the fields of FLINT's nmod_mat_t inside the object, its own power operator, and the cache
keys "charpoly" and "minpoly".
"""

from libc.stdint cimport uint64_t
from libc.stdlib cimport calloc, free
from sage.matrix.args cimport MatrixArgs_init
from sage.matrix.matrix_dense cimport Matrix_dense

from sage.arith.power import generic_power

# FLINT up to 3.2 has a table of rows, and later versions have the distance between rows in its place.
cdef bint has_row_table = False
own_calls = []

cdef union Rows:
    uint64_t** table
    long stride

cdef struct FlintMatrix:
    uint64_t* entries
    long r
    long c
    Rows rows
    uint64_t modulus[3]


def use_row_table():
    global has_row_table
    has_row_table = True


cdef class Matrix_modn_dense_flint(Matrix_dense):
    cdef FlintMatrix matrix

    def __cinit__(self, parent, *args, **kwds):
        cdef long i, r = parent.nrows(), c = parent.ncols()
        self.matrix.entries = <uint64_t*>calloc(r * c + 1, sizeof(uint64_t))
        self.matrix.r, self.matrix.c = r, c
        self.matrix.modulus[0] = parent.base_ring().order()
        self.matrix.rows.stride = c
        if has_row_table:
            # Swaps of rows leave the table in any order.
            self.matrix.rows.table = <uint64_t**>calloc(r + 1, sizeof(uint64_t*))
            for i in range(r):
                self.matrix.rows.table[i] = self.matrix.entries + (r - 1 - i) * c

    def __dealloc__(self):
        free(self.matrix.entries)
        if has_row_table:
            free(self.matrix.rows.table)

    def __init__(self, parent, entries=None, copy=None, coerce=True):
        if entries is not None:
            for place, value in enumerate(MatrixArgs_init(parent, entries).list()):
                self.set_unsafe(place // self._ncols, place % self._ncols, value)

    cdef uint64_t* row_at(self, Py_ssize_t i):
        return self.matrix.rows.table[i] if has_row_table else self.matrix.entries + i * self.matrix.rows.stride

    cdef get_unsafe(self, Py_ssize_t i, Py_ssize_t j):
        return self._base_ring(self.row_at(i)[j])

    cdef set_unsafe(self, Py_ssize_t i, Py_ssize_t j, value):
        self.row_at(i)[j] = int(value)

    cdef copy_from_unsafe(self, Py_ssize_t i, Py_ssize_t j, source, Py_ssize_t k, Py_ssize_t m):
        self.row_at(i)[j] = int(source[k, m])

    def __pow__(self, k, ignored):
        own_calls.append("power")
        return generic_power(self, k)

    def charpoly(self, var="x", algorithm=None):
        own_calls.append("charpoly")
        return Matrix_dense.charpoly(self, var)

    def minpoly(self, var="x", algorithm="flint", proof=None):
        own_calls.append("minpoly")
        return Matrix_dense.minpoly(self, var)
