"""What all comparisons share: running and timing programs, and printing tables."""

import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]


class NotComparable(Exception):
    """Why a program gets no time for a piece of work."""


def output(command: Command) -> str:
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False).stdout


def checked_output(command: Command, statuses: Sequence[int] = (0,)) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    if done.returncode not in statuses:
        raise NotComparable(": ".join([f"ends with status {done.returncode}", *done.stderr.splitlines()[:1]]))
    return done.stdout


def best_of(runs: int, command: Command) -> tuple[float, str]:
    """The least wall time of the whole process, and its output."""
    times, text = [], ""
    for _ in range(runs):
        start = time.perf_counter()
        text = output(command)
        times.append(time.perf_counter() - start)
    return min(times), text


def unread_seconds(command: Command) -> float:
    """The wall time of the whole process with its output discarded, so that it never waits for a reader."""
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for cells in [header, ["---"] + ["--:"] * (len(header) - 1), *rows]:
        print("| " + " | ".join(cells) + " |")
    print(flush=True)
