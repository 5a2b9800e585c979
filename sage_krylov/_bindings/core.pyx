# cython: language_level=3, auto_pickle=False
"""The C++ library as Python objects. Vectors are rows here, and nothing knows about Sage.

A polynomial is a matrix of one row. A polynomial matrix is a matrix of coefficient vectors, with the number of them
in each of its rows. An algorithm or a format is given by its position in the C++ enumeration.
"""

from cpython.ref cimport Py_DECREF, Py_INCREF, PyObject
from cython.operator cimport dereference
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t, uint64_t
from libcpp.memory cimport shared_ptr, unique_ptr
from libcpp.string cimport string
from libcpp.vector cimport vector

from sage_krylov._bindings cimport cpp

from contextvars import ContextVar

from sage_krylov._bindings import progress
from sage_krylov._bindings.messages import brief

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void*)

version = cpp.version.decode()
flint_version = cpp.compiled_flint_version().decode()
ntl_version = cpp.compiled_ntl_version().decode()

# The innermost ``long_run`` block of this thread.
long_run = ContextVar("long_run", default=None)

cdef object show_progress = progress.show
cdef object phase_reporter = progress.phase_reporter


cdef class Job:
    """While it is entered, the library answers signals, reports its progress, and takes part in a long run."""

    cdef cpp.PythonJob* job
    cdef object timing, folder, dispatcher

    def __enter__(self):
        self.timing = phase_reporter()
        run = long_run.get()
        if run is not None:
            self.folder, self.dispatcher = run.parts()
        self.job = new cpp.PythonJob(
            <PyObject*>show_progress, <PyObject*>self.timing, <PyObject*>self.folder, <PyObject*>self.dispatcher
        )

    def __exit__(self, kind, error, traceback):
        cdef bint reported = self.job.has_reported()
        try:
            self.job.raise_kept_error()
        finally:
            del self.job
            if reported:
                progress.clear()
            if self.dispatcher is not None:
                self.dispatcher.cancel()
            if self.folder is not None:
                self.folder.end_call(error)


cdef vector[uint64_t] words_of(number) except *:
    cdef Py_ssize_t count = number.bit_length() // 64 + 1
    cpp.require_memory(24.0 * count)
    cdef bytes data = number.to_bytes(8 * count, "little")
    cdef vector[uint64_t] words
    words.assign(<uint64_t*><char*>data, <uint64_t*><char*>data + count)
    return words


cdef cpp.Exponent exponent_of(k) except *:
    cdef cpp.Exponent exponent
    exponent.magnitude = words_of(abs(k))
    exponent.negative = k < 0
    return exponent


class ReducibleModulus(ValueError):
    """The defining polynomial gives no field."""


cdef class Field:
    """GF(p), or its extension by the monic polynomial with the coefficients ``modulus``."""

    cdef shared_ptr[cpp.Field] value

    def __cinit__(self, p, tuple modulus not None):
        cdef shared_ptr[cpp.Field] prime_field = cpp.make_field(words_of(p))
        cdef cpp.Matrix f
        cdef vector[uint64_t] words
        self.value = prime_field
        if not modulus:
            return
        cpp.store(f, cpp.zero_matrix(dereference(prime_field), 1, len(modulus)))
        for u, c in enumerate(modulus):
            words = words_of(c)
            words.resize(prime_field.get().entry_words())
            cpp.narrow(f.at(0, u), words.data())
        try:
            with Job(), nogil:
                self.value = cpp.make_extension_field(prime_field, f)
        except ValueError as error:
            raise ReducibleModulus(str(error)) from None

    def entry_bytes(self):
        return self.value.get().entry_bytes()

    def squaring_cycles(self, Py_ssize_t degree):
        return cpp.route_cycles(dereference(self.value), degree).squaring


cdef class Elements:
    """Converts the elements of one ring; see ``bridge/elements.hpp``."""

    cdef Field field
    cdef unique_ptr[cpp.Elements] value

    def __cinit__(self, Field field not None, encode, decode, sample, int storage, offset, small_order):
        self.field = field
        self.value.reset(new cpp.Elements(dereference(field.value), <PyObject*>encode, <PyObject*>decode,
                                          <PyObject*>sample, <cpp.Storage>storage, offset, small_order))


cdef class Buffers:
    """Where a class of matrices or vectors holds its rows; see ``bridge/buffers.hpp``."""

    cdef cpp.BufferLayout layout

    def __cinit__(self, int item, slot, pointer, stride):
        self.layout.item = <cpp.Item>item
        self.layout.slot = slot
        self.layout.pointer = pointer
        self.layout.stride = stride


