//! Radii, expansions and limit laws, against known formulas and exact coefficients.

#[path = "../common/mod.rs"]
mod common;

mod abelian;
mod closed_forms;
mod constants;
mod critical;
mod functions;
mod hidden;
mod laws;
mod poles;
mod random_systems;
mod reasons;
mod recurrences;
mod reference;
mod regimes;
mod scales;
mod signs;
mod spellings;
mod substitutions;

use serde_json::Value;

/// The JSON of an analysis that decides everything.
#[track_caller]
fn analysed(spec: &str, arguments: &[&str]) -> Value {
    common::on_spec("analyse", spec, &[&["--format", "json"], arguments].concat()).exits(0).json()
}

/// The JSON of an analysis that leaves something undecided.
#[track_caller]
fn partly_analysed(spec: &str) -> Value {
    common::on_spec("analyse", spec, &["--format", "json"]).exits(3).json()
}

#[track_caller]
fn decimal(number: &Value) -> f64 {
    number["decimal"].as_str().unwrap_or_else(|| panic!("not a number: {number}")).parse().unwrap()
}

#[track_caller]
fn assert_near(number: &Value, expected: f64) {
    assert!((decimal(number) - expected).abs() <= 1e-12 * expected.abs(), "{number} is not {expected}");
}

/// Checks `constant * n^exponent`.
#[track_caller]
fn assert_term(term: &Value, constant: f64, exponent: &str) {
    assert_eq!(term["exponent"]["exact"], exponent, "{term}");
    assert_near(&term["constant"], constant);
}
