"""What a long call tells the user: timings under ``set_verbose``, and a progress line where someone is watching."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable

from sage_krylov._bindings.sage_imports import get_verbose, verbose

_line = ""
_work = ""  # the step that a Watch has named last
# The phase on the line, the time and the fraction at which it was first seen, and its latest fraction.
_pace = _NO_PACE = ("", 0.0, 0.0, 0.0)
_PACE_SECONDS = 1
_UNITS = ((86400, "days"), (3600, "hours"), (60, "min"), (1, "s"))
_QUIET_SECONDS = 2
_REFRESH_SECONDS = 0.04
# A step that cannot report is announced at once if it is guessed to take 2 to this power microseconds.
_ANNOUNCED_COST = 17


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


def _time_left(phase: str, fraction: float) -> str:
    """Return the time that remains at the pace of the phase so far, once that pace has been seen for a while."""
    global _pace
    now = time.monotonic()
    name, start, first, latest = _pace
    if name != phase or fraction < latest:
        start, first = now, fraction
    _pace = phase, start, first, fraction
    if now - start < _PACE_SECONDS or not first < fraction < 1:
        return ""
    seconds = (now - start) * (1 - fraction) / (fraction - first)
    size, unit = next((size, unit) for size, unit in _UNITS if seconds >= 2 * size or size == 1)
    return f", about {math.ceil(seconds / size)} {unit} left"


def show(phase: str, fraction: float) -> None:
    """Show how far a call is that has run for a while."""
    if _is_watched():
        name = phase or _work or "working"
        left = _time_left(name, fraction)
        _replace_line(f"sage_krylov: {name}" + (f", {min(fraction, 1):.0%}{left}" if fraction else ""))


def clear() -> None:
    """Erase the progress line."""
    global _pace
    _pace = _NO_PACE
    _replace_line("")


class Watch:
    """The progress line of work that is steered from Python. It is erased at the end of a ``with`` block."""

    def __enter__(self) -> Watch:
        self._next = time.monotonic() + _QUIET_SECONDS
        return self

    def __exit__(self, *error: object) -> None:
        global _work
        _work = ""
        clear()

    def show(self, work: str, fraction: float = 0, *, cost: float | None = None) -> None:
        """Name the present step. A cost marks one that cannot report again, as a call of PARI cannot."""
        global _work
        _work, now = work, time.monotonic()
        is_long = cost is not None and cost >= _ANNOUNCED_COST
        if is_long:
            verbose(work, level=1, caller_name="sage_krylov")
        if is_long or now >= self._next:
            show(work, fraction)
            self._next = max(self._next, now + _REFRESH_SECONDS)
