"""The rows of the benchmark: the work, the peers, the checks and the targets.

A row whose name ends in `-x10` is the row without that ending, at ten times the size.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import checks
from grammars import sparse, specification
from processes import SEED


@dataclass(frozen=True)
class Peer:
    name: str
    # A file of bench/peers, and its arguments.
    script: str
    # Given gfa's output and the peer's, raises if they disagree. It may return a remark.
    compare: Callable[[Path, Path], str | None] = checks.identical

    def command(self) -> list[str]:
        return [sys.executable, *f"bench/peers/{self.script}".split()]


@dataclass(frozen=True)
class Target:
    # Against the fastest peer.
    ratio: float | None = None
    seconds: float | None = None
    megabytes: float | None = None
    # The time as a multiple of that at a tenth of the size.
    growth: float | None = None


@dataclass(frozen=True)
class Row:
    name: str
    work: str
    gfa: str
    # Checks gfa's output whether or not a peer finishes.
    check: Callable[[Path], None]
    peers: tuple[Peer, ...] = ()
    target: Target = Target()


def write_inputs(folder: Path) -> None:
    (folder / "trees.spec").write_text("T = z MSet(T)\n")
    (folder / "cayley.spec").write_text("labelled\nT = z Set(T)\n")
    (folder / "partitions.spec").write_text("P = MSet(Seq(z, >= 1))\n")
    (folder / "bell.spec").write_text("labelled\nB = Set(Set(z, >= 1))\n")
    (folder / "surjections.spec").write_text("labelled\nS = Seq(Set(z, >= 1))\n")
    (folder / "zigzag.spec").write_text("labelled\nA = tan(z) + sec(z)\n")
    apery = "(n + 1)^3 a(n + 1) = (34n^3 + 51n^2 + 27n + 5) a(n) - n^3 a(n - 1)"
    (folder / "apery.spec").write_text(f"{apery}\na(0) = 1, a(1) = 5\n")
    (folder / "closed.spec").write_text("L[m] = m + z L[m+1] + z L[m]^2\n")
    (folder / "coins.spec").write_text(f"C = 1/({''.join(f'(1 - z^{coin})' for coin in checks.COINS)})\n")
    for sorts in (20, 500, 1_000, 10_000):
        (folder / f"sparse-{sorts}.spec").write_text(specification(sparse(sorts)))


def counts(name: str, what: str, spec: str, size: int, flint: str, sage: str | None, target: Target) -> list[Row]:
    def row(name: str, size: int, others: tuple[Peer, ...], target: Target) -> Row:
        peer = Peer("python-flint", f"{flint} {size}")
        check = partial(checks.residues, peer.command())
        work = f"{what}, counts to {size:,}"
        return Row(name, work, f"count {spec} --upto {size}", check, (peer, *others), target)

    others = (Peer("Sage", f"sage_series.py {sage} {size}"),) if sage else ()
    return [row(name, size, others, target), row(f"{name}-x10", 10 * size, (), Target())]


def calculus_counts(calculus: str, target: Target) -> list[Row]:
    spec, flint = f"specs/{calculus}.spec", f"flint_calculus.py {calculus}"
    return counts(calculus, f"lambda-{calculus}", spec, 10_000, flint, None, target)


def own_counts(name: str, what: str, size: int, flint: str, ratio: float) -> list[Row]:
    """Of the input that has the row's name."""
    return counts(name, what, f"{{inputs}}/{name}.spec", size, flint, None, Target(ratio=ratio))


def coins(size: int) -> Row:
    work, gfa = f"the ways to change {size:,} cents", f"count {{inputs}}/coins.spec --size {size}"
    return Row(f"coins-{size}", work, gfa, partial(checks.change, size), (), Target(seconds=0.1))


def single_count(name: str, size: int, target: Target) -> Row:
    work, gfa = f"lambda-upsilon, the count at {size:,}", f"count specs/upsilon.spec --size {size}"
    return Row(name, work, gfa, partial(checks.catalan, size), (), target)


def radius(name: str, sorts: int, target: Target) -> Row:
    work = f"radius and asymptotics of {sorts:,} sorts, 30 digits"
    gfa = f"analyse {{inputs}}/sparse-{sorts}.spec --digits 30 --format json"
    peer = Peer("paganini", f"paganini_radius.py {sorts}", checks.radius_error)
    return Row(name, work, gfa, partial(checks.asymptotics, sorts), (peer,), target)


def samples(calculus: str) -> list[Row]:
    def row(ending: str, size: int, target: Target) -> Row:
        gfa = f"sample specs/{calculus}.spec --size {size} --seed {SEED}"
        script = f"usainboltz_sample.py {calculus} {size} {SEED}"
        peer = Peer("usainboltz", script, partial(checks.near_size, size))
        work, check = f"a lambda-{calculus} term of size {size:,}", partial(checks.term, calculus, size)
        return Row(f"sample-{calculus}{ending}", work, gfa, check, (peer,), target)

    return [row("", 10**6, Target(ratio=10)), row("-x10", 10**7, Target(megabytes=1000, growth=15))]


