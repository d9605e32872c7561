"""Times `effcat equiv` in two binaries, on each conformance equation that the first one decides.

    against_release.py OLD NEW [TEXT]

With TEXT, only the files whose paths contain it are read.
"""

import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

CONFORMANCE: Path = Path(__file__).resolve().parent.parent / "tests" / "conformance"
RUNS: int = 3
# The exit statuses of `equal` and `distinct`.
DECIDED: tuple[int, int] = (0, 1)


def timed(binary: str, file: Path, name: str) -> tuple[float, int]:
    start = time.perf_counter()
    done = subprocess.run([binary, "equiv", file, name], capture_output=True)
    return time.perf_counter() - start, done.returncode


def main(old: str, new: str, wanted: str = "") -> None:
    rows: list[tuple[float, float, str]] = []
    for file in sorted(path for path in CONFORMANCE.glob("*/*.leff") if wanted in str(path)):
        for name in re.findall(r"^equation (\w+)", file.read_text(), re.MULTILINE):
            if timed(old, file, name)[1] in DECIDED:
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
