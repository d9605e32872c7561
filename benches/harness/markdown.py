"""Printing figures as Markdown. A figure that could not be measured is `None`, and prints as a dash."""

from .measure import Sample

ABSENT = "–"


def paragraph(text: str) -> None:
    print(text, end="\n\n", flush=True)


def table(header: list[str], rows: list[list[str]]) -> None:
    paragraph("\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]))


def number(value: float | None) -> str:
    """Three significant digits, or the whole part if that is longer."""
    if value is None:
        return ABSENT
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def seconds(sample: Sample | None) -> str:
    return number(sample.seconds) if sample else ABSENT


def verdict(claim: str, value: float | None, low: float = 0, high: float = float("inf")) -> None:
    """Says whether a target holds."""
    outcome = "Not measured" if value is None else f"{'Met' if low <= value <= high else 'Missed'}: {number(value)}"
    paragraph(f"Target: {claim}. {outcome}.")
