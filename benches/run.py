#!/usr/bin/env python3
"""Measures effcat beside its peers, and prints the figures as Markdown.

Peers are built once, under target/peers, and one that is missing is skipped. The exit status is 1 if a run
crashed, took too long or printed the wrong thing. A missed target is reported, and is not a failure.
"""

import argparse
import json
import math
import sys
from pathlib import Path

sys.dont_write_bytecode = True  # Keeps __pycache__ out of the checkout.

from harness import tools
from harness.markdown import paragraph, table
from harness.measure import Runner
from harness.sections import SECTIONS, Bench

RUNS = 3
# Seconds after which a command is not repeated, unless `--runs` is given.
BUDGET = 5


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def absolute(text: str) -> Path:
    return Path(text).resolve()


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--effcat", type=absolute, metavar="PATH", help="measure this effcat, and do not build one")
    add("--monad", type=absolute, metavar="PATH", help="measure this build of benches/monad.rs, and do not build one")
    add("--runs", type=positive, metavar="N", help=f"runs of each command (default: {RUNS}, fewer for slow ones)")
    add("--timeout", type=positive, default=30, metavar="SECONDS", help="limit for one run (default: 30)")
    add("--small", action="store_true", help="use small inputs, for a quick trial")
    add("--only", action="append", choices=SECTIONS, help="measure this section alone; may be repeated")
    return parser.parse_args()


def main() -> int:
    options = arguments()
    try:
        effcat = options.effcat or tools.cargo("build", "--release", "--bin", "effcat", name="effcat")
        models = json.loads(tools.call(effcat, "models", "--format", "json"))["models"]
    except tools.Unavailable as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    runner = Runner(options.runs or RUNS, math.inf if options.runs else BUDGET, options.timeout)
    bench = Bench(effcat, [model["name"] for model in models if model["runs"]], options.monad, options.small, runner)

    paragraph("# Benchmarks")
    table(["Measured with", ""], tools.environment(effcat))
    fewer = "" if options.runs else f" A command is not repeated once it has used {BUDGET} s."
    paragraph(f"Times are wall times of whole processes, the best of {runner.runs} interleaved runs.{fewer}")
    if options.small:
        paragraph("The inputs are small, so these figures say nothing about the targets.")
    for name in options.only or SECTIONS:
        SECTIONS[name](bench)
    if runner.failures:
        paragraph("## Failures")
        paragraph("\n".join(f"- {failure}" for failure in runner.failures))
    return 1 if runner.failures else 0


if __name__ == "__main__":
    sys.exit(main())
