"""Builds the README's example outside the checkout by each way to install timon, and the whole
library with other compilers and targets. Usage: packages.py BUILD_DIR"""

import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from jobs import CLANG_CONSTEXPR, ROOT, WARNINGS, expect, run, run_all
from manual import blocks

EXAMPLE = next(block for block in blocks(ROOT / "README.md") if block.language == "cpp")
PROJECT = """cmake_minimum_required(VERSION 3.21)
project(user CXX)
{find}
add_executable(example example.cpp)
target_link_libraries(example PRIVATE timon::{target})
"""


def by_flags(folder: Path, flags: list[str]) -> None:
    run(
        ["g++", "-std=c++20", "-x", "c++", "-", "-x", "none", *flags, "-o", folder / "example"],
        stdin=EXAMPLE.text,
    )
    expect(run([folder / "example"]), EXAMPLE.output)


def by_cmake(folder: Path, project: str, *options: str) -> None:
    (folder / "example.cpp").write_text(EXAMPLE.text)
    (folder / "CMakeLists.txt").write_text(project)
    run(["cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", *options])
    run(["cmake", "--build", folder / "build"])
    expect(run([folder / "build/example"]), EXAMPLE.output)


def include_alone(folder: Path) -> None:
    shutil.copytree(ROOT / "include", folder / "include")
    by_flags(folder, [f"-I{folder}/include"])


def find_package(folder: Path, build: Path) -> None:
    run(["cmake", "--install", build, "--prefix", folder / "prefix"])
    project = PROJECT.format(find="find_package(timon 1.0 REQUIRED)", target="compiled")
    project += "add_executable(from_headers example.cpp)\ntarget_link_libraries(from_headers PRIVATE timon::timon)\n"
    project += 'timon_add_monitor(example NAME generated FORMULA "G (a -> F[0,30] b)")\n'
    by_cmake(folder, project, f"-DCMAKE_PREFIX_PATH={folder}/prefix")


def fetch_content(folder: Path) -> None:
    find = f"""include(FetchContent)
FetchContent_Declare(timon GIT_REPOSITORY file://{ROOT} GIT_TAG {run(["git", "rev-parse", "HEAD"], ROOT).strip()})
FetchContent_MakeAvailable(timon)"""
    absent = [
        f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
        for name in ["CLI11", "pugixml", "simdjson", "Catch2"]
    ]
    by_cmake(folder, PROJECT.format(find=find, target="timon"), *absent)


def pkg_config(folder: Path, build: Path) -> None:
    run(["cmake", "--install", build, "--prefix", folder / "prefix"])
    for name in ["timon", "timon-compiled"]:
        by_flags(
            folder,
            run(
                [
                    "pkg-config",
                    "--cflags",
                    "--libs",
                    f"--with-path={folder}/prefix/share/pkgconfig",
                    name,
                ]
            ).split(),
        )


def package(folder: Path, build: Path, generator: str) -> None:
    run(["cpack", "--config", build / "CPackConfig.cmake", "-G", generator, "-B", folder])
    root = folder / "unpacked"
    root.mkdir()
    if generator == "DEB":
        run(["dpkg-deb", "--extract", next(folder.glob("*.deb")), root])
    else:
        run(["tar", "-xf", next(folder.glob("*.tar.gz")), "-C", root])
    prefix = next(root.iterdir())
    expect(run([prefix / "bin/timon", "--version"]), run([build / "timon", "--version"]))
    by_flags(
        folder, [f"-I{prefix}/include", "-DTIMON_COMPILED", str(next(prefix.rglob("libtimon.a")))]
    )


def release_program(folder: Path, compiler: list[str], emulator: Sequence[str] = ()) -> None:
    """The program that uses all of the first release, linked with a second copy of every header.
    That has the frozen files for C, which assert that a monitor still fits the room that they give it."""
    for_c = "".join(
        f'#include "{ROOT}/tests/release/v1.1/generated/{name}.cpp"\n' for name in ["bus", "loop"]
    )
    (folder / "again.cpp").write_text("#include <timon/timon.hpp>\n" + for_c)
    sources = [ROOT / "tests/release/v1/interface.cpp", folder / "again.cpp"]
    run(
        [
            *compiler,
            *WARNINGS,
            "-fno-exceptions",
            "-fno-rtti",
            f"-I{ROOT}/include",
            *sources,
            "-o",
            folder / "program",
        ]
    )
    run([*emulator, folder / "program", ROOT / "tests/release/v1"])


def optional_headers(folder: Path) -> None:
    everything = "".join(
        f"#include <timon/{name}.hpp>\n"
        for name in ["timon", "io/uppaal", "io/jsonl", "io/pattern"]
    )
    (folder / "a.cpp").write_text(everything + "int main() {}\n")
    (folder / "b.cpp").write_text(everything)
    flags = [*WARNINGS, "-fno-exceptions", "-fno-rtti", f"-I{ROOT}/include"]
    run(["g++", *flags, "a.cpp", "b.cpp", "-lpugixml", "-lsimdjson", "-lre2"], folder)


def mingw(folder: Path) -> None:
    """Compiles, but does not run, a program that includes every header after windows.h."""
    source = '#include <windows.h>\n#include <timon/timon.hpp>\nint main() { return timon::Checker{"a.spec"}.holds(); }\n'
    run(
        [
            "x86_64-w64-mingw32-g++-posix",
            *WARNINGS,
            f"-I{ROOT}/include",
            "-fsyntax-only",
            "-x",
            "c++",
            "-",
        ],
        folder,
        source,
    )


def in_new_folder(check: Callable[[Path], None]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        check(Path(folder))


def main(build: Path) -> int:
    checks: dict[str, Callable[[Path], None]] = {
        # Not every 64-bit kernel runs 32-bit programs.
        "GCC, 32 bits": partial(release_program, compiler=["g++", "-m32"], emulator=["qemu-i386"]),
        "Clang with libc++": partial(
            release_program, compiler=["clang++-19", "-stdlib=libc++", CLANG_CONSTEXPR]
        ),
        "MinGW-w64": mingw,
        "optional headers": optional_headers,
        "-I include": include_alone,
        "find_package": partial(find_package, build=build),
        "FetchContent": fetch_content,
        "pkg-config": partial(pkg_config, build=build),
        ".deb": partial(package, build=build, generator="DEB"),
        ".tar.gz": partial(package, build=build, generator="TGZ"),
    }
    return run_all({name: partial(in_new_folder, check) for name, check in checks.items()})


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
