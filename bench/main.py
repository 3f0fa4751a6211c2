"""Runs gfa and its peers side by side, checks their answers, and prints a Markdown table.

Exits with 1 if gfa fails or an answer is wrong. A missed target shows in the table alone, since
it depends on the machine.
"""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from processes import Failure, Measurement, measure
from rows import ROWS, Row, Target, write_inputs
from tables import quantiles

GFA_CAP = 180.0
COLUMNS = ["row", "work", "gfa", "memory", "peer", "its time", "its memory", "ratio", "target"]


@dataclass(frozen=True)
class Rival:
    name: str
    # Or why there is none.
    measurement: Measurement | str


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def time_and_memory(it: Measurement) -> list[str]:
    time = f"{figure(it.seconds)} s" if it.seconds >= 0.9995 else f"{figure(1e3 * it.seconds)} ms"
    return [("" if it.finished else "> ") + text for text in (time, f"{figure(it.megabytes)} MB")]


def verdict(target: Target, own: Measurement, rivals: list[Rival], base: Measurement | None) -> str:
    """Each condition of the target, with whether it is met."""
    timed = [it.measurement for it in rivals if isinstance(it.measurement, Measurement)]
    conditions = []
    if target.ratio and timed:
        is_met = all(it.seconds >= target.ratio * own.seconds for it in timed)
        conditions.append((f"ratio {target.ratio:g}", is_met))
    if target.seconds:
        limit = f"{target.seconds:g} s" if target.seconds >= 1 else f"{1e3 * target.seconds:g} ms"
        conditions.append((limit, own.seconds <= target.seconds))
    if target.megabytes:
        conditions.append((f"{target.megabytes:,g} MB", own.megabytes <= target.megabytes))
    if target.growth and base:
        growth = own.seconds / base.seconds
        conditions.append((f"{target.growth:g}x the smaller row ({growth:.1f}x)", growth <= target.growth))
    return "; ".join(f"{what}: {'met' if met and own.finished else 'MISSED'}" for what, met in conditions)


def contest(row: Row, gfa: str, folder: Path, cap: float) -> tuple[Measurement, list[Rival]]:
    ours, theirs = folder / "gfa.out", folder / "peer.out"
    own = measure([gfa, *(word.replace("{inputs}", str(folder)) for word in row.gfa.split())], ours, GFA_CAP)
    if own.finished:
        row.check(ours)
    rivals = []
    for peer in row.peers if cap else ():
        try:
            measurement = measure(peer.command(), theirs, cap)
        except Failure as failure:
            print(f"{row.name}: {peer.name}: {failure}", file=sys.stderr)
            rivals.append(Rival(peer.name, "fails"))
            continue
        remark = peer.compare(ours, theirs) if own.finished and measurement.finished else None
        rivals.append(Rival(f"{peer.name} ({remark})" if remark else peer.name, measurement))
    return own, rivals


def lines(row: Row, own: Measurement, rivals: list[Rival], judged: str) -> Iterator[list[str]]:
    def against(rival: Rival) -> list[str]:
        theirs = rival.measurement
        if isinstance(theirs, str):
            return [rival.name, theirs, "", ""]
        ratio = ("" if theirs.finished else "> ") + figure(theirs.seconds / own.seconds)
        return [rival.name, *time_and_memory(theirs), ratio if own.finished else ""]

    first, *others = [against(rival) for rival in rivals] or [[""] * 4]
    yield [f"`{row.name}`", row.work, *time_and_memory(own), *first, judged]
    yield from (["", "", "", "", *other, ""] for other in others)


def show(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def show_table(gfa: str, table: Path) -> bool:
    """Says whether all its counts are right."""
    try:
        for work, seconds, target in quantiles(gfa, table):
            own = Measurement(seconds, megabytes=0, finished=True)
            judged = verdict(Target(seconds=target), own, [], None)
            show([f"`{table.stem}`", work, time_and_memory(own)[0], *[""] * 5, judged])
    except Failure as failure:
        show([f"`{table.stem}`", *[""] * 7, f"FAILED: {failure}"])
        return False
    return True


def machine() -> str:
    models = [line for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line]
    processor = models[0].partition(":")[2].strip() if models else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def arguments() -> argparse.Namespace:
    names = [row.name for row in ROWS]
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"[default: all] {', '.join(names)}")
    parser.add_argument("--gfa", default="target/release/gfa", help="[default: %(default)s]")
    parser.add_argument(
        "--cap",
        type=float,
        default=30.0,
        metavar="SECONDS",
        help="when a peer is stopped; 0 runs gfa alone [default: %(default)g]",
    )
    parser.add_argument("--table", type=Path, help="a table of formulas to analyse, in place of the default rows")
    parsed = parser.parse_args()
    for name in set(parsed.rows) - set(names):
        parser.error(f"there is no row `{name}`; the rows are {', '.join(names)}")
    return parsed


def main() -> int:
    options, is_right = arguments(), True
    print(f"{machine()}, with a load of {os.getloadavg()[0]:.1f} at the start.\n")
    show(COLUMNS)
    show(["---"] * len(COLUMNS))
    results: dict[str, Measurement] = {}
    with tempfile.TemporaryDirectory(dir="target") as folder:
        write_inputs(Path(folder))
        for row in (row for row in ROWS if row.name in options.rows or not (options.rows or options.table)):
            try:
                own, rivals = contest(row, options.gfa, Path(folder), options.cap)
            except Failure as failure:
                is_right = False
                show([f"`{row.name}`", row.work, *[""] * 6, f"FAILED: {failure}"])
                continue
            results[row.name] = own
            judged = verdict(row.target, own, rivals, results.get(row.name.removesuffix("-x10")))
            for cells in lines(row, own, rivals, judged):
                show(cells)
    if options.table:
        is_right &= show_table(options.gfa, options.table)
    return 0 if is_right else 1


if __name__ == "__main__":
    sys.exit(main())
