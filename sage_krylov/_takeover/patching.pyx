# cython: language_level=3
"""Changes to Sage's extension types, which refuse ``setattr``.

Python stops caching the methods of a class that has been changed too often. So each method is intercepted once and for
good, and a flag decides whether the replacement or the original runs.
"""

from cpython.ref cimport PyObject

cdef extern from "Python.h":
    ctypedef object (*ternaryfunc)(object, object, object)

    ctypedef struct PyNumberMethods:
        ternaryfunc nb_power

    ctypedef struct PyTypeObject:
        PyObject* tp_dict
        PyNumberMethods* tp_as_number
        PyTypeObject* tp_base
        ternaryfunc tp_descr_get

    PyTypeObject* type_of "Py_TYPE"(PyObject*)
    void PyType_Modified(PyTypeObject*)


cdef bint replacing = False


def use_replacements(bint on):
    """Let all intercepted methods and operators run their replacements, or else their originals."""
    global replacing
    replacing = on


cdef PyTypeObject* as_type(cls) except NULL:
    if not isinstance(cls, type):
        raise TypeError(f"{cls!r} is not a class")
    return <PyTypeObject*>cls


def set_attribute(cls, str name, value):
    """Define ``name`` in the class itself."""
    (<dict>as_type(cls).tp_dict)[name] = value
    PyType_Modified(<PyTypeObject*>cls)


cdef class InterceptedMethod:
    cdef str name
    cdef object original, replacement

    def __get__(self, instance, cls):
        method = self.replacement if replacing else self.original
        if method is None:
            raise AttributeError(f"'{cls.__name__}' object has no attribute '{self.name}'")
        return method if instance is None else type_of(<PyObject*>method).tp_descr_get(method, instance, cls)


def intercept_method(cls, str name, original, replacement):
    """Give the class a method that is one of two functions. If ``original`` is ``None``, it exists only at times."""
    if any([f is not None and type_of(<PyObject*>f).tp_descr_get == NULL for f in (original, replacement)]):
        raise TypeError(f"{name} is not a method")
    cdef InterceptedMethod method = InterceptedMethod()
    method.name, method.original, method.replacement = name, original, replacement
    set_attribute(cls, name, method)


# Several classes can share one table of operators, so the originals are kept by table.
cdef enum:
    MOST_TABLES = 32
cdef PyNumberMethods* tables[MOST_TABLES]
cdef ternaryfunc original_powers[MOST_TABLES]
cdef int table_count = 0
cdef object power_handler = None


cdef ternaryfunc original_power(operand):
    cdef PyTypeObject* cls = type_of(<PyObject*>operand)
    cdef int i
    while cls != NULL:
        for i in range(table_count):
            if cls.tp_as_number == tables[i]:
                return original_powers[i]
        cls = cls.tp_base
    return NULL


cdef object intercepted_power(base, exponent, modulus):
    cdef ternaryfunc original = original_power(base)
    if original == NULL:
        # Python also offers the operation to the classes of the other operands.
        original = original_power(exponent)
        if original == NULL:
            original = original_power(modulus)
        if original == NULL:
            return NotImplemented
    elif replacing and modulus is None:
        result = power_handler(base, exponent)
        if result is not NotImplemented:
            return result
    return original(base, exponent, modulus)


def intercept_power(cls, handler):
    """Offer ``a ** k`` to ``handler(a, k)`` first, which may return ``NotImplemented``. All classes share a handler."""
    global power_handler, table_count
    cdef PyNumberMethods* table = as_type(cls).tp_as_number
    power_handler = handler
    if table.nb_power != intercepted_power and table_count < MOST_TABLES:
        tables[table_count] = table
        original_powers[table_count] = table.nb_power
        table_count += 1
        table.nb_power = intercepted_power
