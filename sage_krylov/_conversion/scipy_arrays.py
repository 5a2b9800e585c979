"""Reads SciPy's sparse arrays and matrices, from their own arrays of indices.

SciPy's conversions trust those arrays, and can crash if a user has changed them. So none of them is called.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any

from sage_krylov._bindings import core
from sage_krylov._conversion import arguments
from sage_krylov._conversion.fields import Field
from sage_krylov._conversion.matrices import read_rows

_PIECE = 2**18  # this many entries are converted at once

Triples = tuple[Any, Any, Any]  # arrays of rows, columns and values


def is_scipy(value: Any) -> bool:
    """Return whether ``value`` is a sparse array or matrix of SciPy."""
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def _require(condition: Any, problem: str) -> None:
    if not condition:
        raise ValueError(f"the SciPy array is inconsistent: {problem}")


def _indices(numpy: Any, array: Any, name: str) -> Any:
    array = numpy.asarray(array)
    _require(array.ndim == 1 and (array.dtype.kind in "iu" or not array.size), f"{name} is not a list of integers")
    return array


def _compressed(numpy: Any, M: Any) -> Iterator[Triples]:
    data = numpy.asarray(M.data)
    _require(data.ndim == (3 if M.format == "bsr" else 1), f"data has {data.ndim} dimensions")
    height, width = data.shape[1:] or (1, 1)
    _require(height > 0 and width > 0, "its blocks are empty")
    starts, others = _indices(numpy, M.indptr, "indptr").astype("int64"), _indices(numpy, M.indices, "indices")
    lines = M.shape[1 if M.format == "csc" else 0] // height
    _require(len(starts) == lines + 1, f"indptr has {len(starts)} entries instead of {lines + 1}")
    _require(starts[0] == 0 and (starts[1:] >= starts[:-1]).all(), "indptr does not rise from 0")
    _require(starts[-1] <= len(others) == len(data), "indptr, indices and data have lengths that do not fit together")
    _require(
        not starts[-1] or 0 <= others[: starts[-1]].min() <= others[: starts[-1]].max() < 2**31,
        "an index is out of range",
    )
    down, right = numpy.divmod(numpy.arange(height * width), width)
    step = max(1, _PIECE // (height * width))
    for first in range(0, starts[-1], step):
        places = slice(first, min(first + step, int(starts[-1])))
        low, high = numpy.searchsorted(starts, [places.start, places.stop - 1], "right")
        counts = numpy.diff(starts[low - 1 : high + 1].astype("int64").clip(places.start, places.stop))
        own = numpy.repeat(numpy.arange(low - 1, high), counts)[:, None] * height + down
        other = others[places].astype("int64")[:, None] * width + right
        rows, columns = (other, own) if M.format == "csc" else (own, other)
        yield rows.ravel(), columns.ravel(), data[places].ravel()


def _diagonals(numpy: Any, M: Any) -> Iterator[Triples]:
    data, offsets = numpy.asarray(M.data), _indices(numpy, M.offsets, "offsets")
    _require(data.ndim == 2 and len(data) == len(offsets), "data does not have a row for each offset")
    for values, offset in zip(data, offsets.tolist(), strict=True):
        columns = numpy.arange(
            min(max(0, offset), len(values)), max(0, min(M.shape[0] + offset, M.shape[1], len(values)))
        )
        yield columns - offset, columns, values[columns]


def _triples(numpy: Any, M: Any) -> Iterator[Triples]:
    if M.format in ("csr", "csc", "bsr"):
        yield from _compressed(numpy, M)
    elif M.format == "dia":
        yield from _diagonals(numpy, M)
    elif M.format == "lil":
        lengths = list(map(len, M.rows))
        _require(lengths == list(map(len, M.data)), "rows and data have different lengths")
        columns, values = list(chain.from_iterable(M.rows)), list(chain.from_iterable(M.data))
        yield numpy.repeat(numpy.arange(len(lengths)), lengths), columns, numpy.array(values, M.dtype)
    elif M.format == "dok":
        yield [i for i, _ in M.keys()], [j for _, j in M.keys()], numpy.array(list(M.values()), M.dtype)  # noqa: SIM118
    else:
        yield M.row, M.col, numpy.asarray(M.data)


def _values(numpy: Any, field: Field, values: Any) -> core.Matrix:
    if values.dtype.kind not in "biufO":
        raise TypeError(f"entries must hold whole numbers, not numbers of the type {values.dtype}")
    if values.dtype.kind == "f" and len(wrong := values[~numpy.isfinite(values) | (values != numpy.floor(values))]):
        raise ValueError(f"entries must hold whole numbers, but it holds {wrong[0]}")
    if values.dtype.kind == "O":
        return read_rows(field, arguments.entries(field, values.tolist(), "entries"), 1, len(values))
    if -(2**63) <= int(values.min()) and int(values.max()) < 2**63:
        return core.integer_row(field.native, numpy.ascontiguousarray(values, "int64"))
    return read_rows(field, list(map(int, values)), 1, len(values))


def read_scipy(field: Field, M: Any) -> core.SparseMatrix:
    """Return a copy of ``M``, whose two dimensions have been checked."""
    numpy = sys.modules["numpy"]
    count = numpy.size(M.data) if M.format in ("csr", "csc", "coo") else 0
    entries = core.EntryList(field.native, M.shape[0], M.shape[1], count)
    for rows, columns, values in _triples(numpy, M):
        places = _indices(numpy, rows, "row"), _indices(numpy, columns, "col")
        _require(places[0].shape == places[1].shape == values.shape, "row, col and data have different lengths")
        for first in range(0, len(values), _PIECE):
            piece = slice(first, first + _PIECE)
            i, j = (numpy.ascontiguousarray(array[piece], "int64") for array in places)
            entries.read_arrays(i, j, _values(numpy, field, values[piece]))
    return entries.finish()
