"""Building effcat and its peers under target/, and naming their versions."""

import json
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

from .measure import progress

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "benches" / "peers"
BUILT = ROOT / "target" / "peers"

EFFEKT_VERSION = "0.76.0"
LLVM_VERSION = "19"


class Unavailable(Exception):
    """A tool is missing or does not build. The message says what to do."""


def call(*command: str | Path, cwd: Path = ROOT) -> str:
    """The output of a command that must succeed."""
    try:
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    except OSError as error:
        raise Unavailable(f"cannot run `{command[0]}`: {error.strerror}") from error
    if done.returncode != 0:
        raise Unavailable(f"`{Path(command[0]).name}` failed: {(done.stdout + done.stderr).strip()[-600:]}")
    return done.stdout


def require(program: str, package: str) -> str:
    path = shutil.which(program)
    if path is None:
        raise Unavailable(f"`{program}` is missing; install {package}")
    return path


def require_output(command: list[str], package: str) -> str:
    """The output of a command that succeeds just if `package` is installed."""
    try:
        return call(*command)
    except Unavailable as error:
        raise Unavailable(f"install {package}") from error


def stale(product: Path, *sources: Path) -> bool:
    return not product.exists() or any(source.stat().st_mtime > product.stat().st_mtime for source in sources)


def cargo(*arguments: str, name: str) -> Path:
    """Runs cargo, and gives the executable called `name` that it built."""
    progress(f"building {name}")
    lines = call(require("cargo", "Rust"), *arguments, "--message-format=json-render-diagnostics").splitlines()
    messages = map(json.loads, lines)
    return next(Path(m["executable"]) for m in messages if m.get("executable") and m["target"]["name"] == name)


def effekt(backend: str, tasks: list[str]) -> dict[str, Path]:
    """An executable for each task, from Effekt's `js` or `llvm` back end."""
    home = BUILT / f"effekt-{EFFEKT_VERSION}"
    compiler = home / "node_modules" / ".bin" / "effekt"
    folder = SOURCES / "effekt"
    if backend == "js":
        require("node", "Node.js (Debian: nodejs)")
    programs = {task: home / backend / task for task in tasks}
    old = [task for task in tasks if stale(programs[task], folder / f"{task}.effekt", folder / "input.effekt")]
    if not old:
        return programs
    require("java", "Java (Debian: default-jre-headless)")
    flags = ["--build", "--backend", backend, "--out", str(home / backend)]
    if backend == "llvm":
        require(f"clang-{LLVM_VERSION}", f"clang-{LLVM_VERSION} and libuv1-dev")
        require_output([f"clang-{LLVM_VERSION}", "-fsyntax-only", "-include", "uv.h", "-xc", os.devnull], "libuv1-dev")
        flags += ["--llvm-version", LLVM_VERSION]
    if not compiler.exists():
        progress(f"installing Effekt {EFFEKT_VERSION}")
        npm = require("npm", "npm")
        package = f"@effekt-lang/effekt@{EFFEKT_VERSION}"
        call(npm, "install", "--prefix", home, "--no-package-lock", "--no-audit", "--no-fund", package)
    progress(f"building for Effekt {backend}: {', '.join(old)}")
    call(compiler, *flags, *(f"{task}.effekt" for task in old), cwd=folder)
    return programs


def haskell(module: str, library: str) -> Path:
    """An executable from a Haskell module that needs `library`."""
    source = SOURCES / "haskell" / f"{module}.hs"
    folder = BUILT / "haskell" / module
    program = folder / "main"
    if stale(program, source):
        ghc = require("ghc", f"ghc and libghc-{library}-dev")
        require_output(["ghc-pkg", "latest", library], f"libghc-{library}-dev")
        progress(f"building {source.name}")
        folder.mkdir(parents=True, exist_ok=True)
        call(ghc, "-O2", "-Wall", "-fforce-recomp", "-outputdir", folder, "-o", program, source)
    return program


def version(*command: str | Path) -> str:
    try:
        found = re.search(r"\d+(\.\d+)+", call(*command))
    except Unavailable:
        return "missing"
    return found[0] if found else "unknown"


def environment(effcat: Path) -> list[list[str]]:
    """The hardware and the tools' versions, as rows of a table."""
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    libraries = ["free", "QuickCheck", "quickcheck-classes-base"]
    return [
        ["Hardware", f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB"],
        ["System", f"{platform.system()} {platform.machine()}"],
        ["effcat", f"{version(effcat, '--version')}, rustc {version('rustc', '--version')}"],
        ["Effekt JS", f"{EFFEKT_VERSION}, Node.js {version('node', '--version')}"],
        ["Effekt LLVM", f"{EFFEKT_VERSION}, clang {version(f'clang-{LLVM_VERSION}', '--version')}"],
        ["GHC", f"{version('ghc', '--numeric-version')}, with `-O2`"],
        ["Haskell libraries", ", ".join(f"{name} {version('ghc-pkg', 'latest', name)}" for name in libraries)],
    ]
