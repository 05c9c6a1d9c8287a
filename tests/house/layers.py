"""Checks that every folder includes only those below it, and that library and program keep apart. Usage: layers.py"""

import graphlib
import re
import sys
from pathlib import Path

from jobs import ROOT

# From the bottom up: the layers of the library, each with the rooms of its `detail` folder.
LAYERS: dict[str, list[str]] = {
    "core": [],
    "zone": [],
    "automaton": [],
    "analysis": [],
    "signals": [],
    "evaluate": ["engine", "direct", "monotone", "held", "margin"],
    "monitor": ["tables", "engine", "cache", "property", "static", "generated", "suite"],
    "logic": ["syntax", "circuit", "tableau", "direct", "monotone", "choice", "lint", "explain"],
    "codegen": ["sequential", "arena", "cpp"],
    "io": [
        "text",
        "trace",
        "csv",
        "jsonl",
        "at",
        "log",
        "pattern",
        "can",
        "vcd",
        "formats",
        "uppaal",
        "spec",
        "stored",
        "released",
        "snapshot",
        "report",
    ],
    "check": ["reader", "saved", "plan", "result", "session", "trace", "file", "lint"],
    "harness": [],
    "timon.hpp": [],
}
# The same for the programs. The commands of `timon` lie in no room, above them all.
PROGRAM_ROOMS = ["common", "check", "monitaal"]
OTHER_LIBRARIES = re.compile(r"#include <(pugixml|simdjson|re2|gmock|catch2|systemc)")

STRING = re.compile(
    r'''//.*|'(?:\\.|[^'\\\n])'|R"\((?s:.*?)\)"|"((?:\\.|[^"\\\n])*)"'''
)  # Group 1: a plain literal.
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")

Includes = dict[str, list[str]]


def sources(root: Path) -> dict[str, str]:
    return {path.relative_to(root).as_posix(): path.read_text() for path in root.rglob("*.[hc]pp")}


def includes_among(texts: dict[str, str]) -> Includes:
    includes = {
        name: [used for used in re.findall(r'#include "(.+)"', text) if used in texts]
        for name, text in texts.items()
    }
    graphlib.TopologicalSorter(includes).prepare()  # Raises on a cycle.
    return includes


def reachable(name: str, includes: Includes) -> set[str]:
    found, waiting = {name}, [name]
    while waiting:
        fresh = set(includes[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return found


def upward(includes: Includes, rank: dict[str, int]) -> list[str]:
    """A file without a rank, such as a public header, may stand between two that have one."""
    return [
        f"{name} needs {used}, which lies above it"
        for name in rank
        for used in sorted(reachable(name, includes))
        if rank.get(used, -1) > rank[name]
    ]


def folder_faults(includes: Includes) -> list[str]:
    found = upward(includes, {name: list(LAYERS).index(name.split("/")[1]) for name in includes})
    for layer, rooms in LAYERS.items():
        inside = {
            name: name.split("/")[3]
            for name in includes
            if rooms and name.startswith(f"timon/{layer}/detail/")
        }
        found += [
            f"{name} lies in no known room" for name, room in inside.items() if room not in rooms
        ]
        found += upward(
            includes, {name: rooms.index(room) for name, room in inside.items() if room in rooms}
        )
    return found


def umbrella_faults(texts: dict[str, str], includes: Includes) -> list[str]:
    found = []
    umbrella = reachable("timon/timon.hpp", includes)
    for name in texts:
        optional = any(OTHER_LIBRARIES.search(texts[used]) for used in reachable(name, includes))
        if optional and name in umbrella:
            found.append(f"timon.hpp includes {name}, which needs another library")
        if not optional and name not in umbrella and "/detail/" not in name:
            found.append(f"timon.hpp lacks {name}")
    return found


def program_faults(texts: dict[str, str]) -> list[str]:
    rank = {
        name: PROGRAM_ROOMS.index(name.split("/")[0]) if "/" in name else len(PROGRAM_ROOMS)
        for name in texts
    }
    private = [
        f"examples/cli/{name} uses the library's detail"
        for name, text in texts.items()
        if name != "common/text.hpp" and re.search(r"\bdetail(::|/|;)", text)
    ]
    return upward(includes_among(texts), rank) + private


def flag_faults(texts: dict[str, str]) -> list[str]:
    return [
        f"{name} names {flag}; name the C++ option, and list it in examples/cli/common/flags.hpp"
        for name, text in texts.items()
        for literal in STRING.findall(text)
        for flag in FLAG.findall(literal)
    ]


def macro_faults(texts: dict[str, str]) -> list[str]:
    first, last = (
        f'#include "timon/core/detail/{name}_macros.inc"' for name in ["hide", "restore"]
    )
    return [
        f"{name} must start with {first} and end with {last}"
        for name, text in texts.items()
        if "/detail/" not in name
        and not (text.startswith(f"#pragma once\n\n{first}") and text.endswith(f"{last}\n"))
    ]


def faults() -> list[str]:
    library = sources(ROOT / "include")
    includes = includes_among(library)
    found = (
        folder_faults(includes)
        + umbrella_faults(library, includes)
        + flag_faults(library)
        + macro_faults(library)
    )
    return found + program_faults(sources(ROOT / "examples/cli"))


if __name__ == "__main__":
    problems = faults()
    print("\n".join(problems) or "the layers hold")
    sys.exit(1 if problems else 0)
