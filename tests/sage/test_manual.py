"""What the documentation repeats from elsewhere must agree with its source."""

import csv
import re
from pathlib import Path

import sage_krylov

ROOT = Path(__file__).parents[2]


def test_the_readme_quotes_the_measured_times():
    readme = (ROOT / "README.rst").read_text().splitlines()
    rows = list(csv.DictReader((ROOT / "doc" / "figures" / "avx2" / "headline.csv").read_text().splitlines()))
    assert rows
    for row in rows:
        (line,) = (line for line in readme if line.startswith(row["Job"]))
        assert re.split(r" {2,}", line)[2:] == [row["sage_krylov"], row["Sage"]]


def test_the_manual_lists_the_installed_headers():
    listed, folder = [], ""
    section = (ROOT / "doc" / "installation.rst").read_text().partition("are internal.")[2].partition("In C++")[0]
    for name in re.findall(r"``(\S+)``", section):
        if name.endswith("/"):
            folder = name
        else:
            listed.append(folder + name)
    installed = re.findall(r"  '(\S+\.hpp)'", (ROOT / "src" / "meson.build").read_text())
    assert sorted(listed) == sorted(installed)


def test_the_conda_recipe_has_the_version_of_the_plugin():
    assert f"  version: {sage_krylov.__version__}\n" in (ROOT / "conda" / "recipe.yaml").read_text()
