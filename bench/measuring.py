"""What all comparisons share: running and timing programs, and printing tables."""

import math
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]


class NotComparable(Exception):
    """Why a program gets no time for a piece of work."""


def output(command: Command) -> str:
    return subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, check=False
    ).stdout


def checked_output(command: Command, statuses: Sequence[int] = (0,)) -> str:
    done = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, check=False
    )
    if done.returncode not in statuses:
        raise NotComparable(
            ": ".join([f"ends with status {done.returncode}", *done.stderr.splitlines()[:1]])
        )
    return done.stdout


def best_in_turn(runs: int, commands: Sequence[Command]) -> tuple[list[float], list[str]]:
    """The least wall time of each whole process, and its output. They take turns, so that a slow spell of the machine hits all alike."""
    times, texts = [math.inf] * len(commands), [""] * len(commands)
    for _ in range(runs):
        for index, command in enumerate(commands):
            start = time.perf_counter()
            texts[index] = output(command)
            times[index] = min(times[index], time.perf_counter() - start)
    return times, texts


def unread_seconds(command: Command) -> float:
    """The wall time of the whole process with its output discarded, so that it never waits for a reader."""
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for cells in [header, ["---"] + ["--:"] * (len(header) - 1), *rows]:
        print("| " + " | ".join(cells) + " |")
    print(flush=True)
