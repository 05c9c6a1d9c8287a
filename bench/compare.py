#!/usr/bin/env python3
"""Measures timon beside ready binaries of its peers, and prints the tables of docs/performance.md.

Like is set against like: steps on a trace in memory against the same, and whole processes against
whole processes. A time is reported only where the answers agree. Any peer may be left out.

A *replay* program times a peer's library as timon-replay does ours. Called as `PROGRAM time SOURCE
TRACE`, it loads the trace, times only the steps of a new monitor, and prints the best pass as
{"verdict": "violated", "inputs": 1000, "seconds": 0.01}. SOURCE is a model or a formula.
"""

import argparse
import json
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from statistics import geometric_mean

from chart import write_chart
from formulas import NANOSECONDS
from measuring import Command, best_in_turn, output, print_table
from sampled_race import compare_sampled

MODELS = Path(__file__).resolve().parents[1] / "examples/models"

Answer = tuple[str, int]  # The verdict, and how many inputs were taken.


def require(agree: bool, what: str) -> None:
    if not agree:
        raise SystemExit(f"the answers differ on {what}")


def replay_in_turn(runs: int, commands: Sequence[Command], what: str) -> tuple[list[float], Answer]:
    """The least seconds of each replay program, and the answer that all give."""
    rounds = [[json.loads(output(command)) for command in commands] for _ in range(runs)]
    answers = {(run["verdict"], run["inputs"]) for turn in rounds for run in turn}
    require(len(answers) == 1, what)
    return [min(run["seconds"] for run in own) for own in zip(*rounds, strict=True)], answers.pop()


def check_answer(text: str) -> Answer:
    result = json.loads(text.splitlines()[-1])
    return result["verdict"], result["inputs"]


def compare_monitaal(options: argparse.Namespace) -> None:
    rows = []
    replay = options.build / "timon-replay"
    for name in ["phi_ab", "gear"]:
        for stamps, kind in [("exact", "concrete"), ("uncertain", "interval")]:
            work, model = f"{name}, {stamps}", MODELS / f"{name}.xml"
            with tempfile.NamedTemporaryFile("w", suffix=".trace") as trace:
                text = output([replay, "write", name, stamps, str(options.events)])
                Path(trace.name).write_text(text)
                steps, answer = replay_in_turn(
                    options.runs,
                    [
                        [program, "time", model, trace.name]
                        for program in [replay, options.monitaal_replay]
                    ],
                    work,
                )
                letters = sorted({line.split()[1] for line in text.splitlines()})
                flags: list[str | Path] = ["-p", "positive", model, "-n", "negative", model]
                flags += ["-u", "-c", "-t", kind, "-i", trace.name, "-d", *letters]
                whole, texts = best_in_turn(
                    options.runs,
                    [
                        [program, *flags]
                        for program in [options.build / "timon-monitaal", options.monitaal]
                    ],
                )
            verdict = {
                "violated": "NEGATIVE",
                "satisfied": "POSITIVE",
                "inconclusive": "INCONCLUSIVE",
            }[answer[0]]
            require(all(f"{verdict}\nMonitored {answer[1]} events" in text for text in texts), work)
            each = 1e9 / answer[1]
            in_memory = [
                f"{steps[0] * each:.1f}",
                f"{steps[1] * each:,.0f}",
                f"{steps[1] / steps[0]:,.0f}",
            ]
            rows.append(
                [
                    work,
                    *in_memory,
                    f"{whole[0] * 1e3:.0f}",
                    f"{whole[1] * 1e3:,.0f}",
                    f"{whole[1] / whole[0]:,.0f}",
                ]
            )
    print_table(
        [
            "Work",
            "In memory: timon, ns",
            "MoniTAal, ns",
            "Times faster",
            "Process: timon, ms",
            "MoniTAal, ms",
            "Times faster",
        ],
        rows,
    )


