"""Measure speed and memory, and print one table. Run it while the computer does nothing else."""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from cases import RECORDED_JAVA, Case, mean
from processes import HALIEUS, Failed, measure, median

HERE = Path(__file__).resolve().parent


class Row(NamedTuple):
    measure: str
    figures: str
    target: str
    is_met: bool | None


def probe(*arguments: object, cores: int = 1, repeats: int = 1) -> dict[str, Any]:
    runs = [measure([sys.executable, HERE / "probes.py", *arguments], cores) for _ in range(repeats)]
    results = [json.loads(run.output.splitlines()[-1]) for run in runs]
    return sorted(results, key=lambda result: result.get("seconds", 0))[repeats // 2]


def against_java(cases: list[Case], options: argparse.Namespace) -> Iterator[Row]:
    for case in cases:
        # The two take turns, so that a busy spell of a shared computer falls on both.
        our_speeds, java_speeds = [], []
        for turn in range(2 * options.repeats):
            our_speeds.append(case.speed(case.run))
            if options.java and turn % options.repeats == options.repeats // 2:
                try:
                    java_speeds.append(
                        case.speed(partial(case.run_java, options.java, options.java_configs or case.folder))
                    )
                except Failed as refusal:
                    print(f"Java did not run {case.name}; see --java-configs.\n{refusal}", file=sys.stderr)
        ours, java, source = mean(our_speeds), RECORDED_JAVA[case.name], "recorded elsewhere"
        if java_speeds:
            java, source = mean(java_speeds).per_year, f"{mean(java_speeds).memory:.0f} MB"
        figures = f"{ours.per_year:.3f} s; Java {java:.2f} s ({source}); {java / ours.per_year:.1f} × less"
        yield Row(f"{case.name}: processor time per year", figures, "≥ 25 ×", java / ours.per_year >= 25)
        yield Row(f"{case.name}: peak memory", f"{ours.memory:.0f} MB", "< 500 MB", ours.memory < 500)
        if case.name == "benguela":
            watched = probe("watched", case.main_file, *case.settings())["per_year"]
            figures = f"{watched:.3f} s a year; {java / watched:.1f} × less than Java"
            yield Row("benguela, reading agents and grid at every step", figures, "≥ 3 ×", java / watched >= 3)


def start_up(case: Case | None, repeats: int) -> Iterator[Row]:
    def first_step(**environment: str) -> float:
        if case:
            return case.run("--set=simulation.time.nstep=1", **environment).wall
        with tempfile.TemporaryDirectory() as out:
            return measure([*HALIEUS, "run", "bay", "--out", out, "--set=time.steps=1"], 1, environment).wall

    name = case.name if case else "bay"
    with tempfile.TemporaryDirectory() as empty:
        cold = first_step(NUMBA_CACHE_DIR=empty)
    yield Row(f"{name}: a run of one step, compiling", f"{cold:.1f} s", "< 60 s", cold < 60)
    warm = sorted(first_step() for _ in range(repeats))[repeats // 2]
    yield Row(f"{name}: a run of one step, kernels cached", f"{warm:.2f} s", "≤ 3 s", warm <= 3)
    wall = median([measure([*HALIEUS, "--help"]) for _ in range(repeats)], "wall").wall
    yield Row("halieus --help", f"{wall:.2f} s", "< 0.5 s", wall < 0.5)


def two_cores(case: Case | None, repeats: int) -> Iterator[Row]:
    def gain(name: str, one: float, two: float, target: float) -> Row:
        return Row(
            name, f"{one:.1f} s on one, {two:.1f} s on two; {one / two:.2f} ×", f"≥ {target} ×", one / two >= target
        )

    if case:
        turns = [[case.run("--replicates=20", f"--jobs={n}", cores=n).wall for n in (1, 2)] for _ in range(repeats)]
        one, two = map(fmean, zip(*turns, strict=True))
        yield gain(f"{case.name}: 20 replicates on two cores, start-up included", one, two, 1.7)
    threads = probe("threads", 40, 40 * repeats, cores=2)
    yield gain(f"{threads['schools']:,} schools on two threads, same bits", threads["one"], threads["two"], 1.5)


def scaling(repeats: int) -> Iterator[Row]:
    base, wide, crowded = (probe("steps_of_bay", *size, 24, repeats=repeats) for size in [(4, 1), (40, 1), (4, 10)])
    for what, key in (("time", "seconds"), ("added memory", "added_memory")):
        ratio = wide[key] / base[key]
        name = f"Ten times the cells and schools ({base['schools']:,} to {wide['schools']:,}): {what}"
        yield Row(name, f"{ratio:.1f} ×", "≤ 12 ×", ratio <= 12)
    yield Row("Ten times the schools on the same grid: time", f"{crowded['seconds'] / base['seconds']:.1f} ×", "", None)
    huge = probe("steps_of_bay", -(-4_000_000 // base["schools"]), 1, 12)
    figures = f"{huge['memory']:.0f} MB; {huge['seconds'] / 12:.2f} s a step"
    yield Row(f"{huge['schools']:,} schools", figures, "≤ 2 GB", huge["memory"] <= 2000)


def long_runs() -> Iterator[Row]:
    def peak(years: int) -> float:
        with tempfile.TemporaryDirectory() as out:
            settings = [f"--set=time.years={years}", '--set=output.files=["spatial"]']
            return measure([*HALIEUS, "run", "bay", "--out", out, "--seed=1", *settings]).memory

    peak(1)  # compiling the maps' kernels would count as memory
    short, long = peak(50), peak(500)
    figures = f"{short:.0f} MB for 50 years, {long:.0f} MB for 500"
    yield Row("bay with maps of every step: peak memory", figures, "", None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--java", help='the command that starts Java OSMOSE, such as "java -jar osmose.jar"')
    parser.add_argument("--java-configs", type=Path, help="copies of the cases that Java accepts, in the same layout")
    parser.add_argument("--cases", type=Path, default=HERE.parents[1] / "shared/reference/osmose")
    parser.add_argument("--repeats", type=int, default=3, help="more gives steadier figures")
    options = parser.parse_args()
    cases = [Case(name, options.cases) for name in RECORDED_JAVA] if options.cases.is_dir() else []
    if not cases:
        print(f"There are no OSMOSE cases in {options.cases}, so only the example is measured.", file=sys.stderr)
    for case in cases:
        case.run(years=1)  # fills the cache of kernels
    first, repeats = cases[0] if cases else None, options.repeats
    print("| Measure | Result | Target | Met |\n|---|---|---|---|")
    parts = against_java(cases, options), start_up(first, repeats), two_cores(first, repeats), scaling(repeats)
    for rows in (*parts, long_runs()):
        for row in rows:
            verdict = "" if row.is_met is None else "yes" if row.is_met else "NO"
            print(f"| {row.measure} | {row.figures} | {row.target} | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
