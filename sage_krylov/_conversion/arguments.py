"""Checks the matrices, numbers and options that users pass. Each error names the argument and the cause."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from itertools import islice
from numbers import Rational as AnyRational
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._bindings.messages import brief, counted, kind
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
    SageRing,
    Vector,
)
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.rings import exact_field

# The matrices of size n x n that the library holds at once, at most.
WORKING_MATRICES = 11
_BYTES_PER_NUMBER = 64  # in the lists of Python and of the library together

_FLAG_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "1"), True),
    **dict.fromkeys(("off", "false", "no", "0", ""), False),
}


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
    if type(A).__name__ == "SparseMatrix":
        raise TypeError(f"this call needs a matrix of Sage, not a SparseMatrix: pass {name}.matrix()")
    raise TypeError(f"{name} must be a matrix, not {kind(A)}")


def square_size(rows: int, cols: int) -> int:
    """Return the size of a matrix that must be square."""
    if rows != cols:
        raise ValueError(f"the matrix must be square, not {rows} x {cols}")
    return rows


def square_matrix(
    A: Any, *, results: int = 0, over: Callable[[SageRing], Field] = exact_field
) -> tuple[Field, SageMatrix]:
    """Return the field and the matrix of ``A``, if there is room for the work and for that many results of its size.

    ``over`` refuses the base rings that the caller cannot serve.
    """
    A = matrix(A)
    field = over(A._base_ring)
    n = square_size(A.nrows(), A.ncols())
    if n > 30:
        field.require_room(work=WORKING_MATRICES * n * n, result=results * n * n)
    return field, A


def partner(field: Field, B: Any, n: int | None = None) -> SageMatrix:
    """Return the second matrix of a call. It must stand for a square one over the field, of the size ``n`` if given."""
    B = matrix(B, "B")
    field.require_coercion(B.base_ring(), "B")
    if not B.is_square() or n not in (None, B.nrows()):
        shape = "square" if n is None else f"{n} x {n} like A"
        raise ValueError(f"B must be {shape}, not {B.nrows()} x {B.ncols()}")
    field.require_room(work=WORKING_MATRICES * B.nrows() ** 2, result=0)
    return B


def choice(value: object, options: Sequence[object], name: str) -> int:
    """Return the position of ``value`` among the options."""
    if (value is None or isinstance(value, str)) and value in options:
        return options.index(value)
    raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {brief(value)}")


def flag(value: object, name: str) -> bool:
    """Return the truth of an option. Python would take the string ``'off'`` for true."""
    if not isinstance(value, str):
        return bool(value)
    if value.lower() not in _FLAG_WORDS:
        raise ValueError(f"{name} must be True or False, not {brief(value)}")
    return _FLAG_WORDS[value.lower()]


def flags(**options: object) -> dict[str, bool]:
    """Return the truth of each of several options."""
    return {name: flag(value, name) for name, value in options.items()}


def is_right(side: object) -> bool:
    """Return whether the vectors are columns."""
    return choice(side, ("right", "left"), "side") == 0


def _as_int(value: Any) -> int:
    """Convert an integer, if there is room for the few copies of it that the work will make."""
    if (bits := value.bit_length() if isinstance(value, int) else value.nbits()) > 10**6:
        core.require_memory(bits / 2)
    return int(value)


def fraction(value: Any) -> tuple[int, int] | None:
    """Return the numerator and the denominator of an integer or a rational of any type, and ``None`` for all else."""
    if isinstance(value, (int, Integer)):
        return _as_int(value), 1
    if isinstance(value, Expression) and value.is_numeric():
        return fraction(value.pyobject())
    if isinstance(value, Rational):
        return _as_int(value.numerator()), _as_int(value.denominator())
    if isinstance(value, Element):
        return None
    if isinstance(value, AnyRational):
        return int(value.numerator), int(value.denominator)
    # NumPy's booleans refuse to act as integers, although Python's do.
    if getattr(value, "ndim", None) == 0 and getattr(value, "dtype", None) == "bool":
        return int(value), 1
    try:
        return operator.index(value), 1
    except TypeError:
        return None


def integer(value: Any, name: str) -> int:
    """Return an integer of any type, or a rational with denominator 1, as an ``int``."""
    parts = fraction(value)
    if parts is None or parts[1] != 1:
        raise TypeError(f"{name} must be an integer, not {kind(value) if parts is None else brief(value)}")
    return parts[0]


def exponent(k: Any) -> int:
    """Return an exponent. As in Sage's own powers, ``Mod(k, n)`` stands for its least value that is not negative."""
    return int(k) if isinstance(k, IntegerMod_abstract) else integer(k, "the exponent")


def entry(field: Field, value: Any, name: str) -> Any:
    """Return the integer or the element of the field that ``value``, a part of the argument ``name``, stands for."""
    parts = fraction(value)
    if parts is None:
        ring = value.parent() if isinstance(value, Element) else None
        if field.contains(ring):
            return field.embedded(value)
        raise TypeError(f"{name} must hold {field.describe_values()}, not {kind(value)}{field.contrast(ring)}")
    if (result := field.fraction(*parts)) is None:
        raise ZeroDivisionError(f"{name} holds {brief(value)}, which has no value modulo {brief(field.p)}")
    return result


def entries(field: Field, values: list[Any], name: str) -> list[Any]:
    """Return ``values`` as integers and elements of the field itself, which is what the library can read."""
    kinds = set(map(type, values))
    if kinds <= {int, Integer} or (
        kinds == {type(field.ring.one())} and all(value.parent() is field.ring for value in values)
    ):
        return values
    return [entry(field, value, name) for value in values]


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
    core.require_memory(_BYTES_PER_NUMBER * count)
    if not is_collection(values):
        return [integer(values, name)] * count
    items = exactly(values, count, f"{name} must have {counted(count, 'entry', 'entries')}")
    return [integer(value, f"each entry of {name}") for value in items]


def counts(values: Any, count: int, name: str) -> list[int]:
    """Return ``count`` integers that are not negative."""
    result = integers(values, count, name)
    if result and min(result) < 0:
        raise ValueError(f"{name} must not be negative, but it holds {brief(min(result))}")
    return result
