//! Series whose signs or period are not what their spelling suggests. Expected values come from closed forms.

use std::f64::consts::{E, PI};

use serde_json::Value;

use crate::{analysed, assert_near, assert_term, common, decimal, partly_analysed};

#[test]
fn a_constant_term_hides_no_period() {
    // T - 1 has the Catalan numbers on the odd sizes.
    for spec in ["T = 1 + z + z (T - 1)^2", "T = 1 + 2z - 2z T + z T^2", "T = 1 + V\nV = z + z (T - 1)^2"] {
        let found = analysed(spec, &[]);
        assert_eq!((&found["period"], found["asymptotics"].as_array().unwrap().len()), (&2.into(), 1), "{spec}");
        assert_eq!(found["asymptotics"][0]["residue"], 1);
        assert_term(&found["asymptotics"][0], (2.0 / PI).sqrt(), "-3/2");
    }
}

#[test]
fn a_mean_that_depends_on_a_hidden_period_is_undecided() {
    let found = partly_analysed("mark u\nG = F/(1 - u z)\nF = 1 + z + z (F - 1)^2");
    assert!(
        found["parameters"]["u"]["mean"].is_null() && found["undecided"].to_string().contains("residue"),
        "{found}"
    );
}

/// The radius may be undecided, but not wrong.
#[track_caller]
fn assert_radius_if_any(spec: &str, expected: f64) {
    let found = common::on_spec("analyse", spec, &["--format", "json"]).json();
    assert!(found["radius"].is_null() || (decimal(&found["radius"]) - expected).abs() < 1e-6, "{spec}: {found}");
}

#[test]
fn a_term_is_subtracted_only_once() {
    // The divisor is 1 + z - z^3 exp(z)/100. Its zero next to -1 is the nearest.
    let zero = (0..50).fold(-1.0_f64, |z, _| z.powi(3) * z.exp() / 100.0 - 1.0);
    assert_radius_if_any("F = 1/(1 - exp(z) + z + exp(z) (1 - z^3/100))", -zero);
}

#[test]
fn a_powerset_of_fractions_may_be_negative() {
    // PSet(z/2, = 2) is -z^2/8, so the divisor is 1 + 2z^2 - z^4.
    let radius = (2f64.sqrt() - 1.0).sqrt();
    assert_near(&analysed("F = 1/(1 - z^4 - 16 PSet(z/2, = 2))", &[])["radius"], radius);
    assert_near(&analysed("F = 1/(1 - z^4 - 4 P(2z))\nP = PSet(z/2, = 2)", &[])["radius"], radius);
}

#[test]
fn a_singularity_that_is_multiplied_by_0_gives_no_radius() {
    for spec in ["F = exp(z) + PSet(z, = 2)/(1 - 2z)", "F = exp(z) + PSet(z + z^2, = 3) exp(z/(1 - 2z))"] {
        assert!(analysed(spec, &[])["radius"].is_null(), "{spec}");
    }
}

#[test]
fn common_factors_cancel() {
    let levels = |a: &str, b: &str| {
        format!("A = z B + z A^2\nB = {a} + z C + z B^2\nC = {b} + z D + z C^2\nD = z/(1 - z) + z D + z D^2")
    };
    let found = analysed(&levels("z (1 - z)/(1 - z)", "z (1 - z^2)/(1 - z)"), &[]);
    // D branches first, where (1 - z)^3 = 4z^2.
    let radius = (0..200).fold(0.3_f64, |z, _| (z + (1.0 - z).powf(1.5) / 2.0) / 2.0);
    assert_near(&found["radius"], radius);
    assert_eq!(found["asymptotics"], analysed(&levels("z", "z + z^2"), &[])["asymptotics"]);
    assert_term(&analysed("F = exp(z) (1 - 3z)/(1 - 4z + 3z^2)", &[])["asymptotics"][0], E, "0");
}

