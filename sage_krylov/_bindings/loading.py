"""Loads the extension so that it binds to the FLINT and NTL that it was built against.

Sage loads Singular globally, and with it copies of FLINT and NTL that may be other versions. Their symbols would win
over those of the extension's own libraries. Each kind of system has its own way to prevent that:

- The GNU C library has the flag ``RTLD_DEEPBIND``. See ``bridge/allocator.cpp`` for the one side effect.
- macOS records which library each symbol comes from, so it needs nothing.
- Elsewhere the extension binds all its symbols at once, before it starts Sage. If Sage was started first and has other
  copies, the import fails, since a computation would crash.
"""

import ctypes
import importlib.util
import os
import sys

from sage_krylov._bindings.linker import DEEP_BINDING

_ONE_SYMBOL_OF_EACH = {"FLINT": "flint_malloc", "NTL": "_Z10_ntl_gfreeP17_ntl_gbigint_body"}


def _address(library: ctypes.CDLL, symbol: str) -> int | None:
    return ctypes.cast(library[symbol], ctypes.c_void_p).value if hasattr(library, symbol) else None


def _require_own_libraries(extension: ctypes.CDLL) -> None:
    process = ctypes.CDLL(None)
    for name, symbol in _ONE_SYMBOL_OF_EACH.items():
        own, found = _address(extension, symbol), _address(process, symbol)
        if own and found and own != found:
            raise ImportError(
                f"another copy of {name} is already loaded, and this system cannot keep it apart from the one that "
                f"sage_krylov was built with: import sage_krylov before Sage, or build it against Sage's own {name}"
            )


def load_extension() -> None:
    """Bring the extension ``core`` into memory, or raise ``ImportError``."""
    spec = importlib.util.find_spec("sage_krylov._bindings.core")
    path = spec.origin if spec else None
    if DEEP_BINDING:
        # The libraries that Sage shares with the extension are left to be loaded in Sage's own way.
        importlib.import_module("sage_krylov._bindings.sage_imports")
    try:
        # A later import finds the extension in memory as it is loaded here. ctypes always binds all symbols at once.
        extension = ctypes.CDLL(path, os.RTLD_LOCAL | DEEP_BINDING)
    except OSError as error:
        raise ImportError(f"sage_krylov cannot load its extension: {error}") from None
    if not DEEP_BINDING and sys.platform != "darwin":
        _require_own_libraries(extension)
