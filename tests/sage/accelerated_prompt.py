"""The Sage prompt with acceleration forced on at every size."""

from plain_prompt import *  # noqa: F403

import sage_krylov

sage_krylov.accelerate(force=True)
