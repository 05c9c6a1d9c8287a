"""Runs checks side by side and reports those that fail."""

import os
import subprocess
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CLANG_CONSTEXPR = "-fconstexpr-steps=2000000000"
SYSTEMC = "-DSC_CPLUSPLUS=201703L"  # As Debian builds it.
WARNINGS = ["-std=c++20", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror"]


class Failure(Exception):
    """A check did not hold."""


def run(command: Sequence[str | Path], folder: Path | None = None, stdin: str = "") -> str:
    """The standard output of a command that must succeed."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words, cwd=folder, input=stdin, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise Failure(f"{' '.join(words)}\n{done.stdout}{done.stderr}")
    return done.stdout


def expect(found: str, wanted: str) -> None:
    if found != wanted:
        raise Failure(f"expected:\n{wanted}\nfound:\n{found}")


def run_all(checks: Mapping[str, Callable[[], object]]) -> int:
    """Returns the exit status."""

    def passes(name: str) -> bool:
        try:
            checks[name]()
        except Failure as failure:
            print(f"FAILED {name}\n{failure}", flush=True)
            return False
        return True

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, checks))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1
