"""Checks the matrices, numbers and options that users pass. Each error names the argument and the cause."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence, Sized
from itertools import islice
from numbers import Rational as AnyRational
from typing import Any

from sage_krylov._bindings.sage_imports import (
    GROUP_ELEMENTS,
    Element,
    Expression,
    FreeModuleMorphism,
    Integer,
    IntegerMod_abstract,
    Matrix,
    Parent,
    Rational,
    SageMatrix,
    Vector,
)
from sage_krylov._conversion.fields import Field, finite_field

# The matrices of size n x n that the library holds at once, at most.
WORKING_MATRICES = 11

_FLAG_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "1"), True),
    **dict.fromkeys(("off", "false", "no", "0", ""), False),
}


def kind(value: object) -> str:
    """Return what ``value`` is, as a phrase for an error message."""
    if isinstance(value, Element):
        return f"an element of {value.parent()}"
    return str(value) if value is None or isinstance(value, Parent) else f"an object of type {type(value).__name__}"


def counted(count: int, singular: str, plural: str = "") -> str:
    """Return a number with its noun."""
    return f"{count} {singular if count == 1 else plural or singular + 's'}"


def matrix(A: Any, name: str = "A") -> SageMatrix:
    """Return ``A`` if it is a matrix, or the matrix of an element of a matrix group or of a linear transformation."""
    if isinstance(A, Matrix):
        return A
    if isinstance(A, GROUP_ELEMENTS):
        return A.matrix()
    if isinstance(A, FreeModuleMorphism):
        if A.domain() != A.codomain() or list(A.domain().basis()) != list(A.codomain().basis()):
            raise ValueError(f"{name} must map a space to itself, with the same basis in its domain and its codomain")
        return A.matrix()
    raise TypeError(f"{name} must be a matrix, not {kind(A)}")


def square_matrix(A: Any, *, results: int = 0) -> tuple[Field, SageMatrix]:
    """Return the field and the matrix of ``A``, if there is room for the work and for that many results of its size."""
    A = matrix(A)
    field = finite_field(A._base_ring)
    n = A.nrows()
    if n != A.ncols():
        raise ValueError(f"the matrix must be square, not {n} x {A.ncols()}")
    if n > 30:
        field.require_room(work=WORKING_MATRICES * n * n, result=results * n * n)
    return field, A


def partner(field: Field, B: Any, n: int) -> SageMatrix:
    """Return the second matrix of a call, which must have the size of the first and stand for one over its field."""
    B = matrix(B, "B")
    field.require_coercion(B.base_ring(), "B")
    if B.dimensions() != (n, n):
        raise ValueError(f"B must be {n} x {n} like A, not {B.nrows()} x {B.ncols()}")
    return B


def choice(value: object, options: Sequence[object], name: str) -> int:
    """Return the position of ``value`` among the options."""
    if (value is None or isinstance(value, str)) and value in options:
        return options.index(value)
    raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")


def flag(value: object, name: str) -> bool:
    """Return the truth of an option. Python would take the string ``'off'`` for true."""
    if not isinstance(value, str):
        return bool(value)
    if value.lower() not in _FLAG_WORDS:
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return _FLAG_WORDS[value.lower()]


def flags(**options: object) -> dict[str, bool]:
    """Return the truth of each of several options."""
    return {name: flag(value, name) for name, value in options.items()}


def is_right(side: object) -> bool:
    """Return whether the vectors are columns."""
    return choice(side, ("right", "left"), "side") == 0


def fraction(value: Any) -> tuple[int, int] | None:
    """Return the numerator and the denominator of an integer or a rational of any type, and ``None`` for all else."""
    if isinstance(value, Expression) and value.is_numeric():
        value = value.pyobject()
    if isinstance(value, (int, Integer)):
        return int(value), 1
    if isinstance(value, Rational):
        return int(value.numerator()), int(value.denominator())
    if isinstance(value, Element):
        return None
    if isinstance(value, AnyRational):
        return int(value.numerator), int(value.denominator)
    try:
        return operator.index(value), 1
    except TypeError:
        return None


def integer(value: Any, name: str) -> int:
    """Return an integer of any type, or a rational with denominator 1, as an ``int``."""
    parts = fraction(value)
    if parts is None or parts[1] != 1:
        raise TypeError(f"{name} must be an integer, not {kind(value) if parts is None else value}")
    return parts[0]


def exponent(k: Any) -> int:
    """Return an exponent. As in Sage's own powers, a residue stands for its least value that is not negative."""
    return int(k) if isinstance(k, (int, Integer, IntegerMod_abstract)) else integer(k, "the exponent")


def residue(field: Field, value: Any, name: str) -> Any:
    """Return the integer or the element of the field that ``value``, a part of the argument ``name``, stands for."""
    parts = fraction(value)
    if parts is None:
        ring = value.parent() if isinstance(value, Element) else None
        if field.contains(ring):
            return field.embedded(value)
        raise TypeError(
            f"{name} must hold elements of {field.ring}, integers or rationals, not {kind(value)}{field.contrast(ring)}"
        )
    numerator, denominator = parts
    if denominator % field.p == 0:
        raise ZeroDivisionError(f"{name} holds {value}, which has no value modulo {field.p}")
    return numerator * pow(denominator, -1, field.p) % field.p


def residues(field: Field, values: list[Any], name: str) -> list[Any]:
    """Return ``values`` as integers and elements of the field itself, which is what the library can read."""
    kinds = set(map(type, values))
    if kinds <= {int, Integer} or (
        kinds == {type(field.ring.one())} and all(value.parent() is field.ring for value in values)
    ):
        return values
    return [residue(field, value, name) for value in values]


def is_collection(value: Any) -> bool:
    """Return whether ``value`` has items in a definite order."""
    if isinstance(value, Element):
        return isinstance(value, Vector)
    return (
        isinstance(value, Iterable) and not isinstance(value, (str, bytes, dict, set)) and getattr(value, "ndim", 1) > 0
    )


def is_stored(values: Any) -> bool:
    """Return whether a collection holds its items. Ranges and Sage's sets have a length, but make theirs on demand."""
    return isinstance(values, Sized) and not isinstance(values, (Parent, range, Iterator))


def exactly(values: Any, count: int, requirement: str) -> list[Any]:
    """Return the ``count`` items of a collection, which may be endless, or raise an error that states the need."""
    items = list(islice(values, count + 1))
    if len(items) == count:
        return items
    if len(items) < count:
        raise ValueError(f"{requirement}, not {len(items)}")
    raise ValueError(f"{requirement}, not {len(values) if is_stored(values) else 'more'}")


def integers(values: Any, count: int, name: str) -> list[int]:
    """Return ``count`` integers, given as one for all or as one each."""
    if not is_collection(values):
        return [integer(values, name)] * count
    items = exactly(values, count, f"{name} must have {counted(count, 'entry', 'entries')}")
    return [integer(value, f"each entry of {name}") for value in items]


def counts(values: Any, count: int, name: str) -> list[int]:
    """Return ``count`` integers that are not negative."""
    result = integers(values, count, name)
    if result and min(result) < 0:
        raise ValueError(f"{name} must not be negative, but it holds {min(result)}")
    return result
