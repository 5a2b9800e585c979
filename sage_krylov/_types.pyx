# cython: language_level=3
"""Changes to Sage's extension types, which refuse ``setattr``."""

from cpython.ref cimport PyObject

cdef extern from "Python.h":
    ctypedef object (*ternaryfunc)(object, object, object)

    ctypedef struct PyNumberMethods:
        ternaryfunc nb_power

    ctypedef struct PyTypeObject:
        PyObject* tp_dict
        PyNumberMethods* tp_as_number

    void PyType_Modified(PyTypeObject*)


cdef PyTypeObject* as_type(cls) except NULL:
    if not isinstance(cls, type):
        raise TypeError(f"{cls!r} is not a class")
    return <PyTypeObject*>cls


def set_attribute(cls, str name, value):
    """Define ``name`` in the class itself, or remove it from there if ``value`` is ``None``."""
    attributes = <dict>as_type(cls).tp_dict
    if value is None:
        del attributes[name]
    else:
        attributes[name] = value
    PyType_Modified(<PyTypeObject*>cls)


cdef ternaryfunc inherited_power = NULL
cdef object power_handler = None


cdef object intercepted_power(base, exponent, modulus):
    if modulus is None and power_handler is not None:
        result = power_handler(base, exponent)
        if result is not NotImplemented:
            return result
    return inherited_power(base, exponent, modulus)


def intercept_power(root, list classes not None, handler):
    """Offer ``a ** k`` to ``handler(a, k)`` first, in those of ``classes`` that inherit the operator from ``root``.

    With ``None`` for a handler, the classes have their operator back.
    """
    global inherited_power, power_handler
    if inherited_power == NULL:
        inherited_power = as_type(root).tp_as_number.nb_power
    power_handler = handler
    cdef ternaryfunc old = intercepted_power if handler is None else inherited_power
    cdef PyNumberMethods* slots
    for cls in classes:
        slots = as_type(cls).tp_as_number
        if slots.nb_power == old:
            slots.nb_power = inherited_power if handler is None else intercepted_power
