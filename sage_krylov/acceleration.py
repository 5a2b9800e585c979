r"""
Sends Sage's own matrix methods through the plugin.
"""

from __future__ import annotations

from sage_krylov._conversion import arguments
from sage_krylov._takeover import switch


class _Restorer:
    """Puts back, at the end of a ``with`` block, the setting from before :func:`accelerate`."""

    def __init__(self, state: tuple[bool, bool]) -> None:
        self._state = state

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        switch.set_state(*self._state)

    def __repr__(self) -> str:
        return f"sage_krylov acceleration is {'on' if switch.state()[0] else 'off'}"


def accelerate(on: bool = True, *, force: bool = False) -> _Restorer:
    r"""
    Let Sage's own methods use the plugin for matrices over finite fields, wherever that is faster.

    This covers ``A^k``, ``f(A)``, ``rational_form``, ``jordan_form``, ``jordan_decomposition``, ``is_diagonalizable``,
    ``minpoly``, ``charpoly``, ``is_similar``, ``cyclic_subspace``, ``maxspin`` and ``multiplicative_order``, and
    ``krylov_matrix``, ``krylov_basis`` and ``krylov_kernel_basis`` where Sage has them.

    Over large prime fields and most extension fields, Sage computes with one Python object for each entry. For dense
    matrices over those fields it also covers ``A*B``, ``A*v``, ``~A``, ``det``, ``rank``, ``echelon_form``,
    ``solve_right``, ``solve_left`` and the kernels.

    Results and errors stay the same, except that ``is_similar`` and ``jordan_form`` may return another valid
    transformation. A call that names one of Sage's algorithms runs that algorithm. Each call is left to Sage unless
    estimates of both times show a gain.

    INPUT:

    - ``on`` -- boolean (default: ``True``); ``False`` or ``'off'`` gives Sage its own methods back

    - ``force`` -- boolean (default: ``False``); use the plugin at every size, even where Sage is faster

    OUTPUT: a context manager that restores the earlier setting; the change is in effect whether or not it is used

    EXAMPLES::

        sage: import sage_krylov
        sage: A = random_matrix(GF(65521), 50)
        sage: with sage_krylov.accelerate():
        ....:     B = A^(2^100)
        sage: B == A^(2^100)
        True
        sage: sage_krylov.accelerate()
        sage_krylov acceleration is on
        sage: sage_krylov.accelerate(False)
        sage_krylov acceleration is off
    """
    restorer = _Restorer(switch.state())
    switch.set_state(arguments.flag(on, "on"), arguments.flag(force, "force"))
    return restorer
