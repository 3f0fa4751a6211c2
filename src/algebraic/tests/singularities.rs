use std::f64::consts::PI;

use super::random::worst_error;
use super::*;
use crate::algebraic::truncated::Truncated;
use crate::algebraic::{Effort, SingularExpansions, minimal_polynomial, singular_expansions};
use crate::local::transfer;
use crate::number::Polynomial;

fn analysed(text: &str, terms: usize) -> SingularExpansions {
    singular_expansions(&system(text), terms, BITS).unwrap()
}

/// The period, and for each residue its growth, power of `n` and constant.
fn assert_leading(text: &str, period: usize, expected: &[(usize, f64, f64, f64)]) {
    let found = analysed(text, 1);
    let sections = found.sections.unwrap();
    assert_eq!((found.period, sections.len()), (period, expected.len()), "{text}");
    for (section, (residue, growth, power, constant)) in sections.iter().zip(expected) {
        let coefficients = transfer(&section.expansion, 1);
        let (gauge, value) = &coefficients.terms()[0];
        assert_eq!((section.residue, -gauge.exponent.to_f64()), (*residue, *power), "{text}");
        assert!((section.radius.to_f64() * growth - 1.0).abs() < 1e-12, "{text}");
        assert!((value.to_f64() / constant - 1.0).abs() < 1e-12, "{text}: {}", value.to_f64());
        assert!(section.radius.is_exact() && section.expansion.terms()[0].1.is_exact(), "{text}");
    }
}

#[test]
fn a_cancelled_square_root_gives_the_next_power() {
    let maps = [(0, 12.0, -2.5, 2.0 / PI.sqrt())];
    assert_leading("M = 1 - 16*z + 18*z*M - 27*z^2*M^2", 1, &maps);
    assert_leading("M = T - z*T^3; T = 1 + 3*z*T^2", 1, &maps);
    assert_leading("M = (18*z - 1 + (1 - 12*z)^(3/2))/(54*z^2)", 1, &maps);
    let triangulations = [(0, 256.0 / 27.0, -2.5, 256.0 / 27.0 * (1.5 / PI).sqrt() / 16.0)];
    assert_leading("G = T^2*(2 - T); T = 1 + z*T^4", 1, &triangulations);
}

#[test]
fn singularities_of_other_branches_are_passed_over() {
    let root = |growth: f64, constant: f64| [(0, growth, -1.5, constant / (2.0 * PI.sqrt()))];
    // The conjugate has a pole at 3/16.
    assert_leading("F = 1/(1 + 2*sqrt(1 - 4*z))", 1, &root(4.0, 2.0));
    // The conjugate has a branch point at 3/16.
    assert_leading("F = sqrt((1 + 2*sqrt(1 - 4*z))/3)", 1, &root(4.0, -(1.0f64 / 3.0).sqrt()));
    // Both branches cross at 1/8.
    assert_leading("F = (1 - 8*z)*sqrt(1 - 4*z)", 1, &root(4.0, 1.0));
}

#[test]
fn residues_have_their_own_signs_and_growth() {
    assert_leading("A = 1/(1 - 4*z^2) + z/(1 - 9*z^2)", 2, &[(0, 2.0, 0.0, 1.0), (1, 3.0, 0.0, 1.0 / 3.0)]);
    let catalan = 1.0 / PI.sqrt();
    assert_leading("C = 1 - z*C^2", 2, &[(0, 4.0, -1.5, catalan), (1, 4.0, -1.5, -catalan)]);
    assert_leading("T = z + z*T^2", 2, &[(1, 2.0, -1.5, (2.0 / PI).sqrt())]);
    let mixed = [(0, 4.0, -1.5, 2.0 * catalan), (1, 3.0, 0.0, 1.0)];
    assert_leading("F = A + B + 3*z/(1 - 9*z^2); A = 1 + z*A^2; B = 1 - z*B^2", 2, &mixed);
    assert_leading("F = 1/(1 + z + z^2)", 3, &[(0, 1.0, 0.0, 1.0), (1, 1.0, 0.0, -1.0)]);
    assert_leading("F = 5*z + 1/(1 - z^4)", 4, &[(0, 1.0, 0.0, 1.0)]);
}