def trees(name: str, what: str, spec: str, is_labelled: bool) -> list[Row]:
    def row(ending: str, least: int, most: int, peers: tuple[Peer, ...], target: Target) -> Row:
        size = f"{least:,}" if least == most else f"{least:,} to {most:,}"
        gfa = f"sample {{inputs}}/{spec} --size {least}..{most} --seed {SEED}"
        check = partial(checks.tree, is_labelled, least, most)
        return Row(f"{name}{ending}", f"{what} of size {size}", gfa, check, peers, target)

    script = f"usainboltz_labelled.py {10**6} {SEED}"
    peers = (Peer("usainboltz", script, partial(checks.near_size, 10**6)),) if is_labelled else ()
    window = Target(ratio=10 if peers else None, seconds=5, megabytes=1000)
    return [
        row("", 10**5, 10**5, (), Target(seconds=5)),
        row("-x10", 10**6, 10**6, (), Target()),
        row("-window", 900_000, 1_100_000, peers, window),
    ]


def distribution(name: str, size: int, target: Target) -> Row:
    gfa = f"distribution specs/beta.spec --param Beta --size {size}"
    return Row(name, f"the distribution of Beta at {size:,}", gfa, partial(checks.beta_distribution, size), (), target)


ANALYSE_UPSILON = "analyse specs/upsilon.spec --format json"
TENFOLD = Target(ratio=10)

ROWS = [
    *calculus_counts("upsilon", Target(ratio=10, megabytes=100)),
    *calculus_counts("sigma", Target(ratio=10)),
    single_count("single", 10**6, Target(seconds=5)),
    single_count("single-x10", 10**7, Target()),
    *counts("trees", "unlabelled rooted trees", "{inputs}/trees.spec", 5_000, "flint_trees.py", "trees", TENFOLD),
    *counts("grammar", "20 sorts", "{inputs}/sparse-20.spec", 2_000, "flint_grammar.py 20", "20", TENFOLD),
    *own_counts("bell", "Bell numbers", 3_000, "flint_labelled.py bell", 10),
    *own_counts("surjections", "surjections", 3_000, "flint_labelled.py surjections", 10),
    *own_counts("partitions", "partitions", 100_000, "flint_partitions.py", 10),
    *own_counts("zigzag", "`tan + sec`", 3_000, "flint_labelled.py zigzag", 5),
    *own_counts("apery", "Apery's numbers", 10_000, "flint_apery.py", 5),
    *own_counts("closed", "closed lambda terms, variables of size 0", 1_000, "flint_closed.py free", 10),
    *counts(
        "closed-natural",
        "closed lambda terms, natural size",
        "specs/closed-lambda.spec",
        1_000,
        "flint_closed.py natural",
        None,
        TENFOLD,
    ),
    *(coins(size) for size in (500, 2_000, 9_999, 10**5, 10**7, 10**9)),
    Row(
        "laws",
        "the eight redex laws, exact",
        " ".join([ANALYSE_UPSILON, "--covariances=false", *(f"--param {rule}" for rule in checks.RULES)]),
        checks.proved_laws,
        (Peer("sympy", "sympy_laws.py", checks.same_laws),),
        Target(ratio=50),
    ),
    radius("radius", 1_000, Target(ratio=10)),
    radius("radius-x10", 10_000, Target(seconds=60, megabytes=2000)),
    *samples("upsilon"),
    *samples("sigma"),
    *trees("cayley", "a labelled rooted tree", "cayley.spec", is_labelled=True),
    *trees("polya", "an unlabelled rooted tree", "trees.spec", is_labelled=False),
    Row(
        "partition",
        "a partition of 100,000",
        f"sample {{inputs}}/partitions.spec --size 100000 --seed {SEED}",
        partial(checks.partition, 10**5),
        target=Target(seconds=5),
    ),
    Row(
        "sample-sorts",
        "a term of size 1,000,000 over 500 sorts",
        f"sample {{inputs}}/sparse-500.spec --size 1000000 --seed {SEED}",
        partial(checks.sparse_term, 500, 10**6),
    ),
    Row(
        "analyse-beta",
        "`analyse specs/beta.spec`",
        "analyse specs/beta.spec",
        partial(checks.mentions, ["3/64", "153/4096"]),
        target=Target(seconds=0.03),
    ),
    Row(
        "analyse-upsilon",
        "`analyse specs/upsilon.spec`",
        "analyse specs/upsilon.spec",
        partial(checks.mentions, ["3/64", "2243/884736", "316/3"]),
        target=Target(seconds=0.2, megabytes=50),
    ),
    Row(
        "digits",
        "the same, to 1,000 digits",
        f"{ANALYSE_UPSILON} --digits 1000",
        partial(checks.catalan_constant, 1000),
        target=Target(seconds=2),
    ),
    distribution("distribution", 300, Target(seconds=2)),
    distribution("distribution-1000", 1_000, Target(seconds=0.5)),
]
