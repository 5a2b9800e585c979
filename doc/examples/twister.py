"""Jumps the Mersenne Twister ahead, and compares with Python's generator. Run with ``sage -python``."""

import random
from typing import Any, NamedTuple

import sage_krylov  # isort: skip (it starts Sage)
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF


class Twister(NamedTuple):
    """A generator whose state is its last ``words`` words of 32 bits."""

    words: int
    middle: int
    low_bits: int
    twist: int

    def next_word(self, state: list[int]) -> int:
        mask = (1 << self.low_bits) - 1
        joined = state[0] & ~mask | state[1] & mask
        return state[self.middle] ^ joined >> 1 ^ (self.twist if joined & 1 else 0)

    def step(self, state: list[int]) -> list[int]:
        return [*state[1:], self.next_word(state)]

    def matrix(self) -> Any:
        """Return the matrix of ``step``. Bit b of word w is coordinate 32 w + b."""
        n = 32 * self.words
        A = matrix(GF(2), n, n)
        for i in range(n - 32):
            A[i, i + 32] = 1
        for w in (0, 1, self.middle):
            for b in range(32):
                word = self.next_word([(i == w) << b for i in range(self.words)])
                for i in range(32):
                    A[n - 32 + i, 32 * w + b] = word >> i & 1
        return A


def jump(decomposition: Any, state: list[int], steps: int) -> list[int]:
    """Return the state after that many steps."""
    bits = decomposition.apply_power(steps, [word >> b & 1 for word in state for b in range(32)])
    return [sum(int(bits[32 * w + b]) << b for b in range(32)) for w in range(len(state))]


MT19937 = Twister(words=624, middle=397, low_bits=31, twist=0x9908B0DF)


def check_against_python(decomposition: Any) -> None:
    """Raise ``AssertionError`` unless a jump of a million steps lands where Python's generator does."""
    stepped, jumped = random.Random(2024), random.Random()
    state = jump(decomposition, list(stepped.getstate()[1][:624]), 10**6)
    jumped.setstate((3, (*state, 624), None))
    for _ in range(10**6):
        stepped.getrandbits(32)
    assert [jumped.random() for _ in range(1000)] == [stepped.random() for _ in range(1000)]


if __name__ == "__main__":
    D = sage_krylov.frobenius_decomposition(MT19937.matrix())
    f = D.minpoly()
    print(f"The minimal polynomial has degree {f.degree()} and {f.number_of_terms()} terms.")
    check_against_python(D)
    print("A jump of 10^6 steps agrees with Python's random.")
