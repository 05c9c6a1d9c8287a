"""Runs clang-tidy on every translation unit of a build, and on the sources that it does
not compile. Usage: tidy.py BUILD_DIR CLANG_TIDY"""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from jobs import CLANG_CONSTEXPR, ROOT, SYSTEMC, WARNINGS, run, run_all


def firmware_flags(build: Path, folder: Path) -> list[str]:
    """Writes the generated headers to `folder`, and borrows the cross compiler's library."""
    specs = ROOT / "examples/firmware"
    letters = "request,clutch_open,engaged"
    monitors: dict[str, list[str | Path]] = {
        "gear": ["--spec", specs / "gear.spec", "--events", letters, "--resolution", "1ms"],
        "motor": ["--spec", specs / "motor.spec", "--period", "1ms", "--c"],
        "watched": ["--formula", "G (a -> F[0,30] b)"],
    }
    for name, options in monitors.items():
        run([build / "timon", "gen", *options, "--name", name, "--output", folder / f"{name}.hpp"])
    target = ["-mcpu=cortex-m3", "-mthumb", "-fno-exceptions"]
    search = subprocess.run(
        ["arm-none-eabi-g++", *target, "-E", "-Wp,-v", "-xc++", "/dev/null"],
        capture_output=True,
        text=True,
        check=True,
    )
    system = [
        f"-isystem{line.strip()}" for line in search.stderr.splitlines() if line.startswith(" /")
    ]
    gcc_only = ["-Wno-unknown-attributes", "-Wno-return-type-c-linkage"]
    return [
        "--target=arm-none-eabi",
        *target,
        *gcc_only,
        *system,
        f"-isystem{folder}",
        f"-I{ROOT}/examples/firmware",
        "-DMIN_GAP=1",
        "-DIS_PERIODIC=false",
        "-DLARGEST_BOUND=30",
    ]


def simulation_flags(folder: Path) -> list[str]:
    """Writes Verilator's model to `folder`."""
    run(["verilator", "--cc", "--trace", "--Mdir", folder, ROOT / "examples/simulation/arbiter.v"])
    include = Path(run(["verilator", "--getenv", "VERILATOR_ROOT"]).strip(), "include")
    return [
        "-DTIMON_COMPILED",
        SYSTEMC,
        f"-isystem{folder}",
        f"-isystem{include}",
        f"-isystem{include}/vltstd",
    ]


def main(build: Path, tidy: str) -> int:
    units = {entry["file"] for entry in json.loads((build / "compile_commands.json").read_text())}
    # Tests are the largest units. They go first, so that no core is left waiting at the end.
    commands = {
        unit: ["-p", str(build)]
        for unit in sorted(units, key=lambda unit: ("_tests" not in unit, unit))
    }
    common = ["--", *WARNINGS, f"-I{ROOT}/include"]
    commands[f"{ROOT}/tests/static/in_the_compiler.cpp"] = [
        *common,
        f"-I{ROOT}/tests",
        CLANG_CONSTEXPR,
    ]
    with tempfile.TemporaryDirectory() as folder:
        for flags in commands.values():
            if flags[0] == "-p":
                flags.append(
                    f"--extra-arg=-idirafter{folder}"
                )  # For a generated header that is not built yet.
        firmware = [*common, *firmware_flags(build, Path(folder))]
        commands |= {str(source): firmware for source in sorted(ROOT.glob("*/firmware/*.cpp"))}
        in_c = [flag.replace("-std=c++20", "-std=c99") for flag in firmware if "/c++/" not in flag]
        commands |= {str(source): in_c for source in sorted(ROOT.glob("*/firmware/*.c"))}
        simulation = [*common, *simulation_flags(Path(folder))]
        commands |= {str(source): simulation for source in sorted(ROOT.glob("*/simulation/*.cpp"))}
        return run_all(
            {
                unit: partial(run, [tidy, "--quiet", unit, *flags])
                for unit, flags in commands.items()
            }
        )


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2]))
