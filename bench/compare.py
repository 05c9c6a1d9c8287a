#!/usr/bin/env python3
"""Measures timon beside ready binaries of its peers, and prints the tables of docs/performance.md.

A time is reported only where the answers agree. Any peer may be left out. For Hydra and R2U2, it is
the wall time of the whole process with its output discarded; sampled_race.py has the method.
"""

import argparse
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from chart import write_chart
from formulas import NANOSECONDS
from measuring import best_of, output, print_table
from sampled_race import compare_sampled

MODELS = Path(__file__).resolve().parents[1] / "examples/models"


def require(agree: bool, what: str) -> None:
    if not agree:
        raise SystemExit(f"the answers differ on {what}")


def compare_monitaal(build: Path, monitaal: Path, events: int) -> None:
    rows = []
    for name in ["phi_ab", "gear"]:
        for stamps, kind in [("exact", "concrete"), ("uncertain", "interval")]:
            with tempfile.NamedTemporaryFile("w") as trace:
                text = output([build / "timon-replay", "write", name, stamps, str(events)])
                Path(trace.name).write_text(text)
                model = MODELS / f"{name}.xml"
                ours = json.loads(output([build / "timon-replay", "time", model, trace.name]))
                letters = sorted({line.split()[1] for line in text.splitlines()})
                seconds, theirs = best_of(2, [monitaal, "-p", "positive", model, "-n", "negative", model, "-u", "-c", "-t", kind, "-i", trace.name, "-d", *letters])
            verdict = {"violated": "NEGATIVE", "satisfied": "POSITIVE", "inconclusive": "INCONCLUSIVE"}[ours["verdict"]]
            require(f"{verdict}\nMonitored {ours['inputs']} events" in theirs, f"{name}, {stamps}")
            each = 1e9 / ours["inputs"]
            rows.append([f"{name}, {stamps}", f"{ours['seconds'] * each:.1f}", f"{seconds * each:,.0f}", f"{seconds / ours['seconds']:,.0f}"])
    print_table(["Work", "timon, ns", "MoniTAal, ns", "Times faster"], rows)


@dataclass
class Race:
    """Seconds for one benchmark; timon's are for the future and the past form."""

    name: str
    events: int
    rybinx: float
    ryjson: float
    memory: list[float]
    jsonl: list[float]
    csv: list[float]

    def ratios(self) -> dict[str, list[float]]:
        return {
            "In memory, against rybinx": [self.rybinx / ours for ours in self.memory],
            "JSON Lines, against ryjson": [self.ryjson / ours for ours in self.jsonl],
            "CSV, against ryjson": [self.ryjson / ours for ours in self.csv],
        }


def first_violation(reelay_output: str) -> int | None:
    """Stamps count events from 0."""
    changes = [json.loads(line) for line in reelay_output.splitlines() if line.startswith("{")]
    require(bool(changes), "a run in which Reelay printed nothing")
    return next((change["time"] + 1 for change in changes if not change["value"]), None)


def check(build: Path, formula: str, trace: Path, runs: int) -> tuple[float, int | None]:
    seconds, text = best_of(runs, [build / "timon", "check", "--json", "--formula", formula, trace])
    result = json.loads(text.splitlines()[-1])
    return seconds, result["inputs"] if result["verdict"] == "violated" else None


def race(options: argparse.Namespace, name: str, forms: list[str]) -> Race:
    def reelay(program: Path, stem: Path, suffix: str, runs: int) -> tuple[float, int | None]:
        formula = stem.with_suffix(".past").read_text().strip()
        seconds, text = best_of(runs, [program, "-x", formula, stem.with_suffix(suffix)])
        return seconds, first_violation(text)

    failing = options.traces / "failing" / name
    if failing.with_suffix(".jsonl").exists():
        found = check(options.build, forms[1], failing.with_suffix(".jsonl"), 1)[1]
        require(found is not None and found == reelay(options.ryjson, failing, ".jsonl", 1)[1], f"failing {name}")

    stem = options.traces / name
    runs = [reelay(options.rybinx, stem, ".row.bin", options.runs), reelay(options.ryjson, stem, ".jsonl", options.runs)]
    runs += [check(options.build, form, stem.with_suffix(suffix), options.runs) for suffix in [".jsonl", ".csv"] for form in forms]
    memory = [json.loads(output([options.build / "timon-replay", "time", form, stem.with_suffix(".csv")])) for form in forms]
    require(all(found is None for _, found in runs) and all(run["verdict"] == "inconclusive" for run in memory), name)
    seconds = [taken for taken, _ in runs]
    return Race(name, memory[0]["inputs"], seconds[0], seconds[1], [run["seconds"] for run in memory], seconds[2:4], seconds[4:6])


