# cython: language_level=3
"""Changes to Sage's extension types, which refuse ``setattr``.

Python stops caching the methods of a class that has been changed too often. So each method is intercepted once and for
good, and a flag decides whether the replacement or the original runs.
"""

from cpython.ref cimport PyObject

cdef extern from "Python.h":
    ctypedef object (*ternaryfunc)(object, object, object)
    ctypedef object (*binaryfunc)(object, object)

    ctypedef struct PyNumberMethods:
        binaryfunc nb_multiply
        ternaryfunc nb_power

    ctypedef struct PyTypeObject:
        PyObject* tp_dict
        PyNumberMethods* tp_as_number
        PyTypeObject* tp_base
        ternaryfunc tp_descr_get

    PyTypeObject* type_of "Py_TYPE"(PyObject*)
    void PyType_Modified(PyTypeObject*)


cdef bint replacing = False
cdef bint at_every_size = False
cdef Py_ssize_t shape_slot = 0


def use_replacements(bint on, bint force):
    """Let all intercepted methods and operators run their replacements, or else their originals."""
    global replacing, at_every_size
    replacing, at_every_size = on, force


cdef PyTypeObject* as_type(cls) except NULL:
    if not isinstance(cls, type):
        raise TypeError(f"{cls!r} is not a class")
    return <PyTypeObject*>cls


def set_attribute(cls, str name, value):
    """Define ``name`` in the class itself."""
    (<dict>as_type(cls).tp_dict)[name] = value
    PyType_Modified(<PyTypeObject*>cls)


def read_shapes_at(Py_ssize_t slot):
    """Take the numbers of rows and columns of a matrix from that offset, which is faster than calling its methods."""
    global shape_slot
    shape_slot = slot


cdef bint is_large(matrix, Py_ssize_t size) except -1:
    if size == 0 or at_every_size:
        return True
    if shape_slot == 0:
        return matrix.ncols() >= size or matrix.nrows() >= size
    cdef Py_ssize_t* shape = <Py_ssize_t*>(<char*><PyObject*>matrix + shape_slot)
    return shape[0] >= size or shape[1] >= size


cdef class InterceptedMethod:
    cdef object owner
    cdef str name
    cdef object original, replacement
    cdef Py_ssize_t least_size

    def __get__(self, instance, cls):
        method = self.original
        if replacing and (not isinstance(instance, self.owner) or is_large(instance, self.least_size)):
            method = self.replacement
        if method is None:
            raise AttributeError(f"'{cls.__name__}' object has no attribute '{self.name}'")
        return method if instance is None else type_of(<PyObject*>method).tp_descr_get(method, instance, cls)


def intercept_method(cls, str name, original, replacement, Py_ssize_t least_size=0):
    """Give the class a method that is one of two functions. If ``original`` is ``None``, it exists only at times.

    Unless it is forced, a matrix with fewer rows and columns than ``least_size`` gets the original. On a tiny matrix,
    even a short test in Python would take as long as the method.
    """
    if any([f is not None and type_of(<PyObject*>f).tp_descr_get == NULL for f in (original, replacement)]):
        raise TypeError(f"{name} is not a method")
    cdef InterceptedMethod method = InterceptedMethod()
    method.name, method.original, method.replacement = name, original, replacement
    method.owner, method.least_size = cls, least_size
    set_attribute(cls, name, method)


# Several classes can share one table of operators, so the originals are kept by table.
cdef enum:
    MOST_TABLES = 32
cdef PyNumberMethods* tables[MOST_TABLES]
cdef PyNumberMethods originals[MOST_TABLES]
cdef int table_count = 0
cdef object power_handler = None
cdef object exponents = ()
cdef Py_ssize_t least_squared = 0
cdef object product_handler = None
cdef object right_factors = None
cdef Py_ssize_t least_factor = 0
cdef set left_factors = set()


cdef PyNumberMethods* originals_for(operand):
    cdef PyTypeObject* cls = type_of(<PyObject*>operand)
    cdef int i
    while cls != NULL:
        for i in range(table_count):
            if cls.tp_as_number == tables[i]:
                return &originals[i]
        cls = cls.tp_base
    return NULL


cdef PyNumberMethods* kept_table(cls) except NULL:
    """Return the table of operators of a class, once a copy of its original has been kept."""
    global table_count
    cdef PyNumberMethods* table = as_type(cls).tp_as_number
    cdef int i
    for i in range(table_count):
        if tables[i] == table:
            return table
    if table_count == MOST_TABLES:
        raise RuntimeError("too many classes of matrices have been changed")
    originals[table_count] = table[0]
    # A class that was made after its base had been changed has inherited the replacements.
    for i in range(table_count):
        if table.nb_power == intercepted_power and is_table_of_base(cls, tables[i]):
            originals[table_count].nb_power = originals[i].nb_power
        if table.nb_multiply == intercepted_product and is_table_of_base(cls, tables[i]):
            originals[table_count].nb_multiply = originals[i].nb_multiply
    tables[table_count] = table
    table_count += 1
    return table


cdef bint is_table_of_base(cls, PyNumberMethods* table):
    return any([(<PyTypeObject*>base).tp_as_number == table for base in cls.__mro__])


cdef bint is_offered(base, exponent) except -1:
    return isinstance(exponent, exponents) and (is_large(base, least_squared) or exponent != 2)


cdef object intercepted_power(base, exponent, modulus):
    cdef PyNumberMethods* original = originals_for(base)
    if original == NULL:
        # Python also offers the operation to the classes of the other operands.
        original = originals_for(exponent)
        if original == NULL:
            original = originals_for(modulus)
        if original == NULL:
            return NotImplemented
    elif replacing and modulus is None and is_offered(base, exponent):
        result = power_handler(base, exponent)
        if result is not NotImplemented:
            return result
    return original.nb_power(base, exponent, modulus)


cdef object intercepted_product(left, right):
    if replacing and type(left) in left_factors and isinstance(right, right_factors) and is_large(left, least_factor):
        result = product_handler(left, right)
        if result is not NotImplemented:
            return result
    cdef PyNumberMethods* original = originals_for(left)
    if original == NULL:
        original = originals_for(right)
    if original == NULL:
        return NotImplemented
    return original.nb_multiply(left, right)


def intercept_power(cls, right, handler, Py_ssize_t least_size):
    """Offer ``a ** k`` to ``handler(a, k)`` first, if ``k`` is an instance of ``right``.

    The handler may return ``NotImplemented``. Unless it is forced, it is not offered the square of a matrix with fewer
    rows than ``least_size``. All classes share the last three arguments.
    """
    global exponents, power_handler, least_squared
    exponents, power_handler, least_squared = right, handler, least_size
    kept_table(cls).nb_power = intercepted_power


def intercept_product(cls, right, handler, Py_ssize_t least_size):
    """Do the same for ``a * b``. Here ``least_size`` applies to every product."""
    global product_handler, right_factors, least_factor
    product_handler, right_factors, least_factor = handler, right, least_size
    left_factors.add(cls)
    kept_table(cls).nb_multiply = intercepted_product
