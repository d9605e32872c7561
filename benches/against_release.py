"""Times `effcat equiv` in two binaries, on each conformance equation that the first one decides.

    against_release.py OLD NEW [TEXT]

With TEXT, only the files whose paths contain it are read.
"""

import re
import resource
import statistics
import subprocess
import sys
from pathlib import Path

CONFORMANCE: Path = Path(__file__).resolve().parent.parent / "tests" / "conformance"
RUNS: int = 3
# The exit statuses of `equal` and `distinct`.
DECIDED: tuple[int, int] = (0, 1)


def spent() -> float:
    """The CPU time of the child processes so far, which other work on the machine hardly changes."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(binary: str, file: Path, name: str) -> tuple[float, int]:
    start = spent()
    done = subprocess.run([binary, "equiv", file, name], capture_output=True)
    return spent() - start, done.returncode


def main(old: str, new: str, wanted: str = "") -> None:
    rows: list[tuple[float, float, str]] = []
    for file in sorted(path for path in CONFORMANCE.glob("*/*.leff") if wanted in str(path)):
        for name in re.findall(r"^equation (\w+)", file.read_text(), re.MULTILINE):
            status = timed(old, file, name)[1]
            if status in DECIDED and status != timed(new, file, name)[1]:
                print(f"The verdict has changed: {file.relative_to(CONFORMANCE)} {name}")
            elif status in DECIDED:
                runs = [[timed(binary, file, name)[0] for binary in (old, new)] for _ in range(RUNS)]
                before, after = map(min, zip(*runs))
                rows.append((before, after, f"{file.relative_to(CONFORMANCE)} {name}"))
    if not rows:
        raise SystemExit("the first binary decides no equation")
    rows.sort(key=lambda row: row[1] / row[0])
    ratios = [after / before for before, after, _ in rows]
    total = sum(row[1] for row in rows) / sum(row[0] for row in rows)
    print(f"{len(rows)} equations: median ratio {statistics.median(ratios):.2f}, ratio of totals {total:.2f}")
    print(f"{sum(ratio > 1.5 for ratio in ratios)} are over 1.5. The worst:")
    for before, after, label in reversed(rows[-5:]):
        print(f"  {after / before:6.2f}  {before * 1000:8.1f} ms to {after * 1000:8.1f} ms  {label}")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
