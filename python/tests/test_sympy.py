"""Conversions to sympy and from it."""

import subprocess
import sys

import pytest
import sympy
from sympy import Eq, Function, Rational, oo, pi, sqrt

import gfa

n, x, y, k, t = sympy.symbols("n x y k t")
A = Function("A")


def test_numbers_and_formulas(upsilon: gfa.Specification) -> None:
    found = upsilon.analyse(parameters="Beta", terms=2)
    beta = found.parameters["Beta"]
    assert beta.mean and beta.mean.constant.to_sympy() == sympy.sympify(beta.mean.constant) == Rational(3, 64)
    assert sum(term.to_sympy() for term in beta.mean_terms) == 3 * n / 64 - Rational(13, 128)
    stirling = 4**n / (sqrt(pi) * n ** Rational(3, 2)) * (1 - 9 / (8 * n))
    assert found.estimate and sympy.simplify(found.estimate.to_sympy() - stirling) == 0


@pytest.mark.parametrize(
    "text",
    [
        "M = 1 + z M + z^2 M^2",
        "T = z + z T + T^3",
        "labelled; T = z Set(T)",
        "labelled; F = 1/(2 - exp(z))",
        "F = (1 - 3z)^(1/3) log(1/(1 - 2z))",
        "F = 1/(1 - z - z^5 - z^7)",
        "F = 1/(1 - 2z + 5z^2)",
        "T = z MSet(T)",
    ],
)
def test_each_form_of_a_number_has_its_digits(text: str) -> None:
    spec = gfa.parse(text)
    found = spec.analyse(terms=3)
    assert found.estimate and found.radius
    for number in [found.radius, *found.estimate.where.values()]:
        assert abs(number.to_sympy().evalf(40) - sympy.Float(number.decimal, 40)) <= abs(float(number)) * 1e-28
        assert number.to_sympy().is_Float == (number.exact is None and number.minimal_polynomial is None)
    assert abs(found.estimate.at(300) / spec.count(300) - 1) < 1e-4


def test_an_estimate_with_a_saddle_point_has_values() -> None:
    estimate = gfa.parse("labelled; B = exp(exp(z) - 1)").analyse().estimate
    assert estimate and estimate.saddle and abs(estimate.at(200) / sympy.bell(200) - 1) < 0.01


def test_relations(trees: gfa.Specification) -> None:
    z, tree = sympy.symbols("z Tree")
    assert trees.polynomial().to_sympy() == z * tree**2 - tree + 1
    recurrence = trees.recurrence().to_sympy()
    assert recurrence.free_symbols == {n}
    assert all(recurrence.subs(n, size).replace(Function("a"), sympy.catalan) for size in range(1, 20))
    assert gfa.parse([recurrence, "a(0) = 1"]).counts(5) == [1, 1, 2, 5, 14, 42]


@pytest.mark.parametrize(
    "formula",
    [
        (1 - sqrt(1 - 4 * x)) / (2 * x),
        sympy.tan(t) + sympy.sec(t),
        sympy.exp(sympy.exp(k) - 1),
        sympy.asinh(y) * (1 - y) ** Rational(-2, 3),
        -sympy.LambertW(-x),
        sympy.Integral(sympy.exp(-(t**2)), (t, 0, x)),
        sympy.Derivative(1 / (1 - x - x**2), x, 2),
        sympy.Product(1 / (1 - k * x), (k, 1, 4)),
    ],
)
def test_an_expression_is_read(formula: sympy.Expr) -> None:
    [variable] = formula.free_symbols
    series = sympy.series(formula.doit(), variable, 0, 7)
    assert gfa.parse(formula).counts(6) == [series.removeO().coeff(variable, power) for power in range(7)]


def test_equations_are_read() -> None:
    assert gfa.parse(Eq(A(x), 1 + x * A(x) ** 2)).counts(5) == [1, 1, 2, 5, 14, 42]
    assert gfa.parse(Eq(x * y**2 - y + 1, 0)).counts(5) == [1, 1, 2, 5, 14, 42]
    sine = [Eq(A(x).diff(x, 2), -A(x)), Eq(A(0), 0), Eq(A(x).diff(x).subs(x, 0), 1)]
    assert gfa.parse(sine, labelled=True).counts(5) == [0, 1, 0, -1, 0, 1]
    assert gfa.parse(sympy.Product(1 / (1 - x**k), (k, 1, oo))).count(100) == 190569292
    assert gfa.parse(sympy.Sum(sympy.factorial(k) * x**k, (k, 0, oo))).counts(4) == [1, 1, 2, 6, 24]


def test_what_is_not_exact_or_known_is_refused() -> None:
    for formula, cause in [
        (1 / (1 - 0.1 * x), "Rational"),
        (sympy.erf(x), "erf"),
        (sympy.Integral(t, (t, 1, x)), "from 0"),
    ]:
        with pytest.raises(gfa.SpecError, match=cause):
            gfa.parse(formula)


def test_sympy_is_optional() -> None:
    program = """
import sys
sys.modules["sympy"] = None
import gfa
radius = gfa.example("beta").analyse().radius
print(radius._repr_latex_())
radius.to_sympy()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert "0.25" in done.stdout and done.stderr.endswith("this needs sympy: pip install sympy\n")


def test_a_moment_that_is_no_monomial() -> None:
    found = gfa.parse("mark u\nF = exp(u log(1 + log(1/(1 - z))))/(1 - z)").analyse().parameters["u"]
    assert found.mean is None and found.mean_formula
    assert found.mean_formula.to_sympy() == sympy.log(sympy.log(n))
