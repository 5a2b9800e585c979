"""Measures sage_krylov/_takeover/thresholds.csv. ``thresholds.py [WORD ..]`` keeps to the classes or jobs so named.

The word ``composite`` names the rows for the rings Zmod(n) that are no fields. A row stays as it is
unless this Sage chooses that class for that field.
"""

import csv
import math
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "bench"))

import jobs  # noqa: E402
import measure  # noqa: E402
from prompt import GF, MatrixSpace, set_random_seed  # noqa: E402
from support import monic  # noqa: E402

import sage_krylov  # noqa: E402
from sage_krylov._conversion.storage import POLYNOMIAL_MATRIX, POLYNOMIAL_ORDERS, RATIONAL_MATRICES, STORAGES  # noqa: E402
from sage_krylov._takeover import decision, fill_in  # noqa: E402

TABLE = measure.ROOT / "sage_krylov" / "_takeover" / "thresholds.csv"
SIZES = sorted({round(1.42**i) for i in range(23)})
# The plugin takes a job from the first size at which it gains this much, unless it loses that much at a larger size.
GAIN, LOSS = 1.15, 0.8
CLEAR_GAIN = 3  # after two such sizes in a row, the larger ones are not tried
LONGEST = 0.06  # nor are they after a call that took this many seconds


def least_size(cases, gain=GAIN):
    """The threshold for some triples of a size, a call and its matrix, of growing size."""
    found, clear = math.inf, 0
    for size, call, A in cases:
        sages, ours = jobs.seconds(call, A, on=False), jobs.seconds(call, A, force=True)
        found = math.inf if sages < LOSS * ours else min(found, size) if sages > gain * ours else found
        clear = clear + 1 if sages > CLEAR_GAIN * ours else 0
        if clear == 2 or min(sages, ours) > LONGEST or max(sages, ours) > 8 * LONGEST:
            break
    return found


def least_work(S, name, n):
    """For the powers of a sparse matrix, the threshold is on the work that fill_in.py foresees."""
    A = S.cycle(n)
    for count in SIZES[1:]:
        call = monic(S.K["x"], count) if name != "power" else lambda M, k=2**count: M**k
        squarings = count if name == "power" else count.bit_length() - 1
        sages, ours = jobs.seconds(call, A, on=False), jobs.seconds(call, A, force=True)
        if sages > GAIN * ours or max(sages, ours) > 8 * LONGEST:
            break
    # Sage's time is in proportion to that work. Within a level the plugin gains more as n grows, so a loss is allowed.
    return math.ceil(fill_in.sparse_work(A, squarings, count, name != "power", math.inf) * LOSS * ours / sages), ours


def sparse_cell(S, name):
    works = []
    for level in decision.LEVELS:
        work, seconds = least_work(S, name, level * fill_in.LEVEL_SIZE)
        works.append(work)
        if seconds > LONGEST:
            break
    return " ".join(map(str, works))


def cases(S, name, job, level):
    for n in SIZES if name in jobs.BY_PRODUCTS else [level, *(n for n in SIZES if n > level)]:
        yield n, *job(S, n, level)


def cell(S, name, levels, job):
    if S.is_sparse and name in ("power", "_evaluate_polynomial"):
        return sparse_cell(S, name)
    sizes = []
    for level in decision.LEVELS[:levels]:
        # Without a proof, the search for a short minimal polynomial must be paid for too.
        sizes.append(least_size(cases(S, name, job, level), 2 * GAIN if "without proof" in name else GAIN))
        # If the plugin gains at every size of this level, then it does so at the higher levels too.
        if sizes[-1] == 1 if name in jobs.BY_PRODUCTS else len(sizes) > 1 and max(sizes[-2:]) <= level:
            break
    return shortened(sizes)


def shortened(sizes):
    while len(sizes) > 1 and sizes[-1] == sizes[-2]:
        sizes.pop()
    return " ".join(map(str, sizes))


def polynomial_cell(R, name, largest, job):
    """The sizes are rounded down, since a cube root may come out a little too small."""
    sizes = [least_size(job(R, n, level**2) for n in SIZES if n <= largest) for level in decision.LEVELS[:-1]]
    if name == "polynomial product":  # Sage takes n^3 products of polynomials, so it must lose in the end
        sizes = [min(size, largest) for size in sizes]
    return shortened([size if math.isinf(size) else f"{math.floor(10 * size - 0.01) / 10:g}" for size in sizes])


def cells_of(S, wanted_jobs):
    return {name: cell(S, name, *job) for name, job in jobs.jobs_of(S).items() if name in wanted_jobs}


def measured_rows(wanted_classes, wanted_jobs):
    """Yield the key of each row, with its new cells."""
    for class_name, cls in sorted(jobs.classes().items()):
        orders, moduli = STORAGES[class_name].orders, STORAGES[class_name].moduli
        for q in orders * (class_name in wanted_classes) + moduli * (decision.COMPOSITE in wanted_classes):
            set_random_seed(0)
            S = (jobs.CompositeSamples if q in moduli else jobs.Samples)(cls, q)
            if S.space(9, 9) is MatrixSpace(S.K, 9, sparse=S.is_sparse):
                element = decision.COMPOSITE if q in moduli else type(S.K.zero()).__name__
                yield (class_name, element, str(q.bit_length())), cells_of(S, wanted_jobs)
    for class_name in wanted_classes.intersection(RATIONAL_MATRICES):
        set_random_seed(0)
        S = jobs.RationalSamples(class_name)
        yield (class_name, type(S.K.zero()).__name__, "8"), cells_of(S, wanted_jobs)
    for q in POLYNOMIAL_ORDERS if POLYNOMIAL_MATRIX in wanted_classes else ():
        R = GF(q, "a")["x"]
        cells = {
            name: polynomial_cell(R, name, *job) for name, job in jobs.FOR_POLYNOMIALS.items() if name in wanted_jobs
        }
        yield (POLYNOMIAL_MATRIX, type(R.zero()).__name__, str(q.bit_length())), cells


def main(words):
    lines = [line for line in TABLE.read_text().splitlines() if not line.startswith("#")]
    rows = {(row["matrix"], row["element"], row["bits"]): row for row in csv.DictReader(lines)}
    columns = ["matrix", "element", "bits", *jobs.FOR_ALL, *jobs.FOR_DENSE, *jobs.FOR_POLYNOMIALS, "frobenius_form"]
    classes = {*STORAGES, POLYNOMIAL_MATRIX, *RATIONAL_MATRICES, decision.COMPOSITE}
    for key, cells in measured_rows(set(words) & classes or classes, set(words) & set(columns) or set(columns)):
        rows.setdefault(key, dict(zip(columns, key, strict=False))).update(cells)
        print(*key, *cells.values(), sep=",", flush=True)
        with TABLE.open("w", newline="") as table:
            table.write(f"# Written by `make tune` with the kernel {sage_krylov.info()['kernel']}; see decision.py.\n")
            writer = csv.DictWriter(table, columns, lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows[key] for key in sorted(rows, key=lambda key: (*key[:2], int(key[2]))))


if __name__ == "__main__":
    main(sys.argv[1:])
