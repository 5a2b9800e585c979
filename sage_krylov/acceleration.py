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
    Let Sage's own methods use the plugin, wherever that is faster.

    For dense matrices over finite fields this covers products, powers, polynomials, inverses, determinants, ranks,
    echelon forms, ``LU``, solving, kernels, characteristic and minimal polynomials, canonical forms, eigenspaces,
    invariant subspaces, orders and the Krylov methods. For sparse matrices it covers powers, polynomials, and the
    methods that rest on a canonical form. For matrices of polynomials it covers products, determinants, ranks, bases,
    normal forms, series and division. Over ``ZZ`` and ``QQ`` it covers characteristic and minimal polynomials,
    canonical forms and similarity. Over any ``Zmod(n)`` it covers products, powers, polynomials, inverses, determinants
    and characteristic polynomials. The manual's page on acceleration has the whole list.

    Results and errors stay the same, except that an answer that is not unique may be another valid one. A call that
    names one of Sage's algorithms runs that algorithm. A table of measured sizes decides which calls the plugin takes.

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
