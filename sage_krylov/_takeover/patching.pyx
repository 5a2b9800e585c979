# cython: language_level=3
"""Changes to Sage's extension types, which refuse ``setattr``.

Python stops caching the methods of a class that has been changed too often. So each method is intercepted once and for
good, and a flag decides whether the replacement or the original runs.
"""

from cpython.ref cimport PyObject

cdef extern from "Python.h":
    ctypedef object (*ternaryfunc)(object, object, object)
    ctypedef object (*binaryfunc)(object, object)
    ctypedef object (*unaryfunc)(object)

    ctypedef struct PyNumberMethods:
        binaryfunc nb_multiply
        ternaryfunc nb_power
        unaryfunc nb_invert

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


def original_of(attribute):
    """Return Sage's own method if the attribute of a class has been intercepted, and else the attribute itself."""
    return (<InterceptedMethod>attribute).original if type(attribute) is InterceptedMethod else attribute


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
# For each operator: the handler and the least size of each class of matrices.
cdef dict powers = {}
cdef dict inverses = {}
cdef dict products = {}
cdef object exponents = ()
cdef object vector_class = ()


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
        if table.nb_invert == intercepted_inverse and is_table_of_base(cls, tables[i]):
            originals[table_count].nb_invert = originals[i].nb_invert
    tables[table_count] = table
    table_count += 1
    return table


cdef bint is_table_of_base(cls, PyNumberMethods* table):
    return any([(<PyTypeObject*>base).tp_as_number == table for base in cls.__mro__])


cdef object handler_for(dict handlers, matrix, other):
    """Return the function that is offered an operation on the matrix and on another one of its class, or ``None``."""
    found = handlers.get(type(matrix)) if replacing else None
    if found is None or not (is_large(matrix, found[1]) or is_large(other, found[1])):
        return None
    return found[0]


cdef object intercepted_power(base, exponent, modulus):
    cdef PyNumberMethods* original = originals_for(base)
    if original == NULL:
        # Python also offers the operation to the classes of the other operands.
        original = originals_for(exponent)
        if original == NULL:
            original = originals_for(modulus)
        if original == NULL:
            return NotImplemented
    elif modulus is None and isinstance(exponent, exponents):
        handler = handler_for(powers, base, base)
        result = NotImplemented if handler is None else handler(base, exponent)
        if result is not NotImplemented:
            return result
    return original.nb_power(base, exponent, modulus)


cdef object intercepted_inverse(matrix):
    handler = handler_for(inverses, matrix, matrix)
    result = NotImplemented if handler is None else handler(matrix)
    return originals_for(matrix).nb_invert(matrix) if result is NotImplemented else result


cdef object intercepted_product(left, right):
    handler = None
    if not replacing:
        pass
    elif type(left) is type(right):
        handler = handler_for(products, left, right)
    elif isinstance(right, vector_class):
        handler = handler_for(products, left, left)
    elif isinstance(left, vector_class):
        handler = handler_for(products, right, right)
    if handler is not None:
        result = handler(left, right)
        if result is not NotImplemented:
            return result
    cdef PyNumberMethods* original = originals_for(left)
    if original == NULL:
        original = originals_for(right)
    if original == NULL:
        return NotImplemented
    return original.nb_multiply(left, right)


def intercept_power(cls, right, handler, Py_ssize_t least_size):
    """Offer ``a ** k`` to ``handler(a, k)`` first, if ``k`` is an instance of ``right``, which all classes share.

    The handler may return ``NotImplemented``, and ``least_size`` is as for a method.
    """
    global exponents
    exponents, powers[cls] = right, (handler, least_size)
    kept_table(cls).nb_power = intercepted_power


def intercept_inverse(cls, handler, Py_ssize_t least_size):
    """Do the same for ``~a``."""
    inverses[cls] = handler, least_size
    kept_table(cls).nb_invert = intercepted_inverse


def intercept_product(cls, vectors, handler, Py_ssize_t least_size):
    """Do the same for the product with another matrix of the class, and with an instance of ``vectors``."""
    global vector_class
    vector_class, products[cls] = vectors, (handler, least_size)
    kept_table(cls).nb_multiply = intercepted_product


def intercept_vector_product(cls):
    """Let ``v * a`` reach the handler of ``a``, for a class of vectors. Python asks the left operand first."""
    kept_table(cls).nb_multiply = intercepted_product
