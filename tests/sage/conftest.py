import pytest
from prompt import set_random_seed

import sage_krylov


@pytest.fixture(autouse=True)
def fresh_state():
    set_random_seed(0)
    threads = sage_krylov.get_num_threads()
    yield
    sage_krylov.set_num_threads(threads)
    sage_krylov.accelerate(False)
