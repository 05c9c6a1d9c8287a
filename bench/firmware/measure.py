#!/usr/bin/env python3
"""Measures generated monitors on a Cortex-M3 under QEMU, and prints a Markdown table."""

import argparse
import json
import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BOARD = ROOT / "examples" / "firmware"
GEAR = str(ROOT / "examples" / "models" / "gear.xml")

TARGET = ["-mcpu=cortex-m3", "-mthumb", "-ffunction-sections", "-fdata-sections", f"-I{BOARD}"]
COMPILE = [
    "arm-none-eabi-g++",
    "-std=c++20",
    *TARGET,
    "-fno-exceptions",
    "-fno-rtti",
    f"-I{ROOT / 'include'}",
]
LINK = [*COMPILE, "-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections"]
QEMU = [
    "qemu-system-arm",
    "-M",
    "mps2-an385",
    "-display",
    "none",
    "-monitor",
    "none",
    "-serial",
    "stdio",
    "-nic",
    "none",
    "-semihosting",
    "-icount",
    "shift=10,sleep=off",
    "-kernel",
]
ENTRIES = ["subject_reset", "subject_observe", "subject_advance", "subject_deadline"]

MOTOR = "motor.spec"
RESPONSE = ["--formula", "G(a -> F[0,30] b)"]
GEAR_AUTOMATA = ["--pos", "positive", GEAR, "--neg", "negative", GEAR]
GEAR_FORMULA = [
    "--formula",
    "G(ReqNeu -> X[150,900] NewGear || (X[150,900] Error1 && F[550,1055) NewGear)"
    " || (X[150,900] Error2 && F[450,1205] NewGear))",
    "--events",
    "Error1,Error2,NewGear,ReqGear,ReqNeu",
]
SAMPLED = [
    "G(p -> F[300,1000] s)",
    "G(p -> F[0,200] G[0,50] s)",
    "G(p -> q U[20,100] s)",
    "G(p -> F[10,100] q U[30,40] s)",
    "G(p -> G[9,30] q W G[40,50] s)",
]
SPACED = ["G(p -> F[10,50] s)", "G(p -> F[300,1000] s)", "G(p -> F[0,200] G[20,50] s)"]
BETWEEN = "G((q && !r && F r) -> ({}))"
SINCE = "G((r && !q && O q) -> ({}))"
TIMESCALES = {
    "AbsentAQ": ("G(q -> G[0,10] !p)", "G(O[0,10] q -> (!p S q))"),
    "AbsentBR": ("G(F[0,10] r -> (!p U r))", "G(r -> H[0,10] !p)"),
    "AbsentBQR": (BETWEEN.format("!p U[3,10] r"), SINCE.format("!p S[3,10] q")),
    "AlwaysAQ": ("G(q -> G[0,10] p)", "G(O[0,10] q -> (p S q))"),
    "AlwaysBR": ("G(F[0,10] r -> (p U r))", "G(r -> H[0,10] p)"),
    "AlwaysBQR": (BETWEEN.format("p U[3,10] r"), SINCE.format("p S[3,10] q")),
    "RecurGLB": ("G F[0,10] p", "G O[0,10] p"),
    "RecurBQR": (BETWEEN.format("F[0,10] (p || r) U r"), SINCE.format("O[0,10] (p || q) S q")),
    "RespondGLB": ("G(p -> F[3,10] s)", "G((s -> O[3,10] p) && !(!s S[10,inf) p))"),
    "RespondBQR": (
        BETWEEN.format("(p -> (!r U[3,10] (!r && s))) U r"),
        SINCE.format("((s -> O[3,10] p) && !(!s S[10,inf) p)) S q"),
    ),
}


@dataclass(frozen=True)
class Case:
    name: str
    options: list[str]
    min_gap: int = 0
    is_periodic: bool = False  # The gap is then the period.


def cases() -> list[Case]:
    listed = [
        Case("Response", RESPONSE),
        Case("Gear", GEAR_AUTOMATA),
        Case("Gear formula for `ReqNeu`, gap 150", GEAR_FORMULA, 150),
        Case("Response, uncertain", [*RESPONSE, "--uncertain"]),
        Case("Gear, uncertain", [*GEAR_AUTOMATA, "--uncertain"]),
        Case("`G(p -> F[300,1000] s)`, gap 100", ["--formula", "G(p -> F[300,1000] s)"], 100),
    ]
    for formula in SAMPLED:
        listed.append(Case(f"`{formula}`, period 1", ["--formula", formula], 1, True))
    for formula in SPACED:
        listed.append(Case(f"`{formula}`, gap 1", ["--formula", formula], 1))
    for name, (future, past) in TIMESCALES.items():
        listed.append(Case(name, ["--formula", future]))
        listed.append(Case(f"{name}, past", ["--formula", past]))
    return listed


