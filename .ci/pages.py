"""Checks effcat's pages in a real browser, and compiles their LaTeX.

    pages.py BINARY [FOLDER]

With FOLDER, the pages, their screenshots and the PDFs are kept there.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

PAGES: dict[str, list[str]] = {
    "choice": ["explain", "examples/choice.leff", "main"],
    "state": ["explain", "examples/state.leff", "main"],
    "queens": ["explain", "tests/conformance/benchmarks/nqueens.leff", "place", "2", "1"],
    "handler": ["explain", "examples/cell.leff", "threaded"],
    "equation": ["explain", "examples/equations.leff", "identity_handler"],
    "proof": ["explain", "examples/proofs.leff", "accumulate"],
    "hostile": ["explain", "tests/pages/hostile.leff", "main_1"],
    "endless": ["explain", "tests/pages/endless.leff", "main"],
    "laws": ["laws", "--model", "free", "--cases", "20"],
}

# Whatever sticks out of its panel, except inside a figure, which scrolls.
OVERFLOWING: str = """
const limit = (element) => (element.parentElement.closest(".panel") ?? document.body).getBoundingClientRect();
return [...document.querySelectorAll("main math, main code, main .line, main .badge, main button")]
  .filter((element) => {
    const box = element.getBoundingClientRect();
    return box.width && !element.closest(".figure") && (box.right > limit(element).right + 1 || box.left < limit(element).left - 1);
  })
  .map((element) => element.textContent);
"""


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"failed: {what}")


def browser() -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or "chromium"
    quiet = ["background-networking", "component-update", "sync", "gpu", "quic"]
    for flag in ["--headless", "--no-first-run", *(f"--disable-{feature}" for feature in quiet)]:
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)


def show(driver: webdriver.Chrome, width: int, height: int, scheme: str) -> None:
    metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]})


def check_steps(driver: webdriver.Chrome, name: str) -> None:
    def visible() -> list[int]:
        script = 'return [...document.querySelectorAll(".step")].flatMap((step, n) => step.offsetParent ? [n] : [])'
        return list(driver.execute_script(script))

    def press(move: str) -> None:
        driver.find_element(By.CSS_SELECTOR, f'[data-move="{move}"]').click()

    steps = driver.find_elements(By.CSS_SELECTOR, ".step")
    require(visible() == [0], f"{name} starts at its first step")
    for number in range(min(len(steps) - 1, 12)):
        require(steps[number].find_element(By.TAG_NAME, "mark").is_displayed(), f"{name} marks redex {number}")
        press("next")
        require(visible() == [number + 1], f"{name} steps forward from {number}")
    press("last")
    press("next")
    require(visible() == [len(steps) - 1], f"{name} stops at its last step")
    press("first")
    driver.find_element(By.TAG_NAME, "body").send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ARROW_LEFT)
    require(visible() == [1], f"{name} follows the arrow keys")


def check_folding(driver: webdriver.Chrome, name: str) -> None:
    premise = driver.find_element(By.CSS_SELECTOR, ".premises > .inference")
    rule = driver.find_element(By.CSS_SELECTOR, ".panel > .inference > .bar > button")
    for shown in [False, True]:
        rule.click()
        require(premise.is_displayed() == shown, f"{name} folds and unfolds its derivation")


def check_html(driver: webdriver.Chrome, page: Path, keep: bool) -> None:
    name = page.stem
    show(driver, 1280, 900, "light")
    driver.get(page.as_uri())
    require(not driver.execute_script("return window.hacked || document.scripts.length != 1"), f"{name} runs no text")
    require(not driver.execute_script("return performance.getEntriesByType('resource').length"), f"{name} loads nothing")
    if driver.find_elements(By.CSS_SELECTOR, ".stepper"):
        check_steps(driver, name)
    if driver.find_elements(By.CSS_SELECTOR, ".derivation"):
        check_folding(driver, name)
    backgrounds: set[str] = set()
    for unfolded in [False, True]:
        for width, scheme in [(1280, "light"), (375, "dark")]:
            show(driver, width, 900, scheme)
            backgrounds.add(driver.find_element(By.TAG_NAME, "body").value_of_css_property("background-color"))
            require(driver.execute_script("return document.documentElement.scrollWidth") <= width, f"{name} fits {width}px")
            outside = driver.execute_script(OVERFLOWING)
            require(not outside, f"at {width}px, {name} keeps these inside their panels: {outside}")
            if keep and not unfolded:
                show(driver, width, min(driver.execute_script("return document.body.scrollHeight"), 6000), scheme)
                driver.execute_script("scrollTo(0, 0)")
                driver.save_screenshot(str(page.with_name(f"{name}-{width}.png")))
        driver.execute_script("""document.querySelector('[data-fold="false"]')?.click()""")
    require(len(backgrounds) == 2, f"{name} has a dark scheme")
    require(not driver.get_log("browser"), f"{name} logs no error")


def check_latex(source: Path) -> None:
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
    done = subprocess.run(command, cwd=source.parent, capture_output=True, text=True, errors="replace")
    require(done.returncode == 0, f"{source.name} compiles:\n{done.stdout[-1500:]}")
    wide = [points for points in re.findall(r"Overfull \\hbox \(([\d.]+)pt", done.stdout) if float(points) > 2]
    require(not wide, f"{source.name} keeps within its margins, but is over by {wide} points")


def main(binary: str, folder: Path, keep: bool) -> None:
    folder.mkdir(exist_ok=True)
    with browser() as driver:
        for name, arguments in PAGES.items():
            for extension in ["html", "tex"]:
                subprocess.run([binary, *arguments, "-o", folder / f"{name}.{extension}"], check=True, stdout=subprocess.DEVNULL)
            check_html(driver, folder / f"{name}.html", keep)
            check_latex(folder / f"{name}.tex")
    print(f"pages: {len(PAGES)} passed, 0 failed")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(sys.argv[2] if sys.argv[2:] else scratch).resolve(), keep=bool(sys.argv[2:]))
