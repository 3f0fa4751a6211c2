"""Checks of the answers, each by a route that shares nothing with gfa. None of this is timed."""

import filecmp
import json
import re
import subprocess
from decimal import Decimal, getcontext
from itertools import accumulate, pairwise, zip_longest
from math import comb, pi
from pathlib import Path
from typing import Any

import flint

from characteristic import leading_term
from grammars import sparse
from processes import Failure

getcontext().prec = 1100

PRIME = 2**61 - 1
# Reading long decimals is slow, so of more counts than this only evenly spaced ones are reduced.
REDUCED_COUNTS = 500
RULES = ["Beta", "App", "Lambda", "FVar", "RVar", "FVarLift", "RVarLift", "VarShift"]
COINS = [1, 5, 10, 25, 50, 100]
# By constructor: its sorts (Term, Subst, Index), and those of its arguments.
COMPOUND = {"lam": ("T", "T"), "app": ("T", "TT"), "clo": ("T", "TS"), "shift": ("S", "")}
SIGNATURES = {
    "upsilon": COMPOUND | {"zero": ("TI", ""), "succ": ("TI", "I"), "slash": ("S", "T"), "lift": ("S", "S")},
    "sigma": COMPOUND | {"one": ("T", ""), "id": ("S", ""), "cons": ("S", "TS"), "comp": ("S", "SS")},
}


def require(holds: bool, complaint: str) -> None:
    if not holds:
        raise Failure(complaint)


def analysis(output: Path) -> Any:
    return json.loads(output.read_text())


def require_digits(what: str, number: Any, right: Decimal, digits: int) -> None:
    error = abs(Decimal(number["decimal"]) - right)
    require(error <= Decimal(10) ** (right.adjusted() + 1 - digits), f"{what} is off by {error:.1e}")


def identical(ours: Path, theirs: Path) -> None:
    filecmp.clear_cache()
    require(filecmp.cmp(ours, theirs, shallow=False), "the peer's output differs")


def residues(peer: list[str], output: Path) -> None:
    """Compares with a python-flint script that is run modulo a prime."""
    expected = subprocess.check_output([*peer, str(PRIME)], text=True).splitlines()
    stride = len(expected) // REDUCED_COUNTS
    with output.open(buffering=1 << 20) as lines:
        for size, (line, right) in enumerate(zip_longest(lines, expected)):
            require(bool(line and right), "the number of counts is wrong")
            if size % stride == 0:
                label, count = line.split()
                require(f"{label} {flint.fmpz(count) % PRIME}" == right, f"count {size} is wrong")


def catalan(size: int, output: Path) -> None:
    count = flint.fmpz.bin_uiui(2 * size, size) // (size + 1)
    require(output.read_text() == f"{size} {count}\n", "the count is not Catalan's number")


