"""What the documentation repeats from elsewhere must agree with its source."""

import csv
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_readme_quotes_the_measured_times():
    readme = (ROOT / "README.rst").read_text().splitlines()
    tables = [(ROOT / "doc" / "figures" / kernel / "headline.csv").read_text() for kernel in ("avx2", "amx")]
    pairs = list(zip(*(csv.DictReader(table.splitlines()) for table in tables), strict=True))
    assert pairs
    for rows in pairs:
        (line,) = (line for line in readme if line.startswith(rows[0]["Job"]))
        assert re.split(r" {2,}", line)[2:] == [row[column] for row in rows for column in ("sage_krylov", "Sage")]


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
