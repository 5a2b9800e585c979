"""Checks what users pass, and brings it to one form. Each error names the argument and the cause."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from itertools import chain, islice, pairwise
from typing import Any

from sage_krylov._conversion import read_matrix, read_rows
from sage_krylov._fields import PrimeField, prime_field
from sage_krylov._library import core
from sage_krylov._sage import Element, Integer, Matrix, Polynomial, Rational, SageMatrix, Vector

# The matrices of size n x n that the library holds at once, at most.
WORKING_MATRICES = 11


def _kind(value: object) -> str:
    return f"an element of {value.parent()}" if isinstance(value, Element) else f"a {type(value).__name__}"


def require_matrix(A: Any, name: str) -> None:
    """Raise ``TypeError`` unless ``A`` is a matrix."""
    if not isinstance(A, Matrix):
        raise TypeError(f"{name} must be a matrix, not {_kind(A)}")


def square_matrix(A: SageMatrix, *, work: int = WORKING_MATRICES, results: int = 0) -> tuple[PrimeField, int]:
    """Return the field and the size of ``A``, if there is room for that many more matrices of its size."""
    require_matrix(A, "A")
    field = prime_field(A._base_ring)
    n = A.nrows()
    if n != A.ncols():
        raise ValueError(f"the matrix must be square, not {n} x {A.ncols()}")
    if n > 30:
        field.require_room(work=work * n * n, result=results * n * n)
    return field, n


def choice(value: object, options: Sequence[object], name: str) -> int:
    """Return the position of ``value`` among the options."""
    if (value is None or isinstance(value, str)) and value in options:
        return options.index(value)
    raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")


def is_right(side: object) -> bool:
    """Return whether the vectors are columns."""
    return choice(side, ("right", "left"), "side") == 0


def integer(value: Any, name: str) -> int:
    """Return an integer of any type, or a rational with denominator 1, as an ``int``."""
    if isinstance(value, (int, Integer)) or (isinstance(value, Rational) and value.denominator() == 1):
        return int(value)
    if not isinstance(value, Element):
        try:
            return operator.index(value)
        except TypeError:
            if getattr(value, "denominator", None) == 1:
                return int(value)
    raise TypeError(f"{name} must be an integer, not {value!r}, which is {_kind(value)}")


def _is_collection(value: Any) -> bool:
    if isinstance(value, Element):
        return isinstance(value, Vector)
    return (
        isinstance(value, Iterable) and not isinstance(value, (str, bytes, dict, set)) and getattr(value, "ndim", 1) > 0
    )


def integers(values: Any, count: int, name: str) -> list[int]:
    """Return ``count`` integers, given as one for all or as one each."""
    if not _is_collection(values):
        return [integer(values, name)] * count
    result = [integer(value, f"each entry of {name}") for value in _at_most(values, count + 1)]
    if len(result) != count:
        found = len(values) if hasattr(values, "__len__") else len(result) if len(result) < count else "more"
        raise ValueError(f"{name} must have {count} entries, not {found}")
    return result


def _at_most(values: Iterable[Any], count: int) -> list[Any]:
    return list(islice(values, count))


def counts(values: Any, count: int, name: str) -> list[int]:
    """Return ``count`` integers that are not negative."""
    result = integers(values, count, name)
    if result and min(result) < 0:
        raise ValueError(f"{name} must not be negative, but {min(result)} is given")
    return result


def closed_shift(shift: Sequence[int], gap: int) -> list[int]:
    """Return a shift that starts at 0 and in which no step between neighbouring values exceeds ``gap``."""
    values = sorted(set(shift))
    closed = dict.fromkeys(values[:1], 0)
    for low, high in pairwise(values):
        closed[high] = closed[low] + min(high - low, gap)
    return [closed[value] for value in shift]


def residue(field: PrimeField, value: Any, name: str) -> int:
    """Return the integer below p that ``value`` stands for."""
    if isinstance(value, Element):
        if value.parent() is not field.ring:
            field.require_coercion(value.parent(), name)
        return int(value) % field.p
    return integer(value, f"each entry of {name}") % field.p


def _vector_entries(field: PrimeField, vector: Any, n: int, name: str) -> list[Any]:
    if not _is_collection(vector):
        raise TypeError(f"{name} must be a matrix, a vector or a list of vectors, but it holds {_kind(vector)}")
    if isinstance(vector, Vector):
        field.require_coercion(vector.base_ring(), name)
    entries = _at_most(vector, n + 1)
    if len(entries) != n:
        found = len(vector) if hasattr(vector, "__len__") else len(entries) if len(entries) < n else "more"
        raise ValueError(f"the vectors of {name} must have length {n}, not {found}")
    if isinstance(vector, Vector) and vector.base_ring() is field.ring:
        return entries
    return [residue(field, entry, name) for entry in entries]


def _require_layout(shape: tuple[int, int], n: int, columns: bool, name: str, has_side: bool) -> None:
    length, count = shape if columns else shape[::-1]
    if length == n:
        return
    message = f"{name} must have {n} {'rows' if columns else 'columns'}, but it is {shape[0]} x {shape[1]}"
    if count == n:
        other = f", or pass side='{'left' if columns else 'right'}'" if has_side else ""
        message += f"; its vectors seem to be {'rows' if columns else 'columns'}: transpose it{other}"
    raise ValueError(message)


def vectors(field: PrimeField, U: Any, n: int, columns: bool, name: str, *, has_side: bool = True) -> core.Matrix:
    """Return a matrix, a vector or a list of vectors, of length ``n``, as the rows of a matrix."""
    if isinstance(U, Matrix):
        field.require_coercion(U.base_ring(), name)
        _require_layout(U.dimensions(), n, columns, name, has_side)
        return read_matrix(field, U, columns)
    if not _is_collection(U):
        raise TypeError(f"{name} must be a matrix, a vector or a list of vectors, not {_kind(U)}")
    rows: Iterable[Any]
    if getattr(U, "ndim", 1) == 2:
        _require_layout(U.shape, n, columns, name, has_side)
        rows = (U.T if columns else U).tolist()
    elif isinstance(U, Vector) or hasattr(U, "ndim"):
        rows = [U]
    else:
        items = iter(U)
        head = _at_most(items, 1)
        rows = chain(head, items)
        if head and not _is_collection(head[0]):
            rows = [U if hasattr(U, "__len__") else rows]
    checked = [_vector_entries(field, row, n, name) for row in rows]
    return read_rows(field, list(chain.from_iterable(checked)), len(checked), n)


def is_one_vector(v: Any) -> bool:
    """Return whether ``v``, which is not an iterator, is given as a single vector and not as a block."""
    if isinstance(v, Matrix) or getattr(v, "ndim", 1) != 1:
        return False
    return isinstance(v, Vector) or any(not _is_collection(entry) for entry in _at_most(v, 1))


def polynomial_terms(field: PrimeField, f: Any, name: str) -> tuple[core.Matrix, dict[int, int]]:
    """Return ``f`` as a row of coefficients, plus the far terms of a sparse polynomial by their exponents."""
    if not isinstance(f, Polynomial):
        try:
            return read_rows(field, [residue(field, f, name)], 1, 1), {}
        except TypeError:
            raise TypeError(f"{name} must be a univariate polynomial over {field.ring}, not {_kind(f)}") from None
    field.require_coercion(f.base_ring(), name)
    far: dict[int, int] = {}
    if f.parent().is_sparse():
        terms = {int(e): int(c) % field.p for e, c in zip(f.exponents(), f.coefficients(), strict=True)}
        far = {e: c for e, c in terms.items() if e > 1000 * len(terms)}
        coefficients = [terms.get(e, 0) for e in range(max(terms.keys() - far.keys(), default=-1) + 1)]
    else:
        coefficients = f.list() if f.base_ring() is field.ring else [int(c) % field.p for c in f.list()]
    return read_rows(field, coefficients, 1, len(coefficients)), far
