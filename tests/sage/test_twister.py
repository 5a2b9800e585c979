import random
import runpy
from pathlib import Path

twister = runpy.run_path(str(Path(__file__).parents[2] / "doc" / "examples" / "twister.py"))


def test_jumping_tt800():
    generator = twister["Twister"](words=25, middle=7, low_bits=0, twist=0x8EBFD028)
    D = generator.matrix().frobenius_decomposition()
    assert D.minpoly().degree() == 800 and D.minpoly().is_irreducible()
    state = stepped = [random.Random(1).getrandbits(32) + i & 0xFFFFFFFF for i in range(25)]
    for _ in range(12345):
        stepped = generator.step(stepped)
    assert twister["jump"](D, state, 12345) == stepped and twister["jump"](D, state, 2**800 - 1) == state


def test_the_recurrence_is_that_of_python():
    source = random.Random(2)
    state = list(source.getstate()[1][:624])
    for _ in range(624):
        state = twister["MT19937"].step(state)
    source.getrandbits(32)
    assert state == list(source.getstate()[1][:624])
