"""Runs clang-tidy on every source file of a build: scripts/tidy.py BUILD_FOLDER.

Nearly all of clang-tidy's time goes into the library headers, once for each file. So the files of one folder
are checked together as one translation unit, which is several times faster; this needs their internal names
to be distinct.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def compiler_flags(command: str) -> list[str]:
    """The flags of a compile command that decide how the source is read."""
    words = shlex.split(command)
    return [word for before, word in zip([""] + words, words)
            if word.startswith(("-I", "-D", "-std", "-isystem", "-fopenmp")) or before == "-isystem"]


def group_sources(build: Path) -> dict[str, tuple[list[Path], list[str]]]:
    """The sources and flags of each group. A file with a main(), or that needs MPI, stands alone."""
    groups: dict[str, tuple[list[Path], list[str]]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        parts = source.relative_to(ROOT).parts
        name = "-".join(parts) if source.name == "main.cpp" or "mpi" in parts else parts[0]
        sources = groups.setdefault(name, ([], compiler_flags(entry["command"])))[0]
        if source not in sources:
            sources.append(source)
    return groups


def check(unit: Path, sources: list[Path], flags: list[str]) -> bool:
    unit.write_text("".join(f'#include "{source}"  // NOLINT\n' for source in sources))
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit), "--", *flags]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    print(f"clang-tidy {unit.stem}: {len(sources)} files\n{run.stdout}", end="", flush=True)
    if run.returncode != 0:
        print(run.stderr, file=sys.stderr)
    return run.returncode == 0


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    (build / "tidy").mkdir(exist_ok=True)
    groups = sorted(group_sources(build).items(), key=lambda group: -len(group[1][0]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = [pool.submit(check, build / "tidy" / f"{name}.cpp", *group) for name, group in groups]
    return 0 if all(result.result() for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())