#[test]
fn a_residue_that_vanishes_is_proved_to_by_itself() {
    // By Lagrange inversion the counts are `9^n binomial(2n/3 + 1, n)/(2n/3 + 1)`, so 0 at the multiples of 3 from 6 on.
    let text = "A = 1 + 9*z*A^(2/3); A(0) = 1";
    let found = analysed(text, 2);
    let residues = Vec::from_iter(found.sections.iter().flatten().map(|section| section.residue));
    assert_eq!((found.period, residues), (6, vec![1, 2, 4, 5]));
    assert!(worst_error(&system(text), &found, 200) < 1e-3);
}

#[test]
fn newtons_method_continues_a_root_that_parts_late_from_another() {
    // The roots are `1/(1 - z)` plus or minus `z^3 sqrt(1 + z)`.
    let system = system("F = 1/(1 - z) + z^3*sqrt(1 + z)");
    let polys =
        Vec::from_iter(minimal_polynomial(&system).unwrap().coefficients.into_iter().map(Polynomial::from_integers));
    let counts = series::counts(&system, 99).unwrap();
    let continued = |known: usize| Truncated::new(&counts[..known]).continued(&polys, 100, &Effort::patient()).unwrap();
    assert_eq!((continued(6), continued(7)), (None, Some(counts.clone())));
}

#[test]
fn weaker_singularities_add_no_period() {
    let parts: Vec<String> = (1..=12).map(|part| format!("(1 - z^{part})")).collect();
    let text = format!("P = 1/({})", parts.join("*"));
    assert_leading(&text, 1, &[(0, 1.0, 11.0, 1.0 / (479_001_600.0 * 39_916_800.0))]);
    assert_eq!([6, 7].map(|terms| analysed(&text, terms).period), [1, 2]);
    assert_leading("F = 1/((1 - z)^2*(1 - z/2 + z^2))", 1, &[(0, 1.0, 1.0, 2.0 / 3.0)]);
}

#[test]
fn oscillation_has_a_radius_but_no_expansion() {
    for text in ["F = 1/(1 - z + 4*z^2)", "F = 9/(1 - 2*z) + 1/(1 - z + 4*z^2)", "F = sqrt(1 - z + 4*z^2)"] {
        let found = analysed(text, 1);
        assert_eq!(found.radius.unwrap().as_rational(), Some(&Rational::from((1, 2))), "{text}");
        assert!(found.sections.unwrap_err().contains("oscillate"));
    }
}

#[test]
fn near_ties_are_no_ties() {
    assert_leading("F = 1/(1 - 2*z) + 1/(1 + (2 - 1/10^80)*z)^3", 1, &[(0, 2.0, 0.0, 1.0)]);
    let power = |weight: &str| {
        let found = analysed(&format!("A = 1/(1 - ({weight})*(1 - sqrt(1 - 4*z))/2)"), 1);
        found.sections.unwrap()[0].expansion.terms()[0].0.exponent.to_f64()
    };
    assert_eq!(["2 - 1/10^9", "2", "2 + 1/10^9"].map(power), [0.5, -0.5, -1.0]);
}

#[test]
fn polynomials_have_no_singularity() {
    for text in ["F = (1 - z^5)/(1 - z)", "F = sqrt(1 - 4*z)^2", "F = C - 1 - z*C^2; C = 1 + z*C^2"] {
        let found = analysed(text, 2);
        assert!(found.radius.is_none() && found.sections.unwrap().is_empty(), "{text}");
    }
}

#[test]
fn corrections_match_the_coefficients() {
    for (text, tolerance) in [
        ("G = 1 + 3*z/2 - z^2 - (z/2)*sqrt(1 - 12*z + 4*z^2)", 1e-8),
        ("S = 1 + z*S + z^2*S*(S - 1)", 1e-8),
        ("K = 2*z*G + K^2; G = z + G^2", 1e-7),
        ("T = z^2 + z^3*T^3", 1e-4),
        ("F = z - z^2*F^2 - 4*z^2*F*G; G = 1 + 7*z^3*F/2 - z*G^2", 1e-6),
        ("F = sqrt((1 + 2*z)/(1 - 2*z))", 1e-8),
        ("F = (1 + z)*sqrt(1 + 4*z^2) + 1/(1 - z)", 1e-7),
        ("F = sqrt(1 - z)/(1 - 32*z^5) + 1/(1 - 2*z)", 1e-12),
        ("F = 1/((1 - z)*(1 - z^2)*(1 - z^5))", 1e-12),
    ] {
        let error = worst_error(&system(text), &analysed(text, 4), 400);
        assert!(error < tolerance, "{text}: {error}");
    }
}
