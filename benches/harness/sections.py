"""The sections of the report. Each measures its jobs side by side and prints its tables."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import geometric_mean
from typing import TypeVar

from . import programs, tools
from .markdown import number, paragraph, seconds, table, verdict
from .measure import Job, Runner, Sample
from .programs import Program

TASKS = ["countdown", "fibonacci", "iterator", "nqueens", "product_early", "resume_nontail", "triples"]
RATE = re.compile(r"(\d+) cases, (\d+) a second")

Tool = TypeVar("Tool")


@dataclass(frozen=True)
class Bench:
    """What the sections share. `models` are the models of `effcat` that run programs."""

    effcat: Path
    models: list[str]
    monad: Path | None
    small: bool
    runner: Runner

    def job(self, model: str, program: Program) -> Job:
        command = [str(self.effcat), "run", "--model", model, str(program.file), str(program.argument)]
        return Job(command, program.expected)

    def among(self, *wanted: str) -> list[str]:
        """Those of the wanted models that this effcat has."""
        for model in wanted:
            if model not in self.models:
                paragraph(f"Skipped `{model}`: this effcat has no such model.")
        return [model for model in wanted if model in self.models]

    def verdict(self, target: str, value: float | None, low: float = 0, high: float = math.inf) -> None:
        """Says whether a target is met, unless the inputs are too small to tell."""
        if not self.small:
            verdict(target, value, low=low, high=high)

    def size(self, n: int) -> int:
        return n // 100 if self.small else n


def optional(name: str, build: Callable[[], Tool]) -> Tool | None:
    try:
        return build()
    except tools.Unavailable as error:
        paragraph(f"Skipped {name}: {error}.")
        return None


def peer(executable: Path, program: Program) -> Job:
    return Job([str(executable), str(program.argument)], program.expected)


def ratio(a: Sample | None, b: Sample | None) -> float | None:
    return a.seconds / b.seconds if a and b else None


def summary(combine: Callable[[list[float]], float], values: list[float | None]) -> float | None:
    """Combines the values only if all were measured, since leaving one out would flatter."""
    known = [value for value in values if value is not None]
    return combine(known) if known and len(known) == len(values) else None


def machine(bench: Bench) -> None:
    paragraph("## `machine` against Effekt")
    models = bench.among("machine")
    peers = {
        "JS": optional("Effekt JS", lambda: tools.effekt("js", TASKS)),
        "LLVM": optional("Effekt LLVM", lambda: tools.effekt("llvm", TASKS)),
    }
    tasks = {name: programs.task(name, bench.small) for name in TASKS}
    jobs: dict[tuple[str, str], Job] = {}
    for name, task in tasks.items():
        jobs |= {(name, model): bench.job(model, task) for model in models}
        jobs |= {(name, backend): peer(built[name], task) for backend, built in peers.items() if built}
    best = bench.runner.best(jobs)
    ratios = {b: {name: ratio(best.get((name, "machine")), best.get((name, b))) for name in tasks} for b in peers}
    means = {backend: summary(geometric_mean, list(ratios[backend].values())) for backend in peers}
    rows = [
        [name, f"{task.argument:,}"]
        + [seconds(best.get((name, who))) for who in ["machine", *peers]]
        + [number(ratios[backend][name]) for backend in peers]
        for name, task in tasks.items()
    ]
    rows.append(["Geometric mean", "", "", "", "", *map(number, means.values())])
    table(["Task", "Input", "`machine` (s)", "Effekt JS (s)", "Effekt LLVM (s)", "Over JS", "Over LLVM"], rows)
    bench.verdict("a geometric mean of at most 2 over JS", means["JS"], high=2)


def free(bench: Bench) -> None:
    paragraph("## `free` against Haskell's `Free`")
    task = programs.task("countdown", bench.small)
    jobs = {"free": bench.job("free", task)}
    if haskell := optional("Haskell", lambda: tools.haskell("Countdown", "free")):
        jobs["Haskell"] = peer(haskell, task)
    best = bench.runner.best(jobs)
    ours, theirs = best.get("free"), best.get("Haskell")
    row = ["countdown", f"{task.argument:,}", seconds(ours), seconds(theirs), number(ratio(ours, theirs))]
    table(["Task", "Input", "`free` (s)", "Haskell (s)", "Ratio"], [row])
    bench.verdict("at most 10 times Haskell's time", ratio(ours, theirs), high=10)


def monad(bench: Bench) -> None:
    paragraph("## The monad checker against quickcheck-classes")
    build = ["bench", "--no-run", "--package", "effcat", "--bench", "monad"]
    checkers = {
        "effcat": bench.monad or optional("effcat", lambda: tools.cargo(*build, name="monad")),
        "quickcheck-classes": optional("Haskell", lambda: tools.haskell("WriterLaws", "quickcheck-classes-base")),
    }
    cases = str(bench.size(200_000))
    jobs = {name: Job([str(path), cases], RATE) for name, path in checkers.items() if path}
    if checkers["effcat"]:
        jobs["effcat, 2 threads"] = Job([str(checkers["effcat"]), cases, "2"], RATE)
    best = bench.runner.best(jobs)
    found = {name: match for name, sample in best.items() if (match := RATE.fullmatch(sample.output))}
    paragraph("The unit laws and associativity, on a Writer of bytes whose logs have 1.5 items on average.")
    rows = [[name, number(int(match[1])), number(int(match[2]))] for name, match in found.items()]
    table(["Checker", "Cases", "Cases a second"], rows)
    times = int(found["effcat, 2 threads"][2]) / int(found["quickcheck-classes"][2]) if len(found) == 3 else None
    bench.verdict("with two threads, at least 10 times the rate of quickcheck-classes", times, low=10)


def ladder(bench: Bench, what: str, sizes: list[int], jobs: dict[str, list[Job]]) -> list[float | None]:
    """Prints each model's time at each size, and gives the ratios between neighbouring sizes."""
    best = bench.runner.best({(what, model, n): job for model in jobs for n, job in zip(sizes, jobs[model])})
    rows: list[list[str]] = []
    ratios: list[float | None] = []
    for model in jobs:
        samples = [best.get((what, model, n)) for n in sizes]
        steps = [ratio(larger, smaller) for smaller, larger in pairwise(samples)]
        rows.append([f"`{model}`", *map(seconds, samples), *map(number, steps)])
        ratios += steps
    table([what, *(f"{n:,} (s)" for n in sizes), *(f"{b:,} over {a:,}" for a, b in pairwise(sizes))], rows)
    return ratios


