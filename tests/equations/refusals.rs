//! What is refused, where, and why.

use crate::read;

#[track_caller]
fn assert_refused(cases: &[(&str, &str)], size: usize) {
    for (text, part) in cases {
        let error = read(text).and_then(|spec| spec.counts(size)).expect_err(text).to_string();
        assert!(error.contains(part), "{text}\n{error}");
    }
}

#[test]
fn a_refusal_names_its_cause() {
    let cases = [
        ("F = 1/(1 - x) + tna(x)", "did you mean `tan`?"),
        ("G.f.: 1/(1 - x)", "only the formula"),
        ("E.g.f. A(x) satisfies A(x) = exp(x A(x))", "`labelled;`"),
        ("y^2 = 1 + tna(x)", "did you mean `tan`?"),
        ("x y^2 - y + a = 0", "`const a = ...`"),
        ("A = 1 + z A; A^2 = 1", "no unknown of its own"),
        ("T = z + z T\n2 z T^2", "must be the first equation"),
        ("y^2 = 1 + x", "`y(0)`: it may be -1 or 1"),
        ("A(x) = A(x/(1 + x))^2/(A(x) (1 - x^2)^2)", "do not determine `A(0)`"),
        ("y'' = -y", "do not determine `y'(0)`"),
        ("x y' = 20 y", "do not determine `y''''''''''''''''''''(0)`"),
        ("x y' = 20 y + x^20", "no power series"),
        ("y^2 = 2 + x", "irrational"),
        ("y^2 = x", "fractional power"),
        ("y = x + y^2; y(0) = 2", "that starts as given"),
        ("y = x + y^2; y(0) = 0; y(0) = 1", "given twice"),
        ("y = x + y^2; w(0) = 0", "`w`"),
        ("reversion(1 + x)", "has a reversion if"),
        ("exp(2 + x)", "subtract 2 from the operand"),
        ("T = z exp(1 + T)", "subtract 1 from the operand"),
        ("sqrt(2 + x)", "divide the operand by 2"),
        ("log(3 + x)", "divide the operand by 3"),
        ("e/(1 - x)", "coefficients are rational"),
        ("Sum_{k>=0} x/2^k", "converge as a formal series"),
        ("Product_{k>=1} (1 + x)", "converge as a formal series"),
        ("A = 1 + x Sum_{k>=0} A^k", "converge as a formal series"),
        ("Sum_{k>=0} x^k/k", "divi"),
        ("Sum_{k>=1} x^(k/2)", "power"),
        ("sum(x^k, k)", "a term and a range"),
        ("sum(x^k, k = inf..1)", "runs upwards"),
        ("x!", "takes numbers"),
        ("L[m] = 1 + L[m + 1]/2", "infinitely many equations"),
        ("L[m] = 1 + z L[m + 1] for m < 3", "no line defines `L[3]`"),
        ("L[m] = 1 + z L", "needs an index"),
        ("L[0] = 1; L[0] = z", "defined twice"),
        ("L[m] = 1 + z L[m/2 + 1]", "whole number"),
        ("mark u; D(z, u) = 1 + z D(z, 0)/(u - 1)", "not polynomials in the marks"),
    ];
    assert_refused(&cases, 25);
}

#[test]
fn each_limit_is_named() {
    let cases = [
        ("sum(x^k, k = 0..10^9)", "the terms of all sums"),
        ("diff(exp(x), x, 1000)", "the order of a derivative"),
        ("sum(x^(10^k), k = 0..20)", "an exponent"),
        ("L[m] = 1 + z L[2m + 1] + z L[2m + 2]", "limit"),
        ("A(A(x)) = x + x^2; A'(0) = 1", "the limit on the size is 400"),
        ("x y' = y/2 + y^2 + x", "the limit on the size is 2000"),
        ("mark u; D(z, u) = 1 + z u D + z (D - D(z, 0))/u", "the limit on the size is 1000"),
    ];
    assert_refused(&cases, 2_500);
}
