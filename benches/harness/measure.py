"""Running whole processes side by side, and checking what they print."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

Key = TypeVar("Key")


@dataclass(frozen=True)
class Job:
    """A command, and the text or pattern that its whole output must match."""

    command: list[str]
    expected: str | re.Pattern[str]

    def accepts(self, output: str) -> bool:
        if isinstance(self.expected, str):
            return output == self.expected
        return self.expected.fullmatch(output) is not None


@dataclass(frozen=True)
class Sample:
    """One correct run. `mebibytes` is its peak resident memory, if that was asked for."""

    seconds: float
    mebibytes: float | None
    output: str


class Failure(Exception):
    """A run that crashed, took too long or printed the wrong thing."""


def progress(line: str) -> None:
    """Says what is going on, apart from the report."""
    print(line, file=sys.stderr, flush=True)


def kill(process: subprocess.Popen[bytes]) -> None:
    if process.returncode is None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def run(job: Job, timeout: float, gnu_time: str | None) -> Sample:
    """Runs `job` once, under GNU time if its memory is wanted.

    A child's ru_maxrss starts at its parent's, so Python cannot take that figure itself.
    """
    with tempfile.TemporaryDirectory() as folder:
        out, err, peak = (Path(folder, name) for name in ("out", "err", "peak"))
        prefix = [gnu_time, "-f", "%M", "-o", str(peak)] if gnu_time else []
        with out.open("wb") as stdout, err.open("wb") as stderr:
            start = time.perf_counter()
            process = subprocess.Popen(
                prefix + job.command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, start_new_session=True
            )
            # `wait(timeout)` polls, which would blur short times.
            timer = threading.Timer(timeout, kill, [process])
            timer.start()
            try:
                status = process.wait()
                seconds = time.perf_counter() - start
            finally:
                timer.cancel()
                kill(process)
        if seconds >= timeout:
            raise Failure(f"stopped after {timeout:g} s")
        if status != 0:
            raise Failure(f"exit status {status}: {' '.join(err.read_text(errors='replace').split())[:200]}")
        output = out.read_text(errors="replace").strip()
        if not job.accepts(output):
            raise Failure(f"printed {output[:60]!r}, expected {str(job.expected)[:60]!r}")
        return Sample(seconds, int(peak.read_text()) / 1024 if gnu_time else None, output[:200])


@dataclass
class Runner:
    """Measures jobs, and remembers which failed. A job is not run again once it has used `budget` seconds."""

    runs: int
    budget: float
    timeout: float
    failures: list[str] = field(default_factory=list)

    def best(self, jobs: Mapping[Key, Job], gnu_time: str | None = None) -> dict[Key, Sample]:
        """The fastest run of each job that never failed. Jobs take turns, so that noise falls on all alike."""
        samples: dict[Key, list[Sample]] = {key: [] for key in jobs}
        for _ in range(self.runs):
            for key, earlier in list(samples.items()):
                if sum(sample.seconds for sample in earlier) >= self.budget:
                    continue
                try:
                    earlier.append(run(jobs[key], self.timeout, gnu_time))
                except (Failure, OSError) as failure:
                    self.failures.append(f"{key}: {failure}")
                    progress(f"failed: {self.failures[-1]}")
                    del samples[key]
        return {key: min(found, key=lambda sample: sample.seconds) for key, found in samples.items()}