cdef class Matrix:
    """A dense matrix, at first zero."""

    cdef readonly Field field
    cdef cpp.Matrix value

    def __init__(self, Field field not None, Py_ssize_t rows, Py_ssize_t cols):
        self.field = field
        cpp.store(self.value, cpp.zero_matrix(dereference(field.value), rows, cols))

    @property
    def shape(self):
        return self.value.rows, self.value.cols

    def equals(self, Matrix other not None):
        return self.field is other.field and cpp.equal(self.value, other.value)

    def read_buffer(self, source, Buffers buffers not None, bint transposed):
        if self.value.rows * self.value.cols < 100000:
            cpp.read_buffer(self.value, <PyObject*>source, buffers.layout, transposed)
            return
        with Job():
            cpp.read_buffer(self.value, <PyObject*>source, buffers.layout, transposed)

    def write_buffer(self, target, Buffers buffers not None, bint transposed):
        if self.value.rows * self.value.cols < 100000:
            cpp.write_buffer(<PyObject*>target, self.value, buffers.layout, transposed)
            return
        with Job():
            cpp.write_buffer(<PyObject*>target, self.value, buffers.layout, transposed)

    def read_vectors(self, list vectors not None, Buffers buffers not None):
        if len(vectors) != self.value.rows:
            raise ValueError("the vectors do not fill the matrix")
        cdef Py_ssize_t i
        for i in range(self.value.rows):
            cpp.read_vector(self.value.row(i), <PyObject*>vectors[i], buffers.layout)

    def read_list(self, list entries not None, Elements elements not None):
        cpp.read_list(self.value, <PyObject*>entries, dereference(elements.value))

    def read_dict(self, dict entries not None, Elements elements not None, bint transposed):
        cpp.read_dictionary(self.value, <PyObject*>entries, dereference(elements.value), transposed)

    def list(self, Elements elements=None):
        cdef cpp.Elements* converter = NULL
        if elements is not None:
            converter = elements.value.get()
        entries = <object>cpp.write_list(self.value, converter)
        Py_DECREF(entries)
        return entries

    def dict(self, Elements elements not None):
        entries = <object>cpp.write_dictionary(self.value, dereference(elements.value))
        Py_DECREF(entries)
        return entries

    @staticmethod
    def pseudo_random(Field field not None, Py_ssize_t rows, Py_ssize_t cols, uint64_t seed):
        cdef Matrix result = over(field)
        cpp.store(result.value, cpp.Random(seed).matrix(dereference(field.value), rows, cols))
        return result

    def count_nonzero(self):
        return cpp.count_nonzero(self.value)

    def transposed(self):
        return run_matrix(self.field, cpp.later(cpp.transposed(self.value)))

    def rows(self, cpp.Indices positions):
        cdef Matrix result = over(self.field)
        cpp.store(result.value, cpp.gather_rows(self.value, positions))
        return result

    def trimmed_row(self, Py_ssize_t i):
        """Return row ``i`` without the zeros at its end."""
        if not 0 <= i < self.value.rows:
            raise IndexError("there is no such row")
        cdef Matrix result = over(self.field)
        cpp.store(result.value, cpp.copy_of(self.value.row(i).col_range(0, cpp.last_nonzero(self.value.row(i)) + 1)))
        return result

    def first_nonzero(self):
        """Return the first column in which the first row is not zero, or else the number of columns."""
        return cpp.first_nonzero(self.value.row(0)) if self.value.rows > 0 else self.value.cols

    def columns_from(self, Py_ssize_t first):
        if not 0 <= first <= self.value.cols:
            raise IndexError("there is no such column")
        return run_matrix(self.field, cpp.later(cpp.copy_of(self.value.cols_from(first))))


cdef Matrix over(Field field):
    cdef Matrix result = Matrix.__new__(Matrix)
    result.field = field
    return result


cdef list polynomials_over(Field field, const cpp.Polynomials& polynomials):
    return [row_of(field, polynomials[i]) for i in range(polynomials.size())]


cdef class Decomposition:
    """A Frobenius form with its basis."""

    cdef Field field
    cdef unique_ptr[cpp.Decomposition] value

    @staticmethod
    def of(Matrix a not None, int algorithm):
        cdef Decomposition result = Decomposition()
        result.field = a.field
        with Job(), nogil:
            cpp.store(result.value, cpp.decompose(a.value, <cpp.FrobeniusAlgorithm>algorithm))
        return result

    @staticmethod
    def restored(list invariants not None, Matrix basis not None):
        cdef Decomposition result = Decomposition()
        cdef cpp.Polynomials factors = polynomials_of(invariants)
        result.field = basis.field
        cpp.store(result.value, cpp.restore(factors, cpp.copy_of(basis.value.view())))
        return result

    def invariants(self):
        return polynomials_over(self.field, self.value.get().invariants())

    def minimal_polynomial(self):
        cdef Matrix result = over(self.field)
        cpp.store(result.value, cpp.copy_of(self.value.get().minimal_polynomial().coefficients()))
        return result

    def basis(self, int layout):
        return run_matrix(self.field, cpp.later(self.value.get().basis(<cpp.CompanionFormat>layout)))

    def inverse_basis(self):
        return run_matrix(self.field, cpp.later(self.value.get().inverse_basis()))

    def evaluate(self, Matrix f not None):
        return run_matrix(self.field, cpp.later(self.value.get().evaluate(cpp.polynomial_of(f.value))))

    def power(self, k):
        return self.evaluate(power_of_x(k, self.minimal_polynomial()))

    def apply_power(self, k, Matrix vectors not None, bint is_transposed):
        cdef Matrix f = power_of_x(k, self.minimal_polynomial())
        cdef cpp.Decomposition* known = self.value.get()
        if is_transposed:
            return run_matrix(self.field, cpp.later(known.apply_transposed(cpp.polynomial_of(f.value), vectors.value)))
        return run_matrix(self.field, cpp.later(known.apply(cpp.polynomial_of(f.value), vectors.value)))

    def similarity(self, Decomposition other not None):
        return run_matrix(self.field, cpp.later(self.value.get().similarity(dereference(other.value))))


