//! The methods for linear recurrences and separable equations, and extrapolation, against classical formulas.

use std::f64::consts::{E, LN_2, PI, SQRT_2};

use serde_json::Value;

use super::common::on_spec;
use super::{analysed, assert_near, decimal, partly_analysed};

const APERY: &str = "(n + 1)^3 a(n + 1) = (34n^3 + 51n^2 + 27n + 5) a(n) - n^3 a(n - 1); a(0) = 1; a(1) = 5";

/// The only entry of `asymptotics`, once its growth, exponent and constant have been checked.
#[track_caller]
fn leading(spec: &str, growth: f64, exponent: &str, constant: f64) -> Value {
    let found = analysed(spec, &["--terms", "2"])["asymptotics"][0].clone();
    assert_near(&found["growth"], growth);
    assert_near(&found["constant"], constant);
    assert_eq!(found["exponent"]["exact"], exponent, "{spec}");
    found
}

#[track_caller]
fn holds(spec: &str, claims: &[&str]) {
    on_spec("verify", &format!("{spec}\nclaim {}", claims.join("\nclaim ")), &[]).ok();
}

#[test]
fn growth_and_corrections_are_exact_and_the_constant_is_numeric() {
    let unit = 1.0 + SQRT_2;
    let found = leading(APERY, unit.powi(4), "-3/2", unit.powi(2) / 2f64.powf(2.25) / PI.powf(1.5));
    let correction = &found["corrections"][0]["coefficient"];
    assert_near(correction, -(48.0 - 15.0 * SQRT_2) / 64.0);
    let statuses = [&found["growth"], correction, &found["constant"]].map(|number| &number["status"]);
    assert_eq!(statuses, ["proved", "proved", "numeric"]);
    leading("a(n) = Sum_{k=0..n} binomial(n, k)^3", 8.0, "-1", 2.0 / (PI * 3f64.sqrt()));
}

#[test]
fn constant_weights_and_first_order_give_proved_constants() {
    for found in [
        leading("a(n) = a(n - 1) + a(n - 2); a(0) = 0; a(1) = 1", (1.0 + 5f64.sqrt()) / 2.0, "0", 0.2f64.sqrt()),
        leading("(n + 2) a(n + 1) = (4n + 2) a(n); a(0) = 1", 4.0, "-3/2", PI.sqrt().recip()),
    ] {
        assert_eq!(found["constant"]["status"], "proved");
    }
}

#[test]
fn first_values_select_the_solution() {
    // The solutions are `2^n/(n + 1)` and `3^n/(n + 1)`.
    let starting = |second: &str| format!("(n + 1) a(n) = 5n a(n - 1) - 6(n - 1) a(n - 2); a(0) = 1; a(1) = {second}");
    leading(&starting("1"), 2.0, "-1", 1.0);
    leading(&starting("1 + 1/10^60"), 3.0, "-1", 2e-60);
    leading("F = (exp(z) - 1)/(1 - z/2) + log(1 - z) (1 - 3z/2)", 1.0, "-1", 0.5);
}

#[test]
fn every_kind_of_formal_solution_is_found() {
    holds("a(n) = n a(n - 1) + (-1)^n; a(0) = 1", &["a(n) ~ n!/e", "radius(a) = 0"]);
    holds("a(n) = a(n - 1) + 1/n; a(0) = 0", &["a(n) = log(n) + euler_gamma + 1/(2n) - 1/(12n^2) + O(1/n^4)"]);
    holds(
        "a(n) = a(n - 1) + (n - 1) a(n - 2); a(0) = 1",
        &["a(n) = (n/e)^(n/2) exp(sqrt(n))/(4e)^(1/4) (1 + 7/(24 sqrt(n)) + O(1/n))"],
    );
    holds("a(n) = (n - 1) a(n - 2); a(0) = 1; a(1) = 1", &["a(n) ~ (n - 1)!!"]);
    // Laguerre's polynomials at 1, by Fejer's formula, and Legendre's at 1/3, by Laplace's.
    holds(
        "n a(n) = (2n - 2) a(n - 1) - (n - 1) a(n - 2); a(0) = 1",
        &["a(n) ~ sqrt(e/pi) cos(2 sqrt(n) - pi/4)/n^(1/4)"],
    );
    holds(
        "n a(n) = (2n - 1) a(n - 1)/3 - (n - 1) a(n - 2); a(0) = 1",
        &["a(n) ~ sqrt(2/(pi n sin(t))) cos((n + 1/2) t - pi/4) where t = arctan(sqrt(8))"],
    );
    // The product of `1 + 1/k - 1/k^2`, by the reflection formula.
    holds("n^2 a(n) = (n^2 + n - 1) a(n - 1); a(0) = 1", &["a(n) ~ -n cos(pi sqrt(5)/2)/pi"]);
}

