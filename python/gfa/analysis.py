"""Asymptotics and limit laws."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from . import _symbolic
from ._document import Document
from ._symbolic import Symbolic
from .number import Json, Number, count


@dataclass(frozen=True)
class Monomial(Symbolic):
    """`constant * n^exponent * log(n)^log_power`, a term of a moment."""

    constant: Number
    exponent: Number
    log_power: int

    @classmethod
    def _of(cls, data: Json) -> Monomial:
        return cls(Number._of(data["constant"]), Number._of(data["exponent"]), data["log_power"])

    def to_sympy(self) -> Any:
        """An expression in the symbol `n`."""
        n, log = _symbolic.size(), _symbolic.sympy().log
        return self.constant.to_sympy() * n ** self.exponent.to_sympy() * log(n) ** self.log_power


@dataclass(frozen=True)
class MomentFormula(Symbolic):
    """A moment with a factor that a `Monomial` cannot hold, such as `log(log(n))`. `where` has its constants."""

    formula: str
    where: dict[str, Number]

    @classmethod
    def _of(cls, data: Json) -> MomentFormula:
        return cls(data["formula"], {name: Number._of(number) for name, number in data["where"].items()})

    def to_sympy(self) -> Any:
        """An expression in the symbol `n`."""
        names = {name: number.to_sympy() for name, number in self.where.items()}
        return _symbolic.read(self.formula, {"n": _symbolic.size()} | names)


@dataclass(frozen=True)
class Parameter:
    """A parameter of a uniformly random object of size `n`, as `n` grows.

    Attributes:
        law: `gaussian`, `discrete`, another law's name, or `unknown`.
        mean: Its leading term, or None if that is undecided or only `mean_formula` can hold it.
        variance: Likewise.
        mean_terms: As many terms as were asked for, to be added up.
        variance_terms: Likewise.
        mean_formula: All terms of the mean, if one of them is no `Monomial`.
        variance_formula: Likewise.
        law_why: Why the law is `unknown`, if more can be said than that no theorem applies.
    """

    name: str
    law: str
    mean: Monomial | None
    variance: Monomial | None
    mean_terms: list[Monomial]
    variance_terms: list[Monomial]
    mean_formula: MomentFormula | None = None
    variance_formula: MomentFormula | None = None
    law_why: str | None = None

    @classmethod
    def _of(cls, name: str, data: Json) -> Parameter:
        def leading(moment: str) -> Monomial | None:
            return Monomial._of(data[moment]) if data[moment] else None

        def terms(moment: str) -> list[Monomial]:
            return [Monomial._of(term) for term in data.get(f"{moment}_terms") or []]

        def formula(moment: str) -> MomentFormula | None:
            found = data.get(f"{moment}_formula")
            return MomentFormula._of(found) if found else None

        moments = leading("mean"), leading("variance"), terms("mean"), terms("variance")
        return cls(name, data["law"], *moments, formula("mean"), formula("variance"), data.get("law_why"))


@dataclass(frozen=True)
class Estimate(Symbolic):
    """The count of size `n` is asymptotic to `formula`, for `n = residue mod modulus`.

    Attributes:
        where: The constants that the formula names. Their statuses say how far it can be trusted.
        saddle: If the formula holds a saddle point `r`, an expression that vanishes there, and a start for finding it.
        is_real_part: Whether `r` is complex, so that the count is the real part of `formula`.
    """

    modulus: int
    residue: int
    method: str
    formula: str
    where: dict[str, Number]
    saddle: tuple[str, str] | None
    is_real_part: bool

    @classmethod
    def _of(cls, data: Json) -> Estimate:
        where = {name: Number._of(number) for name, number in data["where"].items()}
        saddle = data["saddle"] and (data["saddle"]["equation"], data["saddle"]["near"])
        is_real_part = bool(saddle and data["saddle"].get("complex"))
        return cls(data["modulus"], data["residue"], data["method"], data["formula"], where, saddle, is_real_part)

    def to_sympy(self) -> Any:
        """An expression in the symbol `n`, and in `r` if there is a saddle point."""
        formula = self._read(self.formula)
        return _symbolic.sympy().re(formula, evaluate=False) if self.is_real_part else formula

    def at(self, size: int, digits: int = 15) -> Any:
        """Its value at one size, as a sympy `Float`."""
        sympy = _symbolic.sympy()
        values = {_symbolic.size(): sympy.Integer(size)}
        if self.saddle:
            equation, near = (self._read(part).subs(values) for part in self.saddle)
            r = sympy.Symbol("r")
            values[r] = sympy.nsolve(equation / size, r, near.evalf(), prec=digits + 15, maxsteps=400)
        return sympy.re(self._read(self.formula).evalf(digits, subs=values))

    def _read(self, formula: str) -> Any:
        names = {name: number.to_sympy() for name, number in self.where.items()}
        return _symbolic.read(formula, {"n": _symbolic.size(), "r": _symbolic.sympy().Symbol("r")} | names)


class Analysis(Document):
    """What `gfa analyse` finds. Whatever is undecided is None here, and has its reason in `undecided`.

    Attributes:
        name: That of the class.
        counts: The first counts, from size 0.
        radius: The radius of convergence. Also None if the series has no singularity.
        estimates: A formula for the counts on each residue where they are not eventually 0.
        density: For a class, the limit of its share of the sort that it is cut from.
        parameters: By name.
        covariances: If they were asked for: per unit of size, by the names of a jointly Gaussian pair in either order.
        undecided: The reason for each thing that could not be decided.
    """

    def __init__(self, forms: tuple[str, str, str, str]) -> None:
        super().__init__(forms)
        data = self.to_dict()
        density, estimates = (data.get("density") or {}).get("value"), data["estimate"]
        self.name: str = data["class"]
        self.labelled: bool = data["labelled"]
        self.counts = [count(text) for text in data["counts"]]
        self.radius = Number._of(data["radius"]) if data["radius"] else None
        self.estimates = None if estimates is None else [Estimate._of(entry) for entry in estimates]
        self.density = Number._of(density) if density else None
        self.parameters = {name: Parameter._of(name, found) for name, found in data["parameters"].items()}
        self.covariances: dict[tuple[str, str], Number] = {
            (first, second): Number._of(value)
            for first, row in (data.get("covariances") or {}).items()
            for second, value in row.items()
        }
        self.undecided: dict[str, str] = {entry["what"]: entry["why"] for entry in data["undecided"]}

    @property
    def estimate(self) -> Estimate | None:
        """The formula for the counts, if there is just one."""
        return self.estimates[0] if self.estimates and len(self.estimates) == 1 else None
