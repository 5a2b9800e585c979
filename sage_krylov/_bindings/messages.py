"""The phrases of which error messages are made. None of them is long, however large the value that it describes."""

from __future__ import annotations

import re
from fractions import Fraction

from sage_krylov._bindings.sage_imports import Element, Integer, Parent, Rational

_MOST_BITS = 330
_LONG_NUMBER = re.compile(r"\d{101,}")
_MOST_LETTERS = 240


def brief(value: object) -> str:
    """Return the text of ``value``, with its huge numbers shortened, and without its middle if it is still long."""
    # Merely writing out the digits of a huge integer could take minutes.
    if isinstance(value, (int, Integer)) and (bits := Integer(value).nbits()) > _MOST_BITS:
        return f"{'-' * (value < 0)}<an integer of {bits} bits>"
    if isinstance(value, (Rational, Fraction)):
        numerator, denominator = value.as_integer_ratio()
        return brief(numerator) + ("" if denominator == 1 else f"/{brief(denominator)}")
    text = repr(value) if isinstance(value, str) else str(value)
    text = _LONG_NUMBER.sub(lambda number: f"<an integer of {len(number[0])} digits>", text)
    return text if len(text) <= _MOST_LETTERS else f"{text[: _MOST_LETTERS // 2]} ... {text[-_MOST_LETTERS // 4 :]}"


def kind(value: object) -> str:
    """Return what ``value`` is."""
    if isinstance(value, Element):
        return f"an element of {brief(value.parent())}"
    return brief(value) if value is None or isinstance(value, Parent) else f"an object of type {type(value).__name__}"


def counted(count: int, singular: str, plural: str = "") -> str:
    """Return a number with its noun."""
    return f"{count} {singular if count == 1 else plural or singular + 's'}"
