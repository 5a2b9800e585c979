"""Programs, pickles and checkpoints from every release keep working. The scripts in tests/released wrote the data."""

import inspect
import json
import re
import runpy
import shutil
from operator import attrgetter
from pathlib import Path

import pytest
from long_jobs import expected
from long_jobs import loads as loaded_checkpoints
from prompt import GF, dumps, loads, matrix

import sage_krylov

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "tests" / "released"
each_release = pytest.mark.parametrize("release", ["9f12f17", "0756198"])


@each_release
def test_names_and_signatures(release):
    recorded = json.loads((FOLDER / f"{release}.json").read_text())
    assert set(recorded.pop("names")) <= set(sage_krylov.__all__) <= set(vars(sage_krylov))
    assert set(recorded.pop("info")) <= set(sage_krylov.info())
    methods = recorded.pop("methods")
    assert set(methods) <= {method.__name__ for method in sage_krylov.METHODS}
    assert set(methods) <= set(dir(matrix(GF(3), 2)))
    for name, old in recorded.items():
        new = inspect.signature(attrgetter(name)(sage_krylov))
        positions = list(new.parameters)
        for position, (parameter, kind, default) in enumerate(old):
            assert repr(new.parameters[parameter].default) == default, name
            if kind != "KEYWORD_ONLY":
                assert (positions[position], new.parameters[parameter].kind.name) == (parameter, kind), name
        # This fails if a parameter has been added without a default.
        new.bind(**{parameter: None for parameter, _, _ in old})


@each_release
def test_pickles_open_whole(release):
    stored = loads((FOLDER / f"{release}.sobj").read_bytes())
    assert len(stored) == {"9f12f17": 12, "0756198": 16}[release]
    for ring, entries, D, transformation, *centralizer in stored:
        n = D.charpoly().degree()
        A, P = (matrix(ring, n, n, [*map(ring, values)]) for values in (entries, transformation))
        assert D.transformation() == P and A * P == P * D.form()
        # The first release stored the ring of a 0 x 0 matrix only in a dense P, which Sage reads over its own GF(2).
        is_of_bits = release == "9f12f17" and n == 0 and "mod2" in type(P).__name__
        assert D.form().base_ring() is (GF(2) if is_of_bits else ring)
        assert D.power(10**9) == A ** (10**9) and loads(dumps(D)) == D
        if centralizer:
            part, members = centralizer
            assert [X.list() for X in part] == [[*map(ring, values)] for values in members]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("job", runpy.run_path(str(FOLDER / "checkpoints.py"))["JOBS"], ids=attrgetter("__name__"))
@pytest.mark.parametrize("is_finished", [True, False])
def test_checkpoints_are_resumed(job, is_finished, tmp_path):
    """This also fails if the random choices or the widths have changed, so that a job no longer finds its files."""
    shutil.copytree(FOLDER / "checkpoints-1" / job.__name__, tmp_path, dirs_exist_ok=True)
    names = {path.stem for path in tmp_path.iterdir()}
    inner = {name for name in names if "-" in name}
    unused = inner if is_finished else {name.partition("-")[0] for name in inner}
    for name in unused:
        (tmp_path / f"{name}.checkpoint").unlink()
    with loaded_checkpoints() as found, sage_krylov.long_run(checkpoint=tmp_path):
        result = job()
    assert result == expected(job) and len(found) >= len(names - unused) > 0 and not list(tmp_path.iterdir())


def test_make_targets():
    targets = set(re.findall(r"^([\w-]+):.*##", (ROOT / "Makefile").read_text(), re.M))
    assert set((FOLDER / "targets.txt").read_text().split()) <= targets