#[test]
fn a_singularity_on_the_negative_axis_needs_no_elimination() {
    // The coefficient is binomial(1/24, n) 144^n, and 1/Gamma(-1/24) is -(1/24)/Gamma(23/24).
    let found = analysed("F = (1 + 144z)^(1/24)", &[]);
    let constant = 1.0 / 24.0 / rug::Float::with_val(64, 23.0 / 24.0).gamma().to_f64();
    assert_eq!(found["radius"]["exact"], "1/144");
    assert_term(&found["asymptotics"][0], -constant, "-25/24");
    assert_term(&found["asymptotics"][1], constant, "-25/24");
    assert_term(&analysed("F = log(1 + z)", &[])["asymptotics"][1], 1.0, "-1");
}

#[test]
fn a_linear_equation_may_have_any_input() {
    assert_term(&analysed("D = exp(-z) + z D", &[])["asymptotics"][0], 1.0 / E, "0");
}

#[test]
fn an_exponential_is_split_by_any_period() {
    let found = analysed("F = exp(z)/(1 - z^5)", &[]);
    for residue in 0..5 {
        let terms = (residue..20).step_by(5).map(|k| 1.0 / (1..=k).map(|j| j as f64).product::<f64>());
        assert_term(&found["asymptotics"][residue], terms.sum(), "0");
    }
}

#[test]
fn late_convergence_is_given_its_true_cause() {
    for (spec, cause) in [
        ("F = z^10/(1 - z)^12", "terms of lower order"),
        ("F = 1/(1 - z^50 - z^51)", "a second singularity"),
        ("T = z + z T^2 + z T/1000", "a second singularity"),
        ("F = (1 + z)^300 + z/(1 - z^2)", "a high power of z"),
        ("T = z + z T^2 + z^300 exp(z)", "a high power of z"),
    ] {
        let text = common::on_spec("analyse", spec, &[]).ok().split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(text.contains(cause), "{spec}: {text}");
    }
    let large: Value = analysed("F = 10^30 + C\nC = 1 + z C^2", &[]);
    assert_eq!(large["check"]["converges_late"], false);
}

#[test]
fn a_truncation_whose_error_does_not_fall_yet_is_said_to_converge_late() {
    let is_late = |spec: &str, terms: &str| analysed(spec, &["--terms", terms])["check"]["converges_late"] == true;
    // The first term leaves `(log(n) - 5)/n` of the count, which changes its sign near size 148.
    assert!(is_late("F = 1/(1 - z)^2 + (log(1/(1 - z)) - 6.577)/(1 - z)", "1"));
    // The fourth term is the constant of a cubic in `log(n)`. Without it the error is largest near size 450.
    let cubic = "F = (log(1 + z) - log(1 + z)^2/2 + log(1 + z)^3/6)/(1 + z)";
    assert!(is_late(cubic, "3") && !is_late(cubic, "4"));
    // The cosine of a multiple of `n^(1/5)` draws near a zero.
    assert!(is_late("F = exp(1 - 1/(1 - 4z)^(1/4))", "3"));
    for quick in ["F = 1/sqrt(1 - 2z + 5z^2)", "F = log(1/(1 - z))/(1 - z)", "F = exp(z + z^2/2)"] {
        assert!(!is_late(quick, "2"), "{quick}");
    }
}

#[test]
fn a_shift_is_undone_wherever_it_is_written() {
    // U - G solves V = z exp(3V), whose radius is 1/(3e).
    let spec = "F = U - G\nU = z exp(2 (U - G)) exp(U - G) + G\nG = log(1 + z/9)";
    assert_near(&analysed(spec, &[])["radius"], 1.0 / (3.0 * E));
}

#[test]
fn undoing_a_shift_keeps_the_solution_that_iteration_finds() {
    // V = U - G starts at -1, not at 0. The radius is the value of V - V^3 (4 + 3V) at its critical point near -1.
    let critical = (0..60).fold(-0.9_f64, |v, _| v + (1.0 - 12.0 * v * v * (1.0 + v)) / (24.0 * v + 36.0 * v * v));
    let radius = (critical - critical.powi(3) * (4.0 + 3.0 * critical)).abs();
    for power in [1, 41, 50] {
        let spec = format!("F = z^{power} U\nU = G + z + (U - G)^3 (4 + 3U - 3G)\nG = 1 + z");
        assert_near(&analysed(&spec, &[])["radius"], radius);
    }
}

