"""The precautions around the library PARI, with which Sage factors integers and computes in large fields."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sage_krylov._bindings.sage_imports import pari


def require_main_thread(work: str) -> None:
    """Raise ``RuntimeError`` in any other thread, where a call of PARI would crash Sage."""
    if threading.current_thread() is not threading.main_thread():
        raise RuntimeError(f"Sage uses PARI for {work}, and PARI works only in the main thread")


@contextmanager
def using_pari(work: str) -> Iterator[None]:
    """Let the block call PARI, and then put back its random state, from which Sage draws too."""
    require_main_thread(work)
    state = pari.getrand()
    try:
        yield
    finally:
        pari.setrand(state)
