"""Loads the extension so that it binds to the FLINT, NTL, GMP and M4RI that it was built against.

Sage loads Singular globally, and with it a FLINT that may be another version. Without ``RTLD_DEEPBIND`` those symbols
would win over the extension's own libraries.
"""

import os
import sys

_flags = sys.getdlopenflags()
sys.setdlopenflags(_flags & ~os.RTLD_GLOBAL | getattr(os, "RTLD_DEEPBIND", 0))
try:
    from sage_krylov import _core as core
finally:
    sys.setdlopenflags(_flags)

__all__ = ["core"]
