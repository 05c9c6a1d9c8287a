"""Checks that public headers compile in any order, and after hostile macros.

Usage: orders.py COMPILER...

One translation unit for each header before timon.hpp would take ten minutes. But order can only
matter between two files, where a name in the first changes what the second means. So a few units,
each with every header, are chosen such that they put each file before each other one that a user
can put it before. The compilers take turns.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle

from jobs import ROOT, WARNINGS, run, run_all
from layers import includes_among, reachable, sources

# As Arduino.h and windows.h define them.
MACROS = {
    "min": "(a, b) ((a) < (b) ? (a) : (b))",
    "max": "(a, b) ((a) > (b) ? (a) : (b))",
    "abs": "(x) ((x) > 0 ? (x) : -(x))",
    "round": "(x) (long)((x) + 0.5)",
    "constrain": "(x, low, high) min(max(x, low), high)",
    "bit": "(n) (1UL << (n))",
    "far": "",
    "near": "",
    "small": " char",
}

# They add one small class each, in a namespace of its own, to headers that take seconds.
FRAMEWORKS = {f"timon/harness/{name}.hpp" for name in ["catch2", "gtest", "systemc"]}

Files = frozenset[str]


def orders(closures: dict[str, Files]) -> Iterator[list[str]]:
    """`closures` has the files that each public header brings in."""
    everything = Files().union(*closures.values())
    # For each file, those that it has yet to come before.
    owed = {file: set[str]() for file in everything}
    for closure in closures.values():
        for file in closure:
            owed[file] |= everything - closure

    def gain(header: str, left: Files) -> float:
        """The pairs that it settles by coming next, for each one that it makes impossible."""
        fresh = closures[header] & left
        rest = left - fresh
        return sum(len(owed[file] & rest) for file in fresh) / (
            1 + sum(len(owed[file] & fresh) for file in rest)
        )

    while any(owed.values()):
        order, left = [], everything
        while waiting := [header for header in closures if header in left]:
            order.append(max(waiting, key=partial(gain, left=left)))
            fresh = closures[order[-1]] & left
            left -= fresh
            for file in fresh:
                owed[file] -= left
        yield order


def unit(order: list[str]) -> str:
    """The first standard header removes min and max in libstdc++, so one comes before them."""
    lines = ["#include <cstddef>", *(f"#define {name}{body}" for name, body in MACROS.items())]
    lines += [f"#include <{header}>" for header in order]
    lines += [f"#ifndef {name}\n#error {name} was not restored\n#endif" for name in MACROS]
    return "\n".join(lines) + "\n"


def main(compilers: list[str]) -> int:
    includes = includes_among(sources(ROOT / "include"))
    closures = {
        name: Files(reachable(name, includes))
        for name in sorted(includes)
        if "/detail/" not in name and name not in FRAMEWORKS
    }
    checks: dict[str, Callable[[], object]] = {}
    for number, (order, compiler) in enumerate(zip(orders(closures), cycle(compilers)), 1):
        # The files `*_impl.hpp` always follow their own headers, so once for each compiler is enough.
        compiled = ["-DTIMON_COMPILED"] if number > len(compilers) else []
        command = [
            compiler,
            *WARNINGS,
            *compiled,
            "-fsyntax-only",
            f"-I{ROOT}/include",
            "-x",
            "c++",
            "-",
        ]
        checks[f"order {number}: {' '.join(order)}"] = partial(run, command, stdin=unit(order))
    return run_all(checks)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
