"""Times `gfa analyse` on each formula of a table, once.

A line of the table has a name, a kind, a specification and its first counts, with tabs between them.
"""

import json
import subprocess
import time
from pathlib import Path

from processes import Failure

CAP = 30.0
# Shares of the formulas, each with the seconds in which that share is to be analysed.
TARGETS = [(0.5, 0.05), (0.99, 5.0), (1.0, 10.0)]


def seconds(gfa: str, line: str) -> float:
    name, _, specification, first = line.split("\t")[:4]
    counts = first.split()
    command = [gfa, "analyse", "-", "--format", "json", "--counts", str(len(counts))]
    start = time.perf_counter()
    try:
        done = subprocess.run(command, input=specification, capture_output=True, text=True, timeout=CAP, check=False)
    except subprocess.TimeoutExpired:
        return CAP
    elapsed = time.perf_counter() - start
    if not done.stdout or json.loads(done.stdout)["counts"] != counts:
        raise Failure(f"the counts of {name} are missing or wrong")
    return elapsed


def quantiles(gfa: str, table: Path) -> list[tuple[str, float, float]]:
    """For each target, what is measured, its seconds and those of the target."""
    times = sorted(seconds(gfa, line) for line in table.read_text(encoding="utf-8").splitlines())
    return [
        (f"`analyse` on {share:.0%} of {len(times):,} formulas", times[round(share * (len(times) - 1))], target)
        for share, target in TARGETS
    ]
