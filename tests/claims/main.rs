//! Verdicts of `gfa verify`. The true statements are classical results; the false ones are made from them.

#[path = "../common/mod.rs"]
mod common;

mod asymptotics;
mod constants;
mod counts;
mod expansions;
mod scales;
mod series;

use serde_json::Value;

/// Binary trees by internal nodes, with `u` marking those that have two leaves.
const CATALAN: &str = "mark u\nC = 1 + z*(u - 1) + z*C^2";
const FIBONACCI: &str = "F = z/(1 - z - z^2)";
const CAYLEY: &str = "labelled\nT = z*Set(T)";
/// Binary trees by all their nodes, which have odd sizes only.
const ODD_TREES: &str = "T = z + z*T^2";

/// Checks each `(statement, expected)` as a claim. `expected` starts with `true`, `false` or `undecided`; its further
/// parts, separated by `; `, are each the basis (`proved`, `100 terms`), the right value, or part of a note or reason.
#[track_caller]
fn check(definitions: &str, cases: &[(&str, &str)]) {
    let claims: Vec<String> = cases.iter().map(|(statement, _)| format!("claim {statement}\n")).collect();
    let output =
        common::on_spec("verify", &format!("{definitions}\n{}", claims.concat()), &["--format", "json"]).json();
    let verdicts = output["claims"].as_array().unwrap();
    assert_eq!(verdicts.len(), cases.len());
    let faults = cases.iter().zip(verdicts).filter(|((_, expected), verdict)| !is_as_expected(verdict, expected));
    let faults: Vec<String> =
        faults.map(|((_, expected), verdict)| format!("wanted {expected}\n found {verdict}")).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn is_as_expected(verdict: &Value, expected: &str) -> bool {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let basis = match &verdict["basis"]["count"] {
        Value::Null => text(&verdict["basis"]["kind"]),
        count => format!("{count} {}", text(&verdict["basis"]["kind"])),
    };
    let remarks = format!("{} {} {}", verdict["right"]["text"], verdict["notes"], verdict["why"]);
    let mut parts = expected.split("; ");
    let outcome = match parts.next() {
        Some("true") => "passed",
        Some("false") => "failed",
        _ => "undecided",
    };
    verdict["verdict"] == outcome && parts.all(|part| basis == part || remarks.contains(part))
}

#[test]
fn the_exit_status_follows_the_worst_verdict() {
    let verify = |claims: &str| common::on_spec("verify", &format!("{CATALAN}\n{claims}"), &[]);
    let undecidable = "count(C) ~ 4^n exp(n^2)";
    verify("claim radius(C) = 1/4\nrefute radius(C) = 1/3").exits(0);
    verify("refute radius(C) = 1/4").exits(1);
    verify(&format!("claim {undecidable}")).exits(3);
    verify(&format!("refute {undecidable}")).exits(3);
    verify(&format!("claim {undecidable}\nclaim radius(C) = 1/3")).exits(1);
}

#[test]
fn a_constant_without_a_value_is_a_mistake_in_the_file() {
    let spec = format!("{CATALAN}\nrefute radius(C) = 1/(sqrt(4) - 2)");
    common::on_spec("verify", &spec, &[]).refuses(&["test.spec:3:", "no real value"]);
}

#[test]
fn enormous_formulas_are_undecided() {
    let claims = [
        "radius(C) = 1/4 + 1/10^10^10",
        "radius(C) = 1/4 + 1/10^10^7",
        "radius(C) = factorial(10^9)",
        "radius(C) = sum(k, k = 1..10^12)",
        "radius(C) = floor(exp(10^8))",
        "count(C) = binomial(10^100, 10^50)",
    ];
    check(CATALAN, &claims.map(|claim| (claim, "undecided")));
}