cdef cpp.Decomposition* pointer_to(Decomposition known):
    if known is None:
        return NULL
    return known.value.get()


# The next four functions make a call inside a Job and without the interpreter lock, and wrap what it returns.
cdef Matrix run_matrix(Field field, cpp.Call[cpp.Matrix] call):
    cdef Matrix result = over(field)
    with Job(), nogil:
        cpp.store(result.value, call())
    return result


cdef Matrix run_polynomial(Field field, cpp.Call[cpp.Polynomial] call):
    return run_matrix(field, cpp.later(cpp.copy_of(call().coefficients())))


cdef list run_polynomials(Field field, cpp.Call[cpp.Polynomials] call):
    cdef cpp.Polynomials result
    with Job(), nogil:
        cpp.store(result, call())
    return polynomials_over(field, result)


cdef tuple run_krylov_basis(Field field, cpp.Call[cpp.KrylovBasis] call):
    cdef cpp.KrylovBasis result
    cdef Matrix basis = over(field)
    with Job(), nogil:
        cpp.store(result, call())
    cpp.store(basis.value, result.basis)
    return basis, tuple(result.indices)


def invariant_factors(Matrix a not None, int algorithm):
    return run_polynomials(a.field, cpp.later(cpp.invariant_factors(a.value, <cpp.FrobeniusAlgorithm>algorithm)))


def characteristic_polynomial(Matrix a not None):
    return run_polynomial(a.field, cpp.later(cpp.characteristic_polynomial(a.value)))


def power(Matrix a not None, k, Decomposition known):
    cdef cpp.Exponent exponent = exponent_of(k)
    cdef cpp.Decomposition* decomposition = pointer_to(known)
    return run_matrix(a.field, cpp.later(cpp.power(a.value, exponent, decomposition)))


def apply_power(Matrix a not None, k, Matrix vectors not None, Decomposition known):
    cdef cpp.Exponent exponent = exponent_of(k)
    cdef cpp.Decomposition* decomposition = pointer_to(known)
    return run_matrix(a.field, cpp.later(cpp.apply_power(a.value, exponent, vectors.value, decomposition)))


def power_of_x(k, Matrix modulus not None):
    cdef cpp.Exponent exponent = exponent_of(k)
    return run_polynomial(modulus.field, cpp.later(cpp.power_of_x(exponent, cpp.polynomial_of(modulus.value))))


def evaluate(Matrix a not None, Matrix f not None, Decomposition known):
    cdef cpp.Decomposition* decomposition = pointer_to(known)
    return run_matrix(a.field, cpp.later(cpp.evaluate(a.value, cpp.polynomial_of(f.value), decomposition)))


def product(Matrix a not None, Matrix b not None):
    return run_matrix(a.field, cpp.later(cpp.product(a.value, b.value)))


def difference(Matrix a not None, Matrix b not None):
    if a.shape != b.shape:
        raise ValueError("the matrices have different shapes")
    cdef Matrix result = run_matrix(a.field, cpp.later(cpp.copy_of(a.value.view())))
    cpp.subtract(result.value, b.value)
    return result


def install_entries(target, Py_ssize_t slot, entries):
    """Put a list or a dictionary of elements into the field of a new generic matrix at that offset."""
    cdef PyObject** field = <PyObject**>(<char*><PyObject*>target + slot)
    old = <object>field[0]
    if old:
        raise RuntimeError("the matrix already has entries")
    # Elements refer to their ring alone, and each collection would otherwise walk through millions of them.
    if type(entries) is list:
        PyObject_GC_UnTrack(<PyObject*>entries)
    Py_INCREF(entries)
    field[0] = <PyObject*>entries
    Py_DECREF(old)


def is_probable_prime(number):
    return cpp.is_probable_prime(words_of(number))


def require_memory(double size):
    cpp.require_memory(size)


def get_num_threads():
    return cpp.get_num_threads()


def set_num_threads(count):
    if abs(count) > INT_MAX:
        cpp.refuse_num_threads(brief(count).encode())
    cpp.set_num_threads(count)


def active_kernel():
    return cpp.active_kernel().name.decode()


def available_kernels():
    return [name.decode() for name in cpp.available_kernels()]


include "elimination.pxi"
include "sparse.pxi"
include "krylov.pxi"
include "polymat.pxi"
include "residues.pxi"
include "canonical.pxi"
include "rational.pxi"
include "modular.pxi"
include "tasks.pxi"