@dataclass
class Race:
    """Seconds for one benchmark; timon's are for the future and the past form."""

    name: str
    events: int
    memory: list[float]
    reelay: float
    jsonl: list[float]
    ryjson: float
    csv: list[float]
    earlier_csv: list[float]

    def best_with(self, other: "Race") -> "Race":
        def least(ours: list[float], theirs: list[float]) -> list[float]:
            return list(map(min, ours, theirs))

        return Race(
            self.name,
            self.events,
            least(self.memory, other.memory),
            min(self.reelay, other.reelay),
            least(self.jsonl, other.jsonl),
            min(self.ryjson, other.ryjson),
            least(self.csv, other.csv),
            least(self.earlier_csv, other.earlier_csv),
        )

    def ratios(self) -> dict[str, list[float]]:
        ratios = {
            "In memory, against Reelay's library": [self.reelay / ours for ours in self.memory],
            "Process on JSON Lines, against `ryjson`": [self.ryjson / ours for ours in self.jsonl],
        }
        if self.earlier_csv:
            ratios["Process on CSV, against the earlier timon"] = [
                earlier / ours for earlier, ours in zip(self.earlier_csv, self.csv, strict=False)
            ]
        return ratios


def first_violation(reelay_output: str) -> int | None:
    """Stamps count events from 0."""
    changes = [json.loads(line) for line in reelay_output.splitlines() if line.startswith("{")]
    require(bool(changes), "a run in which Reelay printed nothing")
    return next((change["time"] + 1 for change in changes if not change["value"]), None)


def race(options: argparse.Namespace, name: str, forms: list[str]) -> Race:
    def checks(program: Path, trace: Path) -> list[Command]:
        return [[program, "check", "--json", "--formula", form, trace] for form in forms]

    def past_form(stem: Path) -> str:
        return stem.with_suffix(".past").read_text().strip()

    def ryjson(stem: Path) -> Command:
        return [options.ryjson, "-x", past_form(stem), stem.with_suffix(".jsonl")]

    timon, stem, failing = (
        options.build / "timon",
        options.traces / name,
        options.traces / "failing" / name,
    )
    if failing.with_suffix(".jsonl").exists():
        found = check_answer(output(checks(timon, failing.with_suffix(".jsonl"))[1]))
        require(found == ("violated", first_violation(output(ryjson(failing)))), f"failing {name}")

    replays: list[Command] = [
        [options.build / "timon-replay", "time", form, stem.with_suffix(".csv")] for form in forms
    ]
    replays.append([options.reelay_replay, "time", past_form(stem), stem.with_suffix(".row.bin")])
    steps, answer = replay_in_turn(1, replays, name)
    processes = [
        ryjson(stem),
        *checks(timon, stem.with_suffix(".jsonl")),
        *checks(timon, stem.with_suffix(".csv")),
    ]
    processes += checks(options.earlier, stem.with_suffix(".csv")) if options.earlier else []
    whole, texts = best_in_turn(1, processes)
    require(
        answer[0] == "inconclusive"
        and first_violation(texts[0]) is None
        and all(check_answer(text) == answer for text in texts[1:]),
        name,
    )
    return Race(name, answer[1], steps[:2], steps[2], whole[1:3], whole[0], whole[3:5], whole[5:])


def compare_reelay(options: argparse.Namespace) -> None:
    patterns = [
        line.split("\t")
        for line in output([options.build / "timon-replay", "patterns"]).splitlines()
    ]
    # Each round has all benchmarks, so that a slow spell of the machine does not spoil one row.
    rounds = [
        [race(options, name, forms) for name, *forms in patterns] for _ in range(options.runs)
    ]
    races = [reduce(Race.best_with, runs) for runs in zip(*rounds, strict=True)]
    summary = []
    for work in races[0].ratios():
        for index, form in enumerate(["future", "past"]):
            ratios = [one.ratios()[work][index] for one in races]
            summary.append(
                [f"{work}, {form} forms", f"{geometric_mean(ratios):.2f}", f"{min(ratios):.2f}"]
            )
    print_table(["Work", "Times faster, geometric mean", "Worst row"], summary)

    def pair(seconds: list[float], scale: float, digits: int) -> str:
        return " / ".join(f"{value * scale:.{digits}f}" for value in seconds)

    rows = [
        [
            one.name,
            pair(one.memory, 1e9 / one.events, 1),
            pair([one.reelay], 1e9 / one.events, 0),
            pair(one.jsonl, 1e3, 0),
            pair([one.ryjson], 1e3, 0),
            pair(one.csv, 1e3, 0),
        ]
        for one in races
    ]
    print_table(
        [
            "Benchmark",
            "In memory: timon, ns",
            "Reelay, ns",
            "JSON Lines: timon, ms",
            "`ryjson`, ms",
            "CSV: timon, ms",
        ],
        rows,
    )
    if options.chart:
        write_chart(
            options.chart,
            {
                one.name: [1e9 * value / one.events for value in [*one.memory, one.reelay]]
                for one in races
            },
        )


