"""Runs Sage's doctester.

doctests.py PATH ..        the examples in these files and folders
doctests.py --accelerated  Sage's own matrix doctests: what passes without acceleration must pass with it
"""

import re
import subprocess
import sys
from pathlib import Path

import prompt  # noqa: F401 (starts Sage)
import sage.matrix.matrix2
from sage.doctest.control import DocTestController, DocTestDefaults

SAGE_FILES = [
    "matrix0.pyx",
    "matrix2.pyx",
    "matrix_modn_dense_template.pxi",
    "matrix_mod2_dense.pyx",
    "matrix_gf2e_dense.pyx",
    "matrix_modn_dense_double.pyx",
    "matrix_modn_sparse.pyx",
    "matrix_generic_dense.pyx",
    "matrix_polynomial_dense.pyx",
    "matrix_integer_dense.pyx",
    "matrix_rational_dense.pyx",
]
# These have several valid results. In a call of the last kind, only the transformation U may differ.
MAY_DIFFER = re.compile(
    r"(is_similar|jordan_form|hermite_form)\(.*transformation=True|(weak_popov|reduced)_form\(|solve_\w+_series_trunc\("
    r"|minimal_\w+_basis\((?!.*normal_form=True)|frobenius(_form)?\(2\)|basis_completion|^U .*popov_form\("
)
# These print the steps of Sage's own algorithm, or need it to be slow.
OF_SAGES_WAY = re.compile(r"^ +verbose |Function terminates early", re.M)


def run(environment, paths):
    options = DocTestDefaults(environment=environment, random_seed=1, timeout=1200, optional={"sage"})
    options.stats_path = str(Path("build") / "doctest_stats.json")
    return DocTestController(options, paths).run()


def failures(output):
    """Map the place of each failed example to its report."""
    reports = re.findall(
        r'^File "([^"]+)", line (\d+), in .*\nFailed example:\n((?:.+\n)+?)(?=\*{70}|-{70})', output, re.M
    )
    return {(Path(path).name, int(line)): report for path, line, report in reports}


def depends_on_choice(code, earlier):
    """Whether the code asks for such a result, or uses a variable that the earlier examples have computed from one."""
    if MAY_DIFFER.search(" ".join(code.split())):
        return True
    for name in set(re.findall(r"(?<![.\w])[A-Za-z]\w*(?![\w(=])", code)):
        sources = list(re.finditer(rf"sage: (?:\w+, ?)?{name}(?:, ?\w+)? = (.*(?:\n *\.{{4}}:.*)*)", earlier))
        if sources and depends_on_choice(f"{name} {sources[-1][1]}", earlier[: sources[-1].start()]):
            return True
    return False


def may_differ(name, line, report):
    """No example may gain or lose an error, and none that checks a property may cease to print True."""
    if re.search(r"^Expected:\n\s*True$|Traceback|^Exception raised", report, re.M):
        return False
    lines = Path(sage.matrix.matrix2.__file__).with_name(name).read_text().splitlines()[: line - 1]
    return depends_on_choice(report.partition("\nExpected")[0], "\n".join(lines).rpartition('"""')[2])


def compare_accelerated():
    paths = [str(Path(sage.matrix.matrix2.__file__).with_name(name)) for name in SAGE_FILES]
    paths = [path for path in paths if Path(path).exists()]  # conda's Sage leaves out the template
    logs = [Path("build") / f"{environment}.log" for environment in ("plain_prompt", "accelerated_prompt")]
    runs = []
    for log in logs:
        with log.open("w") as output:
            runs.append(
                subprocess.Popen([sys.executable, __file__, "--in", log.stem, *paths], stdout=output, stderr=output)
            )
    for process in runs:
        process.wait()
    outputs = [log.read_text() for log in logs]
    # A file that crashed or timed out has no such line.
    counts = [[int(count) for count in re.findall(r"\[(\d+) tests, ", output)] for output in outputs]
    if len(counts[1]) != len(paths) or counts[0] != counts[1]:
        sys.exit(f"not all examples ran: {counts}; see {logs[1]}")
    plain, accelerated = map(failures, outputs)
    new = {place: report for place, report in accelerated.items() if place not in plain}
    wrong = {
        place: report
        for place, report in new.items()
        if not (may_differ(*place, report) or OF_SAGES_WAY.search(report))
    }
    for place, report in new.items():
        print(f"FAILED {place}\n{report}" if place in wrong else f"another valid way at {place}")
    print(f"{sum(counts[1])} examples of Sage, {len(plain)} of which fail anyway; {len(wrong)} broken by acceleration")
    return len(wrong)


if __name__ == "__main__":
    if sys.argv[1] == "--accelerated":
        sys.exit(compare_accelerated() > 0)
    sys.exit(run(sys.argv[2], sys.argv[3:]) if sys.argv[1] == "--in" else run("prompt", sys.argv[1:]))