#[test]
fn increasing_trees_have_their_classical_expansions() {
    let tree = |equation: &str| format!("labelled; A'(x) = {equation}; A(0) = 0");
    assert_eq!(leading(&tree("1 + A^2"), 2.0 / PI, "0", 4.0 / PI)["residue"], 1);
    leading(&tree("1 + A + A^2"), 27f64.sqrt() / (2.0 * PI), "0", 27f64.sqrt() / (2.0 * PI));
    leading(&tree("exp(A)"), 1.0, "-1", 1.0);
    leading(&tree("2 exp(A) - 1"), 1.0 / LN_2, "-1", 1.0);
    leading(&tree("1/(1 - A)"), 2.0, "-3/2", 0.5 / PI.sqrt());
    // `(1 - 2z)^(-1/2) - 1`
    assert_near(&leading(&tree("(1 + A)^3"), 2.0, "-1/2", PI.sqrt().recip())["corrections"][0]["coefficient"], -0.125);
}

#[test]
fn a_solution_that_may_hide_below_the_precision_is_not_ruled_out() {
    let found = partly_analysed("a(n) = 2^n/(n + 1) + (201/100)^n/10^1000");
    assert!(found["radius"].is_null() && found["estimate"].is_null(), "{found}");
}

#[test]
fn counts_that_end_late_are_finite() {
    assert_eq!(analysed("a(n) = binomial(1000, n)", &[])["asymptotics"], Value::Array(Vec::new()));
}

#[test]
fn a_late_odd_power_leaves_a_separable_equation_no_period() {
    let spec = "labelled; y' = 1/(1 - y^2) + (sinh(y) - y)^71; y(0) = 0";
    assert_ne!(on_spec("analyse", spec, &["--format", "json"]).json()["period"], 2);
}

/// The constants of the only estimate, which must be conjectured.
#[track_caller]
fn conjectured(spec: &str) -> Value {
    let found = on_spec("analyse", spec, &["--format", "json", "--extrapolate"]).exits(3).json();
    let constants = found["estimate"][0]["where"].clone();
    assert!(found["asymptotics"].is_null() && constants["C"]["status"] == "conjectured", "{found}");
    constants
}

#[test]
fn extrapolation_prints_only_right_digits_of_a_divergent_series() {
    // Connected chord diagrams are a share `1/e` of all `(2n - 1)!! ~ 2^n n!/sqrt(pi n)` (Stein and Everett).
    let chords = "a(n) = (n - 1) sum(a(k) a(n - k), k = 1..n - 1); a(1) = 1";
    let constant = &conjectured(chords)["C"];
    let digits = constant["decimal"].as_str().unwrap().len() - 2;
    assert!(digits >= 8, "{constant}");
    assert!((decimal(constant) - 1.0 / (E * PI.sqrt())).abs() < 10f64.powi(-(digits.min(15) as i32)), "{constant}");

    let plain = on_spec("analyse", chords, &[]).exits(3).stdout;
    assert!(plain.contains("--extrapolate") && !plain.contains("conjectured"), "{plain}");
    on_spec("verify", &format!("{chords}\nclaim a(n) ~ 2^n n!/(e sqrt(pi n))"), &[]).exits(3);
}

#[test]
fn extrapolation_gives_nothing_outside_its_scale() {
    // Binary partitions grow like `exp(log(n)^2)`, and Bell's numbers like `(n/log(n))^n`.
    // The logarithm in the third would pass for a small power of `n`.
    for spec in [
        "a(n) = a(n - 1) + a(floor(n/2)); a(0) = 1",
        "a(n) = sum(binomial(n - 1, k) a(k), k = 0..n - 1); a(0) = 1",
        "a(n) = n^n (10^6 + sum(1/k, k = 1..n + 1))",
    ] {
        let found = on_spec("analyse", spec, &["--format", "json", "--extrapolate"]).exits(3).json();
        assert!(found["estimate"].as_array().is_none_or(Vec::is_empty), "{found}");
    }
}

#[test]
fn a_recurrence_that_only_excuses_irregular_counts_is_not_guessed() {
    // The counts are larger at each multiple of 7, without bound.
    let spec = "A(x) = (1 - x^8)/(1 - x) A(x^7); A(0) = 1";
    assert!(on_spec("analyse", spec, &["--format", "json", "--extrapolate"]).exits(3).json()["estimate"].is_null());
}