def growth(bench: Bench) -> None:
    paragraph("## Growth")
    sizes = [bench.size(n) for n in (1_000, 10_000)]
    chains = [programs.lets(n) for n in sizes]
    jobs = {model: [bench.job(model, chain) for chain in chains] for model in bench.models}
    # A denotation has no known text to compare with, so it need only be printed.
    denote = [str(bench.effcat), "denote", "--model", "combinators"]
    jobs["combinators"] = [Job([*denote, str(chain.file), "main"], re.compile(r"(?s).+")) for chain in chains]
    ratios = ladder(bench, "`let`s", sizes, jobs)

    sizes = [bench.size(n) for n in (10_000, 100_000, 1_000_000)]
    models = bench.among("free", "machine")
    jobs = {model: [bench.job(model, programs.left_nested_binds(n)) for n in sizes] for model in models}
    ratios += ladder(bench, "Left-nested binds", sizes, jobs)
    bench.verdict("the worst tenfold step takes at most 15 times as long", summary(max, ratios), high=15)


def memory(bench: Bench) -> None:
    paragraph("## Memory and depth")
    gnu_time = optional("peak memory", lambda: tools.require("time", "GNU time (Debian: time)"))
    models = bench.among("free", "machine")
    cases = [
        ("countdown", programs.countdown(bench.size(200_000))),
        ("countdown", programs.countdown(bench.size(20_000_000))),
        ("deep recursion", programs.recursion(bench.size(1_000_000))),
        ("printing a list", programs.long_list(bench.size(1_000_000))),
    ]
    jobs = {(name, case.argument, model): bench.job(model, case) for name, case in cases for model in models}
    best = bench.runner.best(jobs, gnu_time)
    rows = []
    for name, case in cases:
        row = [name, f"{case.argument:,}"]
        for model in models:
            sample = best.get((name, case.argument, model))
            row += [seconds(sample), number(sample.mebibytes if sample else None)]
        rows.append(row)
    table(["Program", "Size", *(f"`{model}` ({unit})" for model in models for unit in ("s", "peak MiB"))], rows)


SECTIONS = {section.__name__: section for section in (machine, free, monad, growth, memory)}
