"""The table of the classes in which Sage stores matrices."""

from __future__ import annotations

import sys
from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

from sage_krylov._bindings.sage_imports import SageMatrix, SageRing


class Item(IntEnum):
    """How Sage stores an entry in a buffer; see ``bridge/buffers.hpp``."""

    SINGLE_PRECISION = 0
    DOUBLE_PRECISION = 1
    WORD = 2
    BIT = 3
    DIGIT = 4
    SPARSE = 5
    TWO_BITS = 6
    FOUR_BITS = 7
    BYTE = 8
    TWO_BYTES = 9


# The most bits that an entry takes.
ITEM_BITS = dict(zip(Item, (32, 64, 64, 1, 8, 128, 2, 4, 8, 16), strict=True))
M4RIE_ITEMS = (Item.TWO_BITS, Item.FOUR_BITS, Item.BYTE, Item.TWO_BYTES)


def _bare(space: Any) -> SageMatrix:
    return space.Element.__new__(space.Element, space, None, None, None)


def _zero(space: Any) -> SageMatrix:
    return space.Element(space, None)


def _unpickled(space: Any) -> SageMatrix:
    return sys.modules[space.Element.__module__].mtx_unpickle(space, *space.dims(), b"", True)


class Storage(NamedTuple):
    """One class of matrices."""

    items: tuple[Item, ...]  # the first with enough bits serves; there is none if the entries are Python's objects
    blank: Callable[[Any], SageMatrix]  # makes a matrix to be overwritten, without visiting its entries
    orders: tuple[int, ...]  # the fields over which `make tune` measures it
    moduli: tuple[int, ...] = ()  # and the rings Zmod(n) that are no fields
    is_sparse: bool = False
    uses_linbox: bool = False  # which has its own keys in the cache, and counts ranks with Sage's integers
    takes_proof: bool = False  # whether minpoly has that keyword
    like: str = ""  # the class whose thresholds serve until this one has been measured


_LINBOX = Storage((), _bare, (), uses_linbox=True, takes_proof=True)
_PRIME_257 = 39 * 2**251 + 1
STORAGES = {
    "Matrix_mod2_dense": Storage((Item.BIT,), _bare, (2,)),
    "Matrix_gf2e_dense": Storage(M4RIE_ITEMS, _bare, (4, 8, 16, 32, 2**8, 2**10, 2**12, 2**16)),
    "Matrix_gfpn_dense": Storage((Item.DIGIT,), _unpickled, (9, 49, 243)),
    "Matrix_modn_dense_float": _LINBOX._replace(items=(Item.SINGLE_PRECISION,), orders=(3, 13, 251), moduli=(26,)),
    "Matrix_modn_dense_double": _LINBOX._replace(
        items=(Item.DOUBLE_PRECISION,), orders=(1009, 65521, 4194301, 94906249), moduli=(10**4, 20092010)
    ),
    "Matrix_modn_dense_flint": Storage(
        (Item.WORD,), _zero, (251, 65521, 2**31 - 1, 2**61 - 1), takes_proof=True, like="Matrix_modn_dense_double"
    ),
    "Matrix_generic_dense": Storage(
        (),
        _bare,
        (998244353, 2**61 - 1, _PRIME_257, 9, 3**10, 2**20, 2**128, 65521**2, 3**40),
        (10**9, 2**64, _PRIME_257 * (2**255 - 19)),
    ),
    "Matrix_modn_sparse": Storage((Item.SPARSE,), _zero, (2, 7, 251, 32749), (26,), is_sparse=True),
    "Matrix_generic_sparse": Storage(
        (), _bare, (65521, 2**61 - 1, _PRIME_257, 9, 2**20, 3**40), (10**9, 2**64), is_sparse=True
    ),
}
# The class of the dense matrices of polynomials, and the fields over which `make tune` measures it.
POLYNOMIAL_MATRIX = "Matrix_polynomial_dense"
POLYNOMIAL_ORDERS = (2, 3, 65521, 2**61 - 1, _PRIME_257, 9, 2**8, 3**20)
# The classes of matrices over ZZ and QQ.
RATIONAL_MATRICES = ("Matrix_integer_dense", "Matrix_rational_dense", "Matrix_integer_sparse", "Matrix_rational_sparse")
VECTOR_ITEMS = {"Vector_mod2_dense": Item.BIT, "Vector_modn_dense": Item.WORD, "FreeModuleElement_generic_dense": None}


def storage_of(cls: type) -> Storage | None:
    """Return the row of a class, or ``None`` if the plugin knows it only through its public methods."""
    return STORAGES.get(cls.__name__)


def item_of(cls: type, ring: SageRing) -> Item | None:
    """Return how a class of matrices or vectors stores an entry, or ``None`` if it has no buffer of entries."""
    storage = storage_of(cls)
    if storage is None:
        return VECTOR_ITEMS.get(cls.__name__)
    return next((item for item in storage.items if ring.degree() <= ITEM_BITS[item]), None)


def is_linbox_mod_2(A: SageMatrix) -> bool:
    """Return whether ``A`` is over Zmod(2), which LinBox refuses. Sage then has no minimal polynomial, for one."""
    storage = storage_of(type(A))
    return storage is not None and storage.uses_linbox and A._base_ring.order() == 2
