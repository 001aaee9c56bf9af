"""The figures, as a Markdown table and as a plot."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    subject: str
    measure: str
    unit: str
    value: float
    # luau-lsp's figure, or for a test of scale, ours at the smaller size.
    base: float
    # The ratio that we aim to stay under, if there is one.
    goal: float | None = None

    @property
    def ratio(self) -> float:
        return self.value / self.base

    @property
    def is_missed(self) -> bool:
        return self.goal is not None and self.ratio > self.goal


def table(rows: list[Row], value_title: str, base_title: str) -> str:
    lines = [f"| Input | Measure | {value_title} | {base_title} | Ratio | Goal |", "| --- | --- |" + " ---: |" * 4]
    for index, row in enumerate(rows):
        subject = "" if index and rows[index - 1].subject == row.subject else row.subject
        goal = "" if row.goal is None else f"{row.goal:g}" + (", **missed**" if row.is_missed else "")
        figures = [f"{figure:,.{1 if figure < 20 else 0}f} {row.unit}" for figure in (row.value, row.base)]
        ratio = f"{row.ratio:.{3 if row.ratio < 0.01 else 2}f}"
        lines.append("| " + " | ".join([subject, row.measure, *figures, ratio, goal]) + " |")
    return "\n".join(lines) + "\n"


def plot(rows: list[Row], path: Path) -> None:
    """One bar for each ratio to luau-lsp that has a goal, or is a loss."""
    from matplotlib import pyplot

    rows = [row for row in reversed(rows) if row.goal is not None or row.ratio > 1]
    pyplot.rcParams.update({"svg.fonttype": "none", "font.size": 9})
    figure, axes = pyplot.subplots(figsize=(8, 0.24 * len(rows) + 1), layout="constrained")
    labels = [f"{row.subject}: {row.measure}".replace("`", "") for row in rows]
    colours = ["#2a7ab0" if row.ratio <= 1 else "#d9822b" for row in rows]
    bars = axes.barh(labels, [row.ratio - 1 for row in rows], left=1, color=colours)
    axes.bar_label(bars, [f"{row.ratio:.2g}" for row in rows], padding=3)
    goals = {label: row.goal for label, row in zip(labels, rows, strict=True) if row.goal is not None}
    axes.scatter(list(goals.values()), list(goals), marker="|", color="black", label="goal", zorder=3)
    axes.set_xscale("log")
    axes.set_xlabel("luau-ls ÷ luau-lsp (left of 1, luau-ls is better)")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.margins(x=0.15, y=0.01)
    axes.use_sticky_edges = False
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower left", frameon=False)
    figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
