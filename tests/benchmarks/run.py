"""The benchmark: `python -m tests.benchmarks.run [--data FOLDER] [NAME ...]` prints the manual's tables.

Every figure is for a whole process, from a workbook to a result workbook. The two baselines use one core
each and run side by side; scxl then runs alone.
"""

import argparse
import json
import re
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil

from tests.benchmarks.generated import realistic, variations, with_ranges
from tests.benchmarks.public import instances
from tests.benchmarks.questions import customers_only, with_sites, write_long_xlsx, year_of_shipments
from tests.benchmarks.studies import study
from tests.support.books import EXAMPLES, ROOT, template, write_xlsx


def measure(arguments, patience):
    """Run Python, and give its last line as JSON with the seconds and the peak memory of all its processes."""
    began, peak = time.time(), 0
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen([sys.executable, "-m", *map(str, arguments)], stdout=output, cwd=ROOT)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                for member in family if time.time() - began > patience else ():
                    member.kill()
            time.sleep(0.05)
        seconds = time.time() - began
        output.seek(0)
        lines = output.read().splitlines() or [b'{"objective": null, "gap": null, "trace": []}']
    return json.loads(lines[-1]) | {"began": began, "wall": seconds, "megabytes": peak / 2**20}


def contend(who, book, limit):
    return measure(["tests.benchmarks.contenders", who, book, limit], 2 * limit + 30)


def time_to_good_plan(run, best):
    """Seconds until a plan within 0.1% was in hand, or None."""
    return next((at - run["began"] for at, value in run["trace"] if value and value <= best * 1.001), None)


def cells(run, best):
    if run["objective"] is None:
        return f"no plan, {run['wall']:.0f} s"
    good = time_to_good_plan(run, best)
    figures = (
        "–" if good is None else f"{good:.1f}",
        f"{run['wall']:.1f}",
        f"{max(run['objective'] / best - 1, 0):.2%}",
    )
    return " / ".join([*figures, f"{run['gap']:.2%}", f"{run['megabytes']:.0f}"])


def race(chosen, folder, limit):
    print("| instance | scxl | weak, CBC | strong, HiGHS |\n|---|---|---|---|")
    speedups, slower = [], []
    for name, (sheets, optimum) in chosen.items():
        book = write_xlsx(folder / f"{name}.xlsx", sheets())
        with ThreadPoolExecutor(2) as pool:
            plain = list(pool.map(contend, ("weak", "strong"), [book] * 2, [limit] * 2))
        ours = contend("scxl", book, limit)
        best = optimum or min(run["objective"] for run in (ours, *plain) if run["objective"])
        print(f"| {name} | {' | '.join(cells(run, best) for run in (ours, *plain))} |", flush=True)
        fastest = min(run["wall"] for run in plain)
        if fastest > 5:
            theirs = min(time_to_good_plan(run, best) or max(run["wall"], limit) for run in plain)
            speedups.append(theirs / (time_to_good_plan(ours, best) or max(ours["wall"], limit)))
        slower += [name] * (ours["wall"] > 1.2 * fastest + 1)
    if speedups:
        print(
            "\nTime to a plan within 0.1%: "
            f"{statistics.geometric_mean(speedups):.1f} times faster over {len(speedups)} instances."
        )
    print(f"More than 20% + 1 s slower than the faster baseline: {', '.join(slower) or 'none'}.")


def alone(chosen, folder, limit):
    print("| instance | scxl |\n|---|---|")
    for name, (sheets, optimum) in chosen.items():
        run = contend("scxl", write_xlsx(folder / f"{name}.xlsx", sheets()), limit)
        print(f"| {name} | {cells(run, optimum or run['objective'])} |", flush=True)


def scale_up(folder):
    print("| lanes | layout | all but the solve, s | solve, s | gap | peak MB |\n|---|---|---|---|---|---|")
    for size, limit in (((20, 100, 1000), 10), ((20, 200, 5000), 240)):
        for as_list in (False, True):
            run = contend("scxl", write_xlsx(folder / "large.xlsx", realistic(*size, as_list=as_list)), limit)
            lanes, layout = size[1] * (size[0] + size[2]), "list" if as_list else "matrices"
            figures = (
                f"{run['wall'] - run['searching']:.1f} | {run['searching']:.0f} | {run['gap']:.2%} | "
                f"{run['megabytes']:.0f}"
            )
            print(f"| {lanes:,} | {layout} | {figures} |", flush=True)


def other_models(folder):
    print("| model | gap | whole process, s | peak MB |\n|---|---|---|---|")
    for name, sheets in variations(realistic(20, 100, 1000)).items():
        run = contend("scxl", write_xlsx(folder / "varied.xlsx", sheets), 60)
        gap = "no plan" if run["objective"] is None else f"{run['gap']:.2%}"
        print(f"| {name} | {gap} | {run['wall']:.0f} | {run['megabytes']:.0f} |", flush=True)


def generated(seed, variation=None):
    sheets = realistic(20, 100, 1000, seed)
    return variations(sheets)[variation] if variation else sheets


