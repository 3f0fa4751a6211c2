use std::f64::consts::PI;

use crate::asymptotics::saddle::tests::{assert_converges, assert_falls, error, found};

/// The constant, the power of `n`, and the first coefficient under the exponential.
fn leading(equations: &str) -> [f64; 3] {
    let factor = found(equations, 1).unwrap().factored(1).unwrap().residues.remove(0).factor;
    [factor.constant.to_f64(), factor.scale.exponent.to_f64(), factor.scale.stretch.terms()[0].1.to_f64()]
}

#[test]
fn the_classical_formulas() {
    // Wright's has `zeta(3)` and `zeta'(-1)`.
    let (zeta, slope) = (1.2020569031595942f64, -0.16542114370045094f64);
    let wright = zeta.powf(7.0 / 36.0) * 2f64.powf(25.0 / 36.0) * slope.exp() / (12.0 * PI).sqrt();
    let distinct = [0.25 / 3f64.powf(0.25), -0.75, PI / 3f64.sqrt()];
    for (class, expected) in [
        ("MSet(Seq(z, >= 1))", [0.25 / 3f64.sqrt(), -1.0, PI * (2.0f64 / 3.0).sqrt()]),
        ("PSet(Seq(z, >= 1))", distinct),
        ("MSet(z Seq(z^2))", distinct),
        ("MSet(z/(1 - z)^2)", [wright, -25.0 / 36.0, 3.0 * (zeta / 4.0).cbrt()]),
    ] {
        let found = leading(&format!("F = {class}"));
        assert!(found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 1e-13), "{class}: {found:?}");
    }
}

#[test]
fn corrections_close_in_on_the_exact_counts() {
    assert_converges("F = MSet(Seq(z, >= 1))", 0.05, 1e-5);
    assert_converges("F = MSet(Seq(z, >= 3))/(1 - z^2)", 0.5, 1e-2);
    assert_converges("F = MSet((z + z^4) Seq(z^5))", 0.05, 1e-3);
    assert_falls("F = z MSet(Seq(z^3, >= 1))");
    assert_converges("F = MSet(N) PSet(N) - 1; N = z + z N", 0.05, 1e-5);
    assert_converges("F = PSet(z/(1 - z)^3)", 0.2, 1e-2);
    assert_converges("F = MSet(Seq(z, >= 1), >= 2)/(2 - z)", 0.3, 1e-2);
}

#[test]
fn the_arc_at_minus_one_counts_where_it_is_as_high() {
    assert!(error("F = MSet(z + Seq(z^2, >= 1))", 4, 160) < 1e-3);
    assert!(error("F = 1/PSet(Seq(z, >= 1))", 4, 160) < 1e-3);
}

#[test]
fn other_high_arcs_are_not_ignored() {
    // The coefficients of the first are 0, 1 and -1. The second is as high at the cube roots of unity.
    assert!(found("F = 1/MSet(Seq(z, >= 1))", 1).is_err());
    assert!(found("F = (2 + z) MSet(Seq(z^3, >= 1))", 1).is_err());
}

#[test]
fn exponents_may_hold_sums_of_divisors() {
    assert_converges("F = Product_{k>=1} 1/(1 - z^k)^sigma(k)", 0.2, 1e-3);
    assert_converges("F = Product_{k>=1} (1 + z^(2k))^(k sigma(k, 2))", 0.5, 1e-2);
    // These are the partitions and the plane partitions.
    for (power, class) in [(1, "z/(1 - z)"), (2, "z/(1 - z)^2")] {
        let [own, other] = [format!("F = exp(Sum_{{k>=1}} sigma(k, {power}) z^k/k)"), format!("F = MSet({class})")]
            .map(|it| leading(&it));
        assert!(own.iter().zip(other).all(|(a, b)| (a / b - 1.0).abs() < 1e-13), "{own:?}");
    }
    // The signs do not show where this one is largest.
    assert!(found("F = Product_{k>=1} (1 - z^k)^sigma(k)", 1).is_err());
}
