"""The `.leff` programs that are measured, each with the output that it must give."""

import re
from dataclasses import dataclass
from pathlib import Path

from .tools import ROOT

CONFORMANCE = ROOT / "tests" / "conformance"
GENERATED = ROOT / "target" / "bench-programs"


@dataclass(frozen=True)
class Program:
    """`main` in `file`, applied to `argument`, gives `expected`."""

    file: Path
    argument: int
    expected: str


def task(name: str, small: bool) -> Program:
    """A benchmark of the conformance suite, at the input of its `//> run` or `//> large` line."""
    file = CONFORMANCE / "benchmarks" / f"{name}.leff"
    line = re.search(rf"^//> {'run' if small else 'large'} (\d+) => (.+)$", file.read_text(), re.MULTILINE)
    if line is None:
        raise ValueError(f"{file} states no input")
    return Program(file, int(line[1]), line[2])


def countdown(n: int) -> Program:
    return Program(CONFORMANCE / "benchmarks" / "countdown.leff", n, "0")


def left_nested_binds(n: int) -> Program:
    return Program(CONFORMANCE / "programs" / "left_nested_binds.leff", n, str(n))


def write(name: str, *lines: str) -> Path:
    GENERATED.mkdir(parents=True, exist_ok=True)
    file = GENERATED / f"{name}.leff"
    file.write_text("\n".join(lines) + "\n")
    return file


def lets(n: int) -> Program:
    """n `let`s. Each mentions the previous variable, the first variable and a top-level definition."""
    file = write(
        f"lets_{n}",
        "def add(a : int, b : int) : int = a + b",
        "def main(x0 : int) : int =",
        *(f"  let x{i + 1} = add(x{i}, x0) in" for i in range(n)),
        f"  x{n}",
    )
    return Program(file, 3, str(3 * (n + 1)))


def recursion(n: int) -> Program:
    """n calls, none of them a tail call."""
    file = write(
        "recursion",
        "def rec sum(n : int) : int = if n == 0 then 0 else n + sum(n - 1)",
        "def main(n : int) : int = sum(n)",
    )
    return Program(file, n, str(n * (n + 1) // 2))


def long_list(n: int) -> Program:
    """A list of n items, built by a loop and then printed."""
    file = write(
        "long_list",
        "data list = Nil | Cons(int, list)",
        "def rec upto(n : int, rest : list) : list = if n == 0 then rest else upto(n - 1, Cons(n, rest))",
        "def main(n : int) : list = upto(n, Nil)",
    )
    return Program(file, n, "".join(f"Cons({i + 1}, " for i in range(n)) + "Nil" + ")" * n)