def compare_reelay(options: argparse.Namespace) -> None:
    patterns = [line.split("\t") for line in output([options.build / "timon-replay", "patterns"]).splitlines()]
    races = [race(options, name, forms) for name, *forms in patterns]
    summary = []
    for work in races[0].ratios():
        for index, form in enumerate(["future", "past"]):
            ratios = [one.ratios()[work][index] for one in races]
            summary.append([f"{work}, {form} forms", f"{geometric_mean(ratios):.1f}", f"{min(ratios):.1f}"])
    print_table(["Work", "Times faster, geometric mean", "Worst row"], summary)

    def pair(seconds: list[float], scale: float, digits: int) -> str:
        return " / ".join(f"{value * scale:.{digits}f}" for value in seconds)

    rows = [
        [one.name, pair(one.memory, 1e9 / one.events, 1), pair([one.rybinx], 1e9 / one.events, 0), pair(one.csv, 1e3, 0), pair(one.jsonl, 1e3, 0), pair([one.ryjson], 1e3, 0)]
        for one in races
    ]
    print_table(["Benchmark", "In memory, ns", "rybinx, ns", "CSV, ms", "JSON Lines, ms", "ryjson, ms"], rows)
    if options.chart:
        write_chart(options.chart, {one.name: [1e9 * value / one.events for value in [*one.memory, one.rybinx]] for one in races})


def compare_zones(build: Path, peer: Path) -> None:
    def measured(program: Path) -> dict[str, dict[str, float]]:
        text = output([program, "--benchmark_filter=^zone/", "--benchmark_format=json", "--benchmark_min_time=0.1"])
        return {run["name"]: run for run in json.loads(text)["benchmarks"]}

    ours, theirs = measured(build / "timon-bench"), measured(peer)
    rows: dict[str, list[str]] = {}
    for name, run in ours.items():
        other = theirs[name]
        ratio = f"{other['cpu_time'] / run['cpu_time']:.1f}x" if other["result"] == run["result"] else "answers differ"
        rows.setdefault(name.split("/")[1].replace("_", " "), []).append(f"{run['cpu_time']:,.0f} ({ratio})")
    print_table(["Operation, ns (times faster)", "3 clocks", "6", "12", "24"], [[name, *cells] for name, cells in rows.items()])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="holds timon, timon-replay and timon-bench")
    parser.add_argument("--monitaal", type=Path, help="MoniTAal's program; it must stop at the end of its input")
    parser.add_argument("--rybinx", type=Path)
    parser.add_argument("--ryjson", type=Path)
    parser.add_argument("--traces", type=Path, help="holds NAME.csv, .jsonl, .row.bin and .past, and may hold failing/ likewise")
    parser.add_argument("--zones", type=Path, help="a program that runs support/zone_workloads.hpp on another library")
    parser.add_argument("--hydra", type=Path, help="Hydra's program")
    parser.add_argument("--r2u2", type=Path, help="R2U2's C monitor")
    parser.add_argument("--c2po", type=Path, help="R2U2's compiler, c2po.py")
    parser.add_argument("--r2u2-slots", type=int, default=2048, help="the R2U2_MAX_QUEUE_SLOTS that the monitor was built with")
    parser.add_argument("--spec", type=Path, help="requirements of the form G (...), for Hydra and R2U2")
    parser.add_argument("--log", type=Path, help="a CSV log that meets them: whole stamps, then columns of 0 or 1")
    parser.add_argument("--time-unit", choices=NANOSECONDS, default="us", help="of that log's stamps")
    parser.add_argument("--chart", type=Path, help="an SVG file to write")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--events", type=int, default=200_000, help="for MoniTAal")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    if bool(options.r2u2) != bool(options.c2po):
        parser.error("--r2u2 and --c2po go together")
    if not bool(options.spec) == bool(options.log) == bool(options.hydra or options.r2u2):
        parser.error("--spec and --log go together with --hydra or --r2u2")
    if options.monitaal:
        compare_monitaal(options.build, options.monitaal, options.events)
    if options.rybinx and options.ryjson and options.traces:
        compare_reelay(options)
    if options.zones:
        compare_zones(options.build, options.zones)
    if options.spec:
        compare_sampled(options)


if __name__ == "__main__":
    main()
