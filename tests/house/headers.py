"""Checks that every public header compiles alone. Usage: headers.py INCLUDE_DIR COMPILER [--detail]

With --detail it checks the others instead, which takes minutes. No user includes those first, so
they start from a precompiled standard library, and show only that they include what they need of
timon. A file `*_impl.hpp` is the end of another header, and is checked with that.
"""

import re
import sys
import tempfile
from functools import partial
from pathlib import Path

from jobs import SYSTEMC, WARNINGS, run, run_all


def main(root: Path, compiler: str, is_detail: bool) -> int:
    texts = {
        path.relative_to(root).as_posix(): path.read_text() for path in sorted(root.rglob("*.hpp"))
    }
    with tempfile.TemporaryDirectory() as folder:
        standard = Path(folder, "standard.hpp")
        standard.write_text(
            "\n".join(
                sorted(set(re.findall(r"#include <(?!systemc)\w+>", "".join(texts.values()))))
            )
            + "\n"
        )
        if is_detail:
            run([compiler, *WARNINGS, "-x", "c++-header", standard])

        def check(name: str) -> str:
            start = ["-include", str(standard)] if is_detail else []
            return run(
                [
                    compiler,
                    *WARNINGS,
                    *start,
                    SYSTEMC,
                    "-fsyntax-only",
                    f"-I{root}",
                    "-x",
                    "c++",
                    "-",
                ],
                stdin=f"#include <{name}>\n",
            )

        return run_all(
            {
                name: partial(check, name)
                for name in texts
                if ("/detail/" in name) == is_detail and not name.endswith("_impl.hpp")
            }
        )


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2], "--detail" in sys.argv[3:]))
