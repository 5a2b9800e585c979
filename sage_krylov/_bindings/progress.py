"""What a long call tells the user: timings under ``set_verbose``, and a progress line where someone is watching."""

from __future__ import annotations

import sys
from collections.abc import Callable

from sage_krylov._bindings.sage_imports import get_verbose, verbose

_line = ""


def phase_reporter() -> Callable[[str, int, float], None] | None:
    """Return the function to call after each phase, or ``None`` if Sage is not verbose."""
    return _report_phase if get_verbose() >= 1 else None


def _report_phase(phase: str, depth: int, seconds: float) -> None:
    clear()
    verbose(f"{'  ' * depth}{phase}: {seconds:.3f} s", level=1, caller_name="sage_krylov")


def _is_watched() -> bool:
    if getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return True
    return (shell is not None or hasattr(sys, "ps1")) and sys.stderr is not None and sys.stderr.isatty()


def _replace_line(text: str) -> None:
    global _line
    if text != _line:
        sys.stderr.write(f"\r{text:{len(_line)}}\r")
        sys.stderr.flush()
        _line = text


def show(phase: str, fraction: float) -> None:
    """Show how far a call is that has run for a while."""
    if _is_watched():
        _replace_line(f"sage_krylov: {phase or 'working'}" + (f", {min(fraction, 1):.0%}" if fraction else ""))


def clear() -> None:
    """Erase the progress line."""
    _replace_line("")