def run(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, check=False, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def flash_bytes(code: str, entries: list[str], folder: Path) -> int:
    """Code, tables and the initial state, with what they need of the compiler's libraries."""
    roots = [f"-Wl,--undefined={entry}" for entry in entries]
    run(LINK + roots + [f"-Wl,--entry={entries[0]}", code, "-o", "alone.elf"], folder)
    text, data = run(["arm-none-eabi-size", "alone.elf"], folder).splitlines()[1].split()[:2]
    return int(text) + int(data)


def emulate(driver: str, arguments: list[str], folder: Path) -> list[int]:
    """The figures that a driver prints."""
    board = ["board.o", "startup.o", "-T", str(BOARD / "board.ld")]
    run([*LINK, "-O2", "-I.", str(HERE / driver), *arguments, *board, "-o", "image.elf"], folder)
    return [int(figure) for figure in run([*QEMU, "image.elf"], folder).split()]


def measure(case: Case, timon: str, level: str, folder: Path) -> list[object]:
    spacing = ["--period" if case.is_periodic else "--min-gap", str(case.min_gap)]
    generate = [
        timon,
        "gen",
        *case.options,
        *spacing,
        "--name",
        "watched",
        "--output",
        "watched.hpp",
    ]
    cost = json.loads(run([*generate, "--json"], folder))["monitors"][0]
    run([*COMPILE, f"-O{level}", "-I.", "-c", str(HERE / "subject.cpp")], folder)
    bounds = re.findall(
        r"(?:largest_constant = |\[\d+,)(\d+)", (folder / "watched.hpp").read_text()
    )
    macros = {
        "LARGEST_BOUND": max(map(int, bounds)),
        "MIN_GAP": case.min_gap,
        "IS_PERIODIC": str(case.is_periodic).lower(),
    }
    defines = [f"-D{name}={value}" for name, value in macros.items()]
    ram, stack, step, deadline, overflows = emulate("driver.cpp", [*defines, "subject.o"], folder)
    if ram > cost["ram_bytes"] or (overflows != 0 and cost["basis"] != "chosen"):
        raise SystemExit(f"{case.name}: the stated cost does not hold")
    states = f"{cost['states']} state{'' if cost['states'] == 1 else 's'}"
    engine = states if cost["engine"] == "automaton" else cost["engine"]
    flash = flash_bytes("subject.o", ENTRIES, folder)
    stated_flash = cost["table_bytes"] + cost["code_bytes"]
    return [
        case.name,
        engine,
        f"{flash} ({stated_flash})",
        ram,
        stack,
        f"{step} ({cost['instructions']})",
        deadline,
    ]


def measure_motor(timon: str, level: str, folder: Path) -> list[object]:
    options = ["--spec", str(BOARD / "motor.spec"), "--period", "1ms", "--resolution", "1ms", "--c"]
    cost = json.loads(
        run([timon, "gen", *options, "--name", "motor", "--output", "motor.hpp", "--json"], folder)
    )["spec"]
    run([*COMPILE, f"-O{level}", "-c", "motor.cpp"], folder)
    ram, stack, step = emulate("motor_driver.cpp", ["motor.o"], folder)
    flash = flash_bytes(
        "motor.o", re.findall(r"\b(motor_\w+)\(", (folder / "motor.h").read_text()), folder
    )
    stated_flash = cost["table_bytes"] + cost["code_bytes"]
    return [
        MOTOR,
        "counters",
        f"{flash} ({stated_flash})",
        ram,
        stack,
        f"{step} ({cost['instructions']})",
        "",
    ]


def include_seconds(folder: Path) -> float:
    """The best of five compilations of a file that includes only the generated header."""
    (folder / "only.cpp").write_text('#include "watched.hpp"\n')
    times = []
    for _ in range(5):
        start = time.perf_counter()
        run([*COMPILE, "-O2", "-c", "only.cpp"], folder)
        times.append(time.perf_counter() - start)
    return min(times)


def print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("timon", type=Path, help="the timon program")
    parser.add_argument("--optimize", default="2", choices=["s", "2"], help="GCC's -O level")
    parser.add_argument("--only", nargs="+", metavar="ROW", help="the rows to measure")
    arguments = parser.parse_args()
    chosen = [case for case in cases() if not arguments.only or case.name in arguments.only]
    has_motor = not arguments.only or MOTOR in arguments.only
    if not chosen and not has_motor:
        parser.error("no row has such a name")
    timon = str(arguments.timon.resolve())
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run(
            [
                "arm-none-eabi-gcc",
                *TARGET,
                "-O2",
                "-c",
                str(BOARD / "board.c"),
                str(BOARD / "startup.c"),
            ],
            folder,
        )
        print_row(["Property", "Engine", "Flash", "RAM", "Stack", "Step", "`deadline()`"])
        print_row(["---"] * 2 + ["--:"] * 5)
        if has_motor:
            print_row(measure_motor(timon, arguments.optimize, folder))
        for case in chosen:
            print_row(measure(case, timon, arguments.optimize, folder))
        if chosen:
            print(f"\nIncluding the last header alone takes {include_seconds(folder):.2f} s.")


if __name__ == "__main__":
    main()
