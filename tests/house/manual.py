"""Runs the examples in README.md and docs/. Usage: manual.py BUILD_DIR COMPILER LIBRARY

A `cpp` block is a program that must succeed; a `text` block right after it is its output. In a
`console` block, each `$ command` is followed by its standard output. It must exit with 0, or with N
if it ends in the comment `# exit N`, also where timon's output goes into a pipe. A page's commands
share one folder. `<!-- from PATH -->` before a block makes it an excerpt of that file, and
`<!-- file NAME -->` saves it for the commands. An `sh` block holds commands that CI runs itself.
The README's program is built from the headers alone, and the others with the compiled LIBRARY.
"""

import re
import shlex
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from jobs import CLANG_CONSTEXPR, ROOT, WARNINGS, Failure, expect, run, run_all

BLOCK = re.compile(
    r"(?:<!-- (from|file) (\S+) -->\n+)?```(\w*)\n(.*?)```\n(?:\n```text\n(.*?)```\n)?", re.S
)


@dataclass
class Block:
    mark: str
    path: str
    language: str
    text: str
    output: str


def blocks(page: Path) -> list[Block]:
    return [Block(*groups) for groups in BLOCK.findall(page.read_text())]


def check_excerpt(block: Block) -> None:
    def lines(text: str) -> str:
        return "\n".join(line.strip() for line in text.splitlines())

    if lines(block.text) not in lines((ROOT / block.path).read_text()):
        raise Failure(f"this is not in {block.path}:\n{block.text}")


def check_program(block: Block, compiler: str, compiled: list[str]) -> None:
    libraries = [
        f"-l{name}"
        for header, name in [
            ("uppaal.hpp", "pugixml"),
            ("jsonl.hpp", "simdjson"),
            ("pattern.hpp", "re2"),
        ]
        if header in block.text
    ]
    limits = [CLANG_CONSTEXPR] if "clang" in run([compiler, "--version"]) else []
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "program")
        run(
            [
                compiler,
                *WARNINGS,
                *limits,
                f"-I{ROOT}/include",
                "-x",
                "c++",
                "-",
                "-x",
                "none",
                *compiled,
                "-o",
                program,
                *libraries,
            ],
            stdin=block.text,
        )
        (Path(folder) / "examples").symlink_to(ROOT / "examples")
        output = run([program], Path(folder))
        if block.output:
            expect(output, block.output)


def script_for(command: str, build: Path) -> str:
    """A script that succeeds if `command` exits as it says."""
    comment = re.search(r"# exit (\d+)$", command)
    wanted = comment[1] if comment else "0"
    # The output passes through a file, so that a reader such as `head` cannot cut timon off.
    return f"""
        set -o pipefail
        timon() {{
          local output status
          output=$(mktemp)
          {shlex.quote(str(build / "timon"))} "$@" >"$output"
          status=$?
          cat "$output"
          rm "$output"
          return $status
        }}
        PATH={shlex.quote(str(build))}:"$PATH"
        {command}status=$?
        [ $status -eq {wanted} ] || {{ echo "the exit status is $status, not {wanted}"; exit 1; }}"""


def check_commands(page: Path, build: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for linked in ["examples", "include"]:
            (folder / linked).symlink_to(ROOT / linked)
        for block in blocks(page):
            if block.mark == "file":
                (folder / block.path).write_text(block.text)
            if block.language != "console":
                continue
            for entry in re.split(r"^\$ ", block.text, flags=re.M)[1:]:
                parts = re.fullmatch(r"((?:[^\n]*\\\n)*[^\n]*\n)(.*)", entry, re.S)
                assert parts
                expect(run(["bash", "-c", script_for(parts[1], build)], folder), parts[2])


def check_links(page: Path) -> None:
    for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]*)?\)", page.read_text()):
        if not (page.parent / target).exists():
            raise Failure(f"{target} does not exist")


def main(build: Path, compiler: str, library: str) -> int:
    checks: dict[str, Callable[[], object]] = {}
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        checks[f"{page.name}: commands"] = partial(check_commands, page, build)
        checks[f"{page.name}: links"] = partial(check_links, page)
        for number, block in enumerate(blocks(page), 1):
            if block.mark == "from":
                checks[f"{page.name}: block {number}"] = partial(check_excerpt, block)
            elif block.language == "cpp":
                compiled = [] if page.name == "README.md" else ["-DTIMON_COMPILED", library]
                checks[f"{page.name}: block {number}"] = partial(
                    check_program, block, compiler, compiled
                )
    return run_all(checks)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2], sys.argv[3]))