def change(size: int, output: Path) -> None:
    """On each residue modulo 100 the count is a polynomial of degree 5, so six counts give all."""
    ways = [1] + [0] * 600
    for coin in COINS:
        for total in range(coin, len(ways)):
            ways[total] += ways[total - coin]
    values, count = ways[size % 100 :: 100][:6], 0
    for order in range(6):
        count += values[0] * comb(size // 100, order)
        values = [later - earlier for earlier, later in pairwise(values)]
    require(output.read_text() == f"{size} {count}\n", "the count is wrong")


def catalan_constant(digits: int, output: Path) -> None:
    flint.ctx.dps = digits + 20
    right = Decimal(flint.arb.pi().rsqrt().str(digits + 10, radius=False))
    require_digits("1/sqrt(pi)", analysis(output)["asymptotics"][0]["constant"], right, digits)


def beta_distribution(size: int, output: Path) -> None:
    """Compares the polynomial in the mark u, at a point modulo a prime, with the paper's equation.

    That is T = z/(1 - z) + z T + z T^2 + z^2 T (1 + T)/(1 - z) + (u - 1) z^2 T^2.
    """
    table = [tuple(map(int, line.split())) for line in output.read_text().splitlines()]
    require(sum(count for _, count in table) == comb(2 * size, size) // (size + 1), "wrong total")
    u, t, square, running = 123_456_789, [0, 1], [0], 0
    for n in range(2, size + 1):
        square.append(sum(t[i] * t[n - 1 - i] for i in range(n)) % PRIME)
        running += t[n - 2] + square[n - 2]
        t.append((1 + t[n - 1] + square[n - 1] + running + (u - 1) * square[n - 2]) % PRIME)
    value = sum(count * pow(u, redexes, PRIME) for redexes, count in table) % PRIME
    require(value == t[size], "the distribution does not solve its equation")


def mentions(values: list[str], output: Path) -> None:
    for value in values:
        require(value in output.read_text(), f"{value} is missing")


def moments(output: Path) -> dict[str, list[Any]]:
    laws = analysis(output)["parameters"]
    return {rule: [laws[rule][it]["constant"] for it in ("mean", "variance")] for rule in RULES}


def proved_laws(output: Path) -> None:
    for rule, constants in moments(output).items():
        require(all(it["status"] == "proved" for it in constants), f"the law of {rule} is not proved")


def same_laws(ours: Path, theirs: Path) -> None:
    laws = [f"{rule} {mean['exact']} {variance['exact']}" for rule, (mean, variance) in moments(ours).items()]
    require(laws == theirs.read_text().splitlines(), "the peer's laws differ")


def asymptotics(sorts: int, output: Path) -> None:
    found, (radius, constant) = analysis(output), leading_term(sparse(sorts))
    require_digits("the radius", found["radius"], radius, 30)
    require_digits("the constant", found["asymptotics"][0]["constant"], constant, 30)


def radius_error(ours: Path, theirs: Path) -> str:
    """The peer promises no digits, so its error is reported and not judged."""
    error = float(theirs.read_text()) / float(analysis(ours)["radius"]["decimal"]) - 1
    return f"relative error {abs(error):.0e}"


def term(calculus: str, size: int, output: Path) -> None:
    wanted, nodes = ["T"], 0
    for name in re.finditer(r"\w+", output.read_text()):
        sorts, arguments = SIGNATURES[calculus][name[0]]
        require(bool(wanted) and wanted.pop() in sorts, "the term is ill-sorted")
        wanted += reversed(arguments)
        nodes += 1
    require(not wanted and nodes == size, f"the term has size {nodes}")


def near_size(size: int, _ours: Path, theirs: Path) -> None:
    require(abs(int(theirs.read_text()) - size) <= size // 10, "the peer's size is out of range")


def tree(is_labelled: bool, least: int, most: int, output: Path) -> None:
    """Its share of leaves must be Cayley's 1/e or Otter's 0.438156, within six standard deviations."""
    text = output.read_text().strip()
    atoms = re.findall(r"Prod\((\w+), Set\(", text)
    size = len(atoms)
    require(least <= size <= most, f"the tree has size {size}")
    wanted = [str(label) for label in range(1, size + 1)] if is_labelled else ["Z"] * size
    require(sorted(atoms) == sorted(wanted), "the atoms are wrong")
    shape = re.sub(r"Prod\(\w+, Set\(", "[", text).replace("))", "]").replace("], [", "][")
    depths = list(accumulate(1 if sign == "[" else -1 for sign in shape))
    require(len(shape) == 2 * size and depths[-1] == 0 and min(depths[:-1]) > 0, "this is no tree")
    share = shape.count("[]") / size - (0.367879 if is_labelled else 0.438156)
    require(abs(share) < 2 / size**0.5, f"the share of leaves is off by {share:.4f}")


def partition(size: int, output: Path) -> None:
    """The number of different parts is near sqrt(6 n)/pi, with a standard deviation below 8."""
    parts = [part.count("Z") for part in output.read_text().split("Sequence")[1:]]
    require(sum(parts) == size and parts == sorted(parts) and parts[0] > 0, "this is no partition")
    require(abs(len(set(parts)) - (6 * size) ** 0.5 / pi) < 48, "the partition is not typical")


def sparse_term(sorts: int, size: int, output: Path) -> None:
    grammar, wanted, nodes = sparse(sorts), [0], 0
    for name in re.finditer(r"c(\d+)_(\d+)", output.read_text()):
        require(bool(wanted) and wanted.pop() == int(name[1]), "the term is ill-sorted")
        wanted += reversed(grammar[int(name[1])][int(name[2])])
        nodes += 1
    require(not wanted and nodes == size, f"the term has size {nodes}")