def compare_zones(build: Path, peer: Path) -> None:
    def measured(program: Path) -> dict[str, dict[str, float]]:
        text = output(
            [
                program,
                "--benchmark_filter=^zone/",
                "--benchmark_format=json",
                "--benchmark_min_time=0.1",
            ]
        )
        return {run["name"]: run for run in json.loads(text)["benchmarks"]}

    ours, theirs = measured(build / "timon-bench"), measured(peer)
    rows: dict[str, list[str]] = {}
    for name, run in ours.items():
        other = theirs[name]
        ratio = (
            f"{other['cpu_time'] / run['cpu_time']:.1f}x"
            if other["result"] == run["result"]
            else "answers differ"
        )
        rows.setdefault(name.split("/")[1].replace("_", " "), []).append(
            f"{run['cpu_time']:,.0f} ({ratio})"
        )
    print_table(
        ["Operation, ns (times faster)", "3 clocks", "6", "12", "24"],
        [[name, *cells] for name, cells in rows.items()],
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--build",
        type=Path,
        default=Path("build"),
        help="holds timon, timon-monitaal, timon-replay and timon-bench",
    )
    parser.add_argument(
        "--monitaal", type=Path, help="MoniTAal's program; it must stop at the end of its input"
    )
    parser.add_argument(
        "--monitaal-replay",
        type=Path,
        help="a replay program for MoniTAal, with the settings of -u -c -d",
    )
    parser.add_argument("--ryjson", type=Path, help="Reelay's program for JSON Lines")
    parser.add_argument(
        "--reelay-replay", type=Path, help="a replay program for Reelay, which reads NAME.row.bin"
    )
    parser.add_argument(
        "--earlier", type=Path, help="another release of timon, to race on the CSV traces"
    )
    parser.add_argument(
        "--traces",
        type=Path,
        help="holds NAME.csv, .jsonl, .row.bin and .past, and may hold failing/ likewise",
    )
    parser.add_argument(
        "--zones",
        type=Path,
        help="a program that runs support/zone_workloads.hpp on another library",
    )
    parser.add_argument("--hydra", type=Path, help="Hydra's program")
    parser.add_argument("--r2u2", type=Path, help="R2U2's C monitor")
    parser.add_argument("--c2po", type=Path, help="R2U2's compiler, c2po.py")
    parser.add_argument(
        "--r2u2-slots",
        type=int,
        default=2048,
        help="the R2U2_MAX_QUEUE_SLOTS that the monitor was built with",
    )
    parser.add_argument(
        "--spec", type=Path, help="requirements of the form G (...), for Hydra and R2U2"
    )
    parser.add_argument(
        "--log", type=Path, help="a CSV log that meets them: whole stamps, then columns of 0 or 1"
    )
    parser.add_argument(
        "--time-unit", choices=NANOSECONDS, default="us", help="of that log's stamps"
    )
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
    if bool(options.monitaal) != bool(options.monitaal_replay):
        parser.error("--monitaal and --monitaal-replay go together")
    if not bool(options.ryjson) == bool(options.reelay_replay) == bool(options.traces):
        parser.error("--ryjson, --reelay-replay and --traces go together")
    if options.monitaal:
        compare_monitaal(options)
    if options.ryjson:
        compare_reelay(options)
    if options.zones:
        compare_zones(options.build, options.zones)
    if options.spec:
        compare_sampled(options)


if __name__ == "__main__":
    main()
