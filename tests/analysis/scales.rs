//! How estimates beyond `C g^n n^e` are written.

use crate::{analysed, common};

/// The text with its lines joined.
fn text(spec: &str, terms: &str) -> String {
    let output = common::on_spec("analyse", spec, &["--terms", terms]).exits(0).stdout.clone();
    output.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn classical_estimates_read_as_they_are_published() {
    for (spec, terms, parts) in [
        ("F = product(1/(1 - z^k), k = 1..inf)", "1", &["~ exp(pi sqrt(2 n/3)) / (4 sqrt(3) n)"][..]),
        ("labelled; F = z/(exp(z) - 1)", "1", &["~ 2 n! / (2 pi)^n for n = 2 mod 4"]),
        ("F = z/(1 - 2z + 5z^2)", "1", &["~ 5^(n/2) sin(arctan(2) n) / 2"]),
        (
            "labelled; F = exp(exp(z) - 1)",
            "2",
            &["r exp(r) = n", "-5 h_3^2 / (24 h_2^3) + h_4 / (8 h_2^2)", "h_2 = (r^2 + r) exp(r)"],
        ),
    ] {
        let found = text(spec, terms);
        assert!(parts.iter().all(|part| found.contains(part)), "{found}");
    }
}

#[test]
fn cosines_of_one_order_stand_together() {
    let found = text("F = (1 + z)/(1 + z^2 + 2z^4)", "1");
    assert!(found.matches("cos(").count() == 2 && !found.contains("corrections"), "{found}");
}

#[test]
fn a_complex_saddle_point_is_said_to_need_a_real_part() {
    let spec = "labelled; F = exp(1 - exp(z))";
    assert!(text(spec, "1").contains("~ Re("));
    let found = analysed(spec, &[]);
    assert_eq!(found["estimate"][0]["saddle"]["complex"], true);
    assert!(found["remarks"][0].as_str().unwrap().contains("real part"));
}

/// The radius is `exp(-1 - r^150)`, which is `1/e` to 65 digits.
#[test]
fn a_part_of_high_degree_leaves_no_false_closed_form() {
    assert!(analysed("T = z exp(T + z^150)", &[])["radius"]["exact"].is_null());
}
