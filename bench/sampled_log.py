"""A CSV log of Boolean signals, and damaged copies of it."""

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Log:
    """Each row is its line without the stamp, such as "1,0,1"."""

    names: list[str]
    stamps: list[int]
    rows: list[str]

    @staticmethod
    def read(path: Path) -> "Log":
        header, *lines = path.read_text().splitlines() or [""]
        log = Log(header.split(",")[1:], [], [])
        for line in lines:
            stamp, _, row = line.partition(",")
            log.stamps.append(int(stamp) if stamp.isdecimal() else -1)
            log.rows.append(row)
        rising = all(0 <= earlier < later for earlier, later in itertools.pairwise(log.stamps))
        boolean = all(
            len(cells := row.split(",")) == len(log.names) and set(cells) <= {"0", "1"}
            for row in set(log.rows)
        )
        if len(lines) < 2 or not rising or not boolean:
            raise SystemExit(
                f"{path} must have a header, and then rows of a whole, rising stamp and columns of 0 or 1"
            )
        return log

    def write(self, path: Path) -> Path:
        path.write_text(
            ",".join(["time", *self.names])
            + "\n"
            + "".join(f"{stamp},{row}\n" for stamp, row in zip(self.stamps, self.rows, strict=True))
        )
        return path

    def head(self, rows: int) -> "Log":
        return Log(self.names, self.stamps[:rows], self.rows[:rows])

    def period(self) -> int | None:
        """None unless every stamp is less than half a period from its place."""
        period = round((self.stamps[-1] - self.stamps[0]) / (len(self.stamps) - 1))
        return (
            period
            if all(
                2 * abs(stamp - self.stamps[0] - index * period) < period
                for index, stamp in enumerate(self.stamps)
            )
            else None
        )

    def damaged(self, names: Sequence[str]) -> Iterator["Log"]:
        """Copies in which one of these signals sticks at 0 or 1, or flickers, from a tenth of the log to its middle."""
        for pattern, name in itertools.product(["0", "1", "01"], names):
            at, rows = 2 * self.names.index(name), list(self.rows)
            for index, value in zip(
                range(len(rows) // 10, len(rows) // 2), itertools.cycle(pattern)
            ):
                rows[index] = rows[index][:at] + value + rows[index][at + 1 :]
            yield replace(self, rows=rows)

    def scrambled(self, seed: int) -> "Log":
        """A copy in which every signal alternates, in runs of a few rows to a few thousand."""
        chance = random.Random(seed)

        def signal() -> Iterator[str]:
            for value in itertools.cycle(chance.choice(["01", "10"])):
                yield from value * round(2 ** chance.uniform(2, 12))

        return replace(
            self,
            rows=[
                ",".join(cells)
                for _, *cells in zip(self.rows, *(signal() for _ in self.names), strict=False)
            ],
        )