#[test]
fn a_root_keeps_its_sign_when_z_is_negated() {
    // The series are z^(k + 1) log(1 + z), whose coefficients are positive at even sizes, and one with a pole at -1/2.
    for power in [40, 300] {
        let found = common::on_spec("analyse", &format!("F = z^{power} sqrt(z^2) log(1 + z)"), &["--format", "json"]);
        let even = &found.json()["asymptotics"][0];
        assert!(even.is_null() || (even["residue"] == 0 && even["constant"]["exact"] == "1"), "{even}");
    }
    assert_near(&analysed("F = z^110 (sqrt(z^2) + z)/(1 + 2z) + 1/(1 + z)", &[])["radius"], 0.5);
}

#[test]
fn a_root_keeps_its_sign_and_its_parity_under_substitutions_and_marks() {
    // A is z/(1 + z), so the counts end up at 2 - 1.
    let spec = "F = z^300 A(-z) + 2/(1 - z)\nA = sqrt(z^2)/(1 + z)";
    let found = &common::on_spec("analyse", spec, &["--format", "json"]).json()["asymptotics"][0];
    assert!(found.is_null() || decimal(&found["constant"]) == 1.0, "{found}");
    // The weights are 8, 36, 24, 12 at even sizes and 19, 63, 57, 21 at odd ones.
    let spec = "mark u\nF = (1 + 2z) (10 (1 + u)^3 + (u - 1)^3 sqrt(z^2))/(1 - z^2)";
    assert_eq!(analysed(spec, &[])["parameters"]["u"]["law"], "unknown");
}

#[test]
fn a_singularity_that_cancels_is_no_radius() {
    // These are exp(z) and the partitions.
    for (spec, radius) in [
        ("F = exp(z (1 - z (1 + z)^200 (1 + z)^200)/(1 - z (1 + z)^400))", None),
        ("F = E*b - E + MSet(Seq(z, >= 1))\nE = exp(z^300/(1 - 3z))\nb = 1", Some(1.0)),
    ] {
        let found = &common::on_spec("analyse", spec, &["--format", "json"]).json()["radius"];
        assert!(found.is_null() || Some(decimal(found)) == radius, "{spec}: {found}");
    }
}

#[test]
fn a_weaker_pole_governs_the_residue_that_a_stronger_one_leaves_empty() {
    // The odd part z/cos(z) has simple poles at pi/2 and -pi/2, each of which gives (2/pi)^n.
    let odd = &analysed("F = 1/cos(z)^2 + z/cos(z) + 1/(2 + z)", &[])["asymptotics"][1];
    assert_term(odd, 2.0, "0");
    assert_near(&odd["growth"], 2.0 / PI);
}

#[test]
fn a_late_part_leaves_no_residue_empty() {
    // Each has counts on both residues from the high power on.
    for spec in ["F = z/(exp(z) - 1) + z^201 exp(z^2)", "A' = 1/(1 - A^2) + A^2041\nA(0) = 0"] {
        let found = common::on_spec("analyse", spec, &["--format", "json"]).json();
        let entries = found["estimate"].as_array().map_or(&[][..], Vec::as_slice);
        assert!(entries.iter().all(|entry| entry["modulus"] == entries.len()), "{spec}: {found}");
    }
    assert!(partly_analysed("A' = 1/(1 - A^2100)\nA(0) = 0")["estimate"].is_null());
}

#[test]
fn signed_weights_have_no_airy_law() {
    // The last part adds nothing to three moments, and -4 * 5^(n - 3) to the weight of the value 1.
    let found = analysed("mark u\nF = T + (u - 1)^4 z^3/(1 - 5z)\nT(z, u) = z/(1 - T(z u, u))", &[]);
    assert_eq!(found["parameters"]["u"]["law"], "unknown");
}
