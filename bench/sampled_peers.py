"""How Hydra and R2U2 are called: their formulas, logs and verdicts."""

import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

from formulas import TRUE, Formula, Interval
from measuring import Command, NotComparable, checked_output
from sampled_log import Log


@dataclass(frozen=True)
class Hydra:
    name: ClassVar[str] = "Hydra"
    program: Path

    def as_seen(self, log: Log) -> Log:
        return log

    def write(self, log: Log, path: Path) -> Path:
        labels = {
            row: "".join(
                f" {name}"
                for name, cell in zip(log.names, row.split(","), strict=True)
                if cell == "1"
            )
            for row in set(log.rows)
        }
        path.write_text(
            "".join(
                f"@{stamp}{labels[row]}\n" for stamp, row in zip(log.stamps, log.rows, strict=True)
            )
        )
        return path

    def translate(self, formula: Formula) -> str:
        operands = [self.translate(operand) for operand in formula.operands]
        least, most = formula.interval.multiples(1)
        window = f"[{least},{'INFINITY' if most is None else most}]"
        match formula.symbol, operands:
            case symbol, []:
                return symbol
            case "!", [operand]:
                return f"(NOT {operand})"
            case symbol, [operand]:
                return f"({'NEXT' if symbol == 'X' else 'PREV'}{window} {operand})"
            case "&&" | "||" as symbol, [left, right]:
                return f"({left} {'AND' if symbol == '&&' else 'OR'} {right})"
        left, right = operands
        future = formula.symbol == "U"
        if not formula.strict or (least > 0 and formula.operands[0] == TRUE):
            return f"({left} {'UNTIL' if future else 'SINCE'}{window} {right})"
        if formula.interval == Interval():
            return self.translate(Formula("X" if future else "Y", (replace(formula, strict=True),)))
        # NEXT would move the start of the window to the next event. A regular expression skips this one and keeps it.
        return (
            f"(▷ {window} (true ({left})* {right}))"
            if future
            else f"(◁ {window} ({right} ({left})* true))"
        )

    def prepare(self, formula: Formula, folder: Path) -> Command:
        """The command, but for its log."""
        (folder / "formula.mdl").write_text(self.translate(formula) + "\n", encoding="utf-8")
        return [self.program, folder / "formula.mdl"]

    def values(self, text: str) -> list[bool]:
        return [
            line.endswith("true")
            for line in text.splitlines()
            if line.endswith((" true", " false"))
        ]


@dataclass(frozen=True)
class R2u2:
    """Counts rows, not time: each stands for `period`."""

    name: ClassVar[str] = "R2U2"
    program: Path
    compiler: Path
    slots: int
    signals: list[str]
    period: int | None

    def step(self) -> int:
        if self.period is None:
            raise NotComparable("the log has no fixed rate")
        return self.period

    def as_seen(self, log: Log) -> Log:
        return replace(log, stamps=[index * self.step() for index in range(len(log.rows))])

    def write(self, log: Log, path: Path) -> Path:
        path.write_text("\n".join(["# " + ",".join(log.names), *log.rows, ""]))
        return path

    def translate(self, formula: Formula) -> str:
        operands = [self.translate(operand) for operand in formula.operands]
        match formula.symbol, operands:
            case symbol, []:
                return symbol
            case "!", [operand]:
                return f"(!{operand})"
            case "&&" | "||" as symbol, [left, right]:
                return f"({left} {symbol} {right})"
        some, every = "FG" if formula.symbol in "XU" else "OH"
        least, most = formula.interval.multiples(self.step())
        if formula.symbol in "XY":
            return f"({some}[1,1] {operands[0]})" if least <= 1 and most != 0 else "false"
        if most is None:
            raise NotComparable("an operator has no upper bound")
        first = 1 if formula.strict else 0
        least = max(least, first)
        if most < least:
            return "false"
        left, right = operands
        if formula.operands[0] == TRUE:
            return f"({some}[{least},{most}] {right})"
        # In MLTL, the left side need only hold from the lower bound on.
        within = f"({left} {formula.symbol}[{least},{most}] {right})"
        return within if least == first else f"(({every}[{first},{least - 1}] {left}) && {within})"

    def prepare(self, formula: Formula, folder: Path) -> Command:
        """The command, but for its log."""
        symbols = {part.symbol for part in formula.parts()}
        past = symbols & {"Y", "S"}
        if past and symbols & {"X", "U"}:
            raise NotComparable("past and future are mixed")
        spec, columns, binary, bounds = (
            folder / name for name in ["spec.c2po", "spec.map", "spec.bin", "bounds.h"]
        )
        spec.write_text(
            f"INPUT {','.join(self.signals)}: bool;\n{'PTSPEC' if past else 'FTSPEC'} {self.translate(formula)};\n"
        )
        columns.write_text("".join(f"{name}:{index}\n" for index, name in enumerate(self.signals)))
        checked_output(
            [
                sys.executable,
                self.compiler,
                "--quiet",
                "--spec",
                spec,
                "--map",
                columns,
                "--output",
                binary,
                "--write-bounds",
                bounds,
            ]
        )
        # The monitor does not check this, and would write past its queues.
        needed = int(re.findall(r"MAX_QUEUE_SLOTS (\d+)", bounds.read_text())[0])
        if needed > self.slots:
            raise NotComparable(f"needs {needed:,} queue slots")
        return [self.program, binary]

    def values(self, text: str) -> list[bool]:
        """A verdict holds for all rows since the last one."""
        values: list[bool] = []
        for row, verdict in re.findall(r":(\d+),([TF])", text):
            values += [verdict == "T"] * (int(row) + 1 - len(values))
        return values


Peer = Hydra | R2u2
