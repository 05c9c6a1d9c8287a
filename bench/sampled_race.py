"""Times `timon check` beside Hydra and R2U2, one requirement of the form G (...) at a time.

A time is the least wall time of the whole process: starting, reading all columns of the log in the
program's own format, and writing to /dev/null. timon's includes building its monitor. Converting
the log and compiling for R2U2 are not timed. The peers get what stands under G and print its
values, while timon prints one verdict.

Untimed runs check the answers first. On the log, no program may find a violation. On short, damaged
copies, the peer must give the values of `timon check --values` at every row of the first half, and
both must find a violation in at least one. R2U2 counts rows, so its copies have evenly spaced stamps.
"""

import argparse
import bisect
import csv
import json
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean

from formulas import Formula, invariant
from measuring import Command, NotComparable, checked_output, print_table, unread_seconds
from sampled_log import Log
from sampled_peers import Hydra, Peer, R2u2

SHORT_ROWS = 30_000
SCRAMBLED_COPIES = 4
VERDICT_STATUSES = (0, 1)


@dataclass
class Row:
    """For each program, its seconds or the reason why it has none."""

    name: str
    seconds: dict[str, float] = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)

    def ratio(self, peer: str) -> float:
        return self.seconds[peer] / self.seconds["timon"]

    def cell(self, program: str) -> str:
        if program in self.seconds:
            return f"{1e3 * self.seconds[program]:,.0f}"
        return f"– ({self.reasons[program]})" if program in self.reasons else "–"


def violated(check: Command, log: Path) -> bool:
    return bool(
        json.loads(checked_output([*check, log], VERDICT_STATUSES).splitlines()[-1])["verdict"]
        == "violated"
    )


class Race:
    def __init__(
        self, options: argparse.Namespace, log: Log, peers: Sequence[Peer], folder: Path
    ) -> None:
        self.options, self.peers, self.folder = options, peers, folder
        self.short = log.head(SHORT_ROWS)
        self.compared_rows = len(self.short.rows) // 2
        # The last rows stay undecided while their windows are open.
        self.decided_rows = len(log.rows) - self.compared_rows
        self.logs = {peer.name: peer.write(log, folder / f"{peer.name}.log") for peer in peers}

    def our_values(self, check: Command, log: Path, stamps: Sequence[int]) -> list[bool]:
        changes = self.folder / "values.csv"
        checked_output([*check, "--values", changes, log], VERDICT_STATUSES)
        rows = list(csv.DictReader(changes.read_text().splitlines()))
        times = [int(row["time"]) for row in rows]
        return (
            [rows[bisect.bisect_right(times, stamp) - 1]["value"] == "true" for stamp in stamps]
            if rows
            else []
        )

    def agreed_violation(self, check: Command, peer: Peer, theirs: Command, copy: Log) -> bool:
        path = copy.write(self.folder / "damaged.csv")
        ours = self.our_values(check, path, copy.stamps[: self.compared_rows])
        if (
            ours
            != peer.values(
                checked_output([*theirs, peer.write(copy, self.folder / "damaged.log")])
            )[: self.compared_rows]
        ):
            raise NotComparable("the answers differ on a damaged log")
        if all(ours):
            return False
        if not violated(check, path):
            raise NotComparable("timon misses a violation on a damaged log")
        return True

    def agree_on_damage(self, check: Command, peer: Peer, theirs: Command, body: Formula) -> None:
        short = peer.as_seen(self.short)
        # Scrambled copies probe the ends of the windows, but need not violate anything.
        found = [
            self.agreed_violation(check, peer, theirs, short.scrambled(seed))
            for seed in range(SCRAMBLED_COPIES)
        ]
        if not any(found) and not any(
            self.agreed_violation(check, peer, theirs, copy) for copy in short.damaged(body.atoms())
        ):
            raise NotComparable("no damage shows a violation")

    def agreeing_command(self, check: Command, peer: Peer, body: Formula) -> Command:
        theirs = peer.prepare(body, self.folder)
        self.agree_on_damage(check, peer, theirs, body)
        command = [*theirs, self.logs[peer.name]]
        values = peer.values(checked_output(command))
        if not all(values):
            raise NotComparable("the answers differ")
        if len(values) < self.decided_rows:
            raise NotComparable(f"decides only {len(values):,} rows")
        return command

    def run(self, name: str, reading: str) -> Row:
        row = Row(name)
        check = [
            self.options.build / "timon",
            "check",
            "--json",
            "--time-unit",
            self.options.time_unit,
            "--formula",
            reading,
        ]
        try:
            if violated(check, self.options.log):
                raise NotComparable("the log violates it")
        except NotComparable as reason:
            row.reasons["timon"] = str(reason)
            return row
        commands: dict[str, Command] = {"timon": [*check, self.options.log]}
        for peer in self.peers:
            try:
                commands[peer.name] = self.agreeing_command(
                    check, peer, invariant(reading, self.options.time_unit)
                )
            except NotComparable as reason:
                row.reasons[peer.name] = str(reason)
        # The programs take turns, so that a busy spell of the machine falls on all of them.
        rounds = [
            {program: unread_seconds(command) for program, command in commands.items()}
            for _ in range(self.options.runs)
        ]
        row.seconds = {program: min(seconds[program] for seconds in rounds) for program in commands}
        return row


def print_results(rows: Sequence[Row], peers: Sequence[str]) -> None:
    programs = ["timon", *peers]
    print_table(
        [
            "Requirement",
            *(f"{program}, ms" for program in programs),
            *(f"Times faster than {peer}" for peer in peers),
        ],
        [
            [
                row.name,
                *map(row.cell, programs),
                *(f"{row.ratio(peer):.2f}" if peer in row.seconds else "–" for peer in peers),
            ]
            for row in rows
        ],
    )
    summary = []
    for peer in peers:
        if ratios := [(row.ratio(peer), row.name) for row in rows if peer in row.seconds]:
            worst, name = min(ratios)
            summary.append(
                [
                    peer,
                    f"{len(ratios)} of {len(rows)}",
                    f"{geometric_mean(ratio for ratio, _ in ratios):.2f}",
                    f"{worst:.2f} ({name})",
                ]
            )
    print_table(["Against", "Requirements", "Times faster, geometric mean", "Worst row"], summary)


def compare_sampled(options: argparse.Namespace) -> None:
    lint = [
        options.build / "timon",
        "lint",
        "--json",
        "--time-unit",
        options.time_unit,
        "--spec",
        options.spec,
    ]
    try:
        requirements = json.loads(checked_output(lint, VERDICT_STATUSES))["requirements"]
    except NotComparable as reason:
        raise SystemExit(f"timon lint {reason}") from None
    log = Log.read(options.log)
    peers: list[Peer] = []
    if options.hydra:
        peers.append(Hydra(options.hydra))
    if options.r2u2:
        peers.append(R2u2(options.r2u2, options.c2po, options.r2u2_slots, log.names, log.period()))
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        race = Race(options, log, peers, Path(folder))
        for requirement in requirements:
            print(f"measuring {requirement['name']}", file=sys.stderr)
            rows.append(race.run(requirement["name"], requirement["reading"]))
    print_results(rows, [peer.name for peer in peers])