# Each has its sheets by seed, its time limit, and the most seeds that it gets.
STUDIES = {
    "100 × 2,000 × 20": (lambda seed: study(100, 2000, 20, seed=seed), 60, 5),
    "200 × 3,000 × 20": (lambda seed: study(200, 3000, 20, seed=seed), 180, 2),
    "40 × 400 × 8 × 12": (lambda seed: study(40, 400, 8, 12, seed), 60, 5),
    "40 × 400 × 8 × 12, single sources": (lambda seed: study(40, 400, 8, 12, seed, single=True), 60, 5),
    "50 × 500 × 10 × 5, service, loads, by period": (lambda seed: study(50, 500, 10, 5, seed, rules=True), 60, 5),
    "generated": (generated, 60, 5),
    "generated, single sources": (lambda seed: generated(seed, "every customer has a single source"), 60, 5),
    "generated, lane charges": (lambda seed: generated(seed, "a charge on every lane to a customer"), 60, 5),
    "generated, regret": (lambda seed: generated(seed, "`regret`"), 60, 5),
}
QUICK_LIMIT = 15


def study_row(name, sheets, limit, folder, quick):
    """With `quick`, a second run shows how much dearer the plan is when the time limit is short."""
    book = write_xlsx(folder / "study.xlsx", sheets)
    run, early = contend("scxl", book, limit), "–"
    if run["objective"] is None:
        return f"| {name} | no plan | {run['wall']:.0f} | {run['megabytes']:.0f} | – |"
    if quick:
        short = contend("scxl", book, QUICK_LIMIT)
        dearer = "no plan" if short["objective"] is None else f"{short['objective'] / run['objective'] - 1:.2%}"
        early = f"{dearer} in {short['wall']:.0f} s"
    return f"| {name} | {run['gap']:.2%} | {run['wall']:.0f} | {run['megabytes']:.0f} | {early} |"


def studies(folder, seeds, like):
    print(f"| study | gap | whole process, s | peak MB | dearer with {QUICK_LIMIT} s |\n|---|---|---|---|---|")
    for name, (sheets, limit, most_seeds) in STUDIES.items():
        for seed in (seed for seed in seeds if seed <= most_seeds and re.search(like, name)):
            print(study_row(f"{name}, seed {seed}", sheets(seed), limit, folder, quick=seed == 1), flush=True)


def small_things(folder):
    print("| work | seconds |\n|---|---|")
    for name in (*EXAMPLES, "regional-network"):
        runs = [
            measure(["scxl", "solve", template(name), "-o", folder / f"{name}-{n}.xlsx", "--json", "-"], 99)
            for n in range(5)
        ]
        print(f"| `scxl solve` on {name}, median of 5 | {statistics.median(run['wall'] for run in runs):.1f} |")
    sheets = with_ranges(realistic(5, 20, 245))
    run = measure(["scxl", "stress", write_xlsx(folder / "stress.xlsx", sheets), "--json", "-"], 999)
    print(f"| `scxl stress`, {run['stress']['draws']:,} draws of 5,000 lanes | {run['wall']:.1f} |")


def questions(folder):
    print("| work | seconds | peak MB |\n|---|---|---|")
    year = write_long_xlsx(folder / "year.xlsx", year_of_shipments(500_000))
    towns = write_xlsx(folder / "towns.xlsx", customers_only(10_000))
    mapped = write_xlsx(folder / "mapped.xlsx", with_sites(customers_only(5000), 10))
    runs = {
        "`solve` with 500,000 shipment rows": ["solve", year],
        "`greenfield`, 10 sites among 10,000 customers": ["greenfield", towns, "--sites", 10],
        "the fewest sites for 90% of those within 500 km": ["greenfield", towns, "--within", 500, "--share", 0.9],
        "`solve --html` with 5,000 customers": ["solve", mapped, "--html", folder / "mapped.html"],
    }
    for name, arguments in runs.items():
        run = measure(["scxl", *arguments, "--json", "-"], 999)
        print(f"| {name} | {run['wall']:.1f} | {run['megabytes']:.0f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        help="instances whose names start so, `studies`, `models`, `scale`, `small` or `questions`; all by default",
    )
    parser.add_argument("--data", type=Path, help="the folder of public instances")
    parser.add_argument("--limit", type=float, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5], help="of the studies")
    parser.add_argument("--like", default="", help="only the studies whose names match this pattern")
    parser.add_argument("--alone", action="store_true", help="time scxl on the instances without the two scripts")
    given = parser.parse_args()
    known = instances(given.data) if given.data else {}
    known |= {
        f"generated-{seed}": ((lambda seed=seed: realistic(20, 100, 1000, seed)), None) for seed in (1, 2, 3, 4, 5)
    }
    with tempfile.TemporaryDirectory() as folder:
        if chosen := {name: each for name, each in known.items() if name.startswith(tuple(given.names) or "")}:
            (alone if given.alone else race)(chosen, Path(folder), given.limit)
        parts = {
            "studies": partial(studies, seeds=given.seeds, like=given.like),
            "models": other_models,
            "scale": scale_up,
            "small": small_things,
            "questions": questions,
        }
        for name, part in parts.items():
            if name in given.names or not given.names:
                print()
                part(Path(folder))


if __name__ == "__main__":
    main()
