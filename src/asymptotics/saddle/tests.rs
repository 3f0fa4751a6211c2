use crate::asymptotics::{Asymptotics, Solution};
use crate::error::Result;
use crate::series;
use crate::tests::*;

/// The first terms, after the guard.
pub fn found(equations: &str, terms: usize) -> Result<Asymptotics> {
    let (solution, behaviours) = Solution::of_series(&system(equations), terms, 96)?;
    solution.guard(&behaviours, terms)?;
    if !["exponential polynomial", "Meinardus", super::NAME].contains(&solution.method_name()) {
        return Err(crate::error::Error::undecided(format!("it is left to {}", solution.method_name())));
    }
    behaviours[0].asymptotics.clone().map_err(crate::error::Error::Undecided)
}

/// The median of the relative errors against the exact coefficients at the sizes just below `size`.
pub fn error(equations: &str, terms: usize, size: usize) -> f64 {
    let (found, system) =
        (found(equations, terms).unwrap_or_else(|why| panic!("{equations}: {why:?}")), system(equations));
    let exact = series::coefficients(&system, &[system.root], size).unwrap().remove(0);
    let error = |n: usize| match found.at_size(n) {
        Some(residue) => Some((residue.at(n, terms, 96) / &exact[n] - 1u32).to_f64().abs()),
        None => {
            assert_eq!(exact[n], 0, "{equations} at {n}");
            None
        }
    };
    let mut errors: Vec<f64> = (size - 11..=size).filter_map(error).collect();
    errors.sort_by(f64::total_cmp);
    errors[errors.len() * 3 / 4]
}

/// One term is close to the exact coefficients, and four are much closer.
pub fn assert_converges(equations: &str, first: f64, fourth: f64) {
    let errors = [1, 4].map(|terms| error(equations, terms, 160));
    assert!(errors[0] < first && errors[1] < fourth, "{equations}: {errors:?}");
}

/// For large corrections in powers of `n^(-1/2)`: four terms leave `O(n^-2)`, a sixteenth at four times the size.
pub fn assert_falls(equations: &str) {
    let [early, late] = [40, 160].map(|size| error(equations, 4, size));
    assert!(late < early / 12.0, "{equations}: {early}, {late}");
}

#[test]
fn involutions_have_the_expansion_of_moser_and_wyman() {
    let entry = found("F = exp(z + z^2/2)", 3).unwrap().factored(3).unwrap().residues.remove(0);
    // Theirs is `1 + 7/(24 sqrt(n)) - 119/(1152 n)` for the counts, and Stirling's `1/(12 n)` is still in `n!` here.
    let corrections: Vec<_> = entry.corrections().iter().map(|term| term.constant.as_rational().cloned()).collect();
    assert_eq!(corrections, [Some((7, 24).into()), Some((-119 - 96, 1152).into())]);
    assert!((entry.factor.constant.to_f64() - (-0.25f64).exp() / (4.0 * std::f64::consts::PI).sqrt()).abs() < 1e-15);
}

#[test]
fn polynomial_exponents_of_any_signs_and_periods() {
    assert_converges("F = exp(z + z^2 + z^3)", 0.1, 1e-3);
    assert_converges("F = z^2 (1 + z) exp(z^3)", 0.05, 1e-5);
    assert_converges("F = exp(z - 3z^2)", 0.1, 1e-4);
    assert_converges("F = exp(z^2 - 2z)", 0.1, 1e-3);
    assert_converges("F = exp(-z^2) (1 + z^3)", 0.1, 1e-5);
    assert_converges("F = exp(z^2) sinh(z) + exp(3z)", 0.1, 1e-4);
}

#[test]
fn linear_exponents_are_exact() {
    for function in ["(exp(z) - 1)^3 z^2", "sin(z) + cosh(z)", "exp(z) cos(2z) (1 + z)", "sinh(2z) + cos(z)"] {
        assert!(error(&format!("F = {function}"), 4, 160) < 1e-15, "{function}");
    }
    assert_converges("F = (exp(z) - 1 - z)/z^2", 0.05, 1e-7);
    assert!(found("F = cosh(z)^2 - sinh(z)^2 + z", 1).unwrap().residues.is_empty());
}

#[test]
fn saddle_points_without_a_closed_form() {
    for function in [
        "exp(exp(z) - 1)",
        "exp(exp(z) + z^2 - 1)",
        "exp(cosh(z) - 1 + z)",
        "exp(cosh(z) - 1) sinh(z)",
        "exp(exp(z^3) - 1) (1 + z)",
        "exp(z exp(z exp(z)))",
        "exp(cos(z) - 1)",
        "exp(exp(-z) - 1)",
        "exp(exp(z^2) - 1 + z)",
    ] {
        assert_converges(&format!("F = {function}"), 0.2, 1e-4);
    }
}

#[test]
fn complex_saddle_points() {
    for function in ["exp(1 - exp(z))", "exp(2 sin(z))", "cos(exp(z) - 1)", "exp(z exp(-z))"] {
        assert_converges(&format!("F = {function}"), 0.05, 1e-5);
    }
}

#[test]
fn essential_singularities() {
    assert_converges("F = exp(z/(1 - z))", 0.02, 1e-5);
    assert_converges("F = exp(-z/(1 - z))/(1 - z)", 0.2, 1e-5);
    assert_converges("F = exp(1/(1 - 2z)^2 - 1) log(1/(1 - 2z))", 0.5, 0.1);
    assert_converges("F = exp(z/sqrt(1 - 4z))", 0.3, 1e-2);
    assert_converges("F = exp(z^2/(1 - z^2) + z)", 0.3, 1e-3);
    assert_converges("F = exp(z^3/(1 - z^3)) z", 0.1, 1e-4);
    assert_converges("F = exp(4z/(1 - z^3))", 0.3, 1e-2);
    assert_converges("F = exp(tan(z))", 0.3, 1e-2);
    assert_converges("F = exp((1 - 2z)/(1 - 3z + z^2) - 1)", 0.1, 1e-3);
    assert_falls("F = MSet(W); W = Seq(2z, >= 1)");
}

#[test]
fn rivals_of_the_same_height_are_not_ignored() {
    // The three saddle points are equally high, and differ only by their factors.
    assert!(found("F = exp(z^3/(1 - z^3) + z)", 1).is_err());
    // Each has a higher saddle point elsewhere on the circle, which the first counts need not show.
    for rest in [
        "+ z^300 cos(10z/(1 + z))",
        "+ z^300 exp(exp(-z/(1 + z)) - 1)",
        "+ z^300 exp(-10z/(1 + z)) z/log(1 + z)",
        "cos(3z/(1 + z))",
        "exp(10 z^3 (1 - z)/(1 - z^3)) cos(z)",
    ] {
        assert!(found(&format!("F = exp(z/(1 - z)) {rest}"), 1).is_err(), "{rest}");
    }
}
