use super::model::Model;
use super::*;
use crate::asymptotics::Solution;
use crate::number::Rough;
use crate::series;
use crate::tests::{Float, RngExt, seeded, system};

fn behaviour(equations: &str, depth: usize) -> Result<Behaviour> {
    let system = crate::normal::regular_at_zero(&system(equations).without_substitutions())?;
    let problem = Problem { roots: vec![system.root], system, companions: Vec::new(), bits: 128 };
    let method = start(&problem)?.or(start_with_sums(&problem)?).ok_or_else(|| Error::undecided("not started"))?;
    let found = method.behaviours(depth)?;
    Solution::new(problem, method).guard(&found, depth)?;
    Ok(found[0].clone())
}

/// The largest error against the exact coefficients at twelve sizes, relative to the largest of those.
fn error(equations: &str, found: &Behaviour, size: usize) -> f64 {
    let system = system(equations);
    let exact = series::coefficients(&system, &[system.root], size + 11).unwrap().remove(0);
    let growth = Float::with_val(128, found.radius.as_ref().unwrap().ball().mid());
    let scaled = |value: Float, n: usize| (value * rug::ops::Pow::pow(growth.clone(), n as u32)).abs().to_f64();
    let predicted =
        |n| found.asymptotics.as_ref().unwrap().at_size(n).map_or(Float::new(128), |each| each.at(n, usize::MAX, 128));
    let largest = |of: &dyn Fn(usize) -> Float| (size..size + 12).map(|n| scaled(of(n), n)).fold(0.0, f64::max);
    largest(&|n| predicted(n) - &exact[n]) / largest(&|n| Float::with_val(128, &exact[n]))
}

#[test]
fn expansions_agree_with_exact_coefficients() {
    let mut misses = Vec::new();
    for (equations, tolerance, is_rigorous) in [
        ("F = tan(z)", 1e-25, true),
        ("F = 1/(1 + 2z exp(z))", 1e-25, true),
        ("F = 1/(1 - 3z cos(z))^(1/3)", 1e-6, true),
        ("F = sin(z)/(1 - sin(z))", 1e-25, true),
        ("F = exp(z)/(2 - cosh(z^3))", 1e-9, true),
        ("F = exp(z) arctan(z)", 1e-5, true),
        ("F = log(1 + z + 2z^2) exp(z)", 1e-5, true),
        ("F = (1 - z)^(1/2) cos(2 log(1 + z))", 1e-4, true),
        ("F = exp(z log(1/(1 - z - z^2)))", 1e-5, true),
        ("F = z/log(1/(1 - z))", 0.1, true),
        ("F = log(log(1/(1 - z))/z)/(1 - z)", 0.02, true),
        ("F = sqrt(log(1/(1 - z))/z)/(1 - z)", 0.02, true),
        ("F = z + sin(F)^2", 1e-4, true),
        ("F = exp(z - z^3 F^3)", 1e-4, true),
        ("F = 1 + log(1 + z^2 F^2)/(2z)", 1e-4, true),
        ("F = z exp(G); G = z cos(F) + F G", 1e-4, true),
        ("F = 1/(1 + W); W = -z exp(-W)", 1e-6, true),
        ("F = z/(exp(z) - 1)", 1e-25, true),
        ("F = exp(z) Integral(z tan(z))", 1e-5, true),
        ("F = exp(Integral(exp(z)/(1 + z)^(1/2)))", 1e-4, false),
        ("F = 1 + z F/F(z^2)", 1e-9, false),
    ] {
        let found = behaviour(equations, 3).unwrap_or_else(|why| panic!("{equations}: {why}"));
        let error = error(equations, &found, 150);
        if !(error < tolerance && found.is_rigorous == is_rigorous) {
            misses.push((equations, error, found.is_rigorous));
        }
    }
    assert!(misses.is_empty(), "{misses:?}");
}

#[test]
fn radii_have_the_closed_forms_that_solving_by_hand_gives() {
    for (equations, radius) in [
        ("F = tanh(z)", "pi/2"),
        ("F = z/(exp(z) - 1)", "2*pi"),
        ("F = 1/(1 - 3 log(1 + z))", "exp(1/3) - 1"),
        ("F = 1/(1 - z exp(z))", "LambertW(1)"),
        ("F = 1/(2 - z - exp(z))", "2 - LambertW(e^2)"),
        ("F = 1/(1 - 3 sin(z))", "arctan(1/(2*sqrt(2)))"),
    ] {
        let found = behaviour(equations, 1).unwrap().radius.unwrap().describe(20, true);
        assert_eq!(found.exact.as_deref(), Some(radius), "{equations}");
    }
}

#[test]
fn what_only_looks_like_a_singularity_is_passed() {
    for (equations, radius) in [
        // Removable, at a zero of the divisor and at a branch point of a part.
        ("F = (exp(2z) - 4)/(exp(z) - 2)/(3 - z)", 3.0),
        ("F = cosh(sqrt(1 - z) z)/(2 - z)", 2.0),
        // The divisor vanishes at -3/4 on the other sheet of the root.
        ("F = exp(z)/(2 + sqrt(1 - 4z/9)) + 1/(1/2 + sqrt(1 + z))", 1.0),
        // A branch point of high order is no removable one.
        ("F = exp(z) (1 - z)^(35/2) + 1/(2 - z)", 1.0),
        // A pole that is nearer by a hair, and one that is not.
        ("F = 1/(2 - exp(z)) + 1/(1 + 1000000000z/693147180)", 693_147_180.0 / 1e9),
        ("F = 1/(2 - exp(z)) + 1/(1 - 1000000000z/693147181)", std::f64::consts::LN_2),
    ] {
        let found = behaviour(equations, 1).unwrap_or_else(|why| panic!("{equations}: {why}"));
        assert!((found.radius.unwrap().to_f64() / radius - 1.0).abs() < 1e-14, "{equations}");
    }
}

#[test]
fn a_residue_on_which_the_nearest_poles_cancel_has_the_next_ones() {
    let found = behaviour("F = tan(z) + 1/(2 - z)", 1).unwrap().asymptotics.unwrap();
    let growths = Vec::from_iter(found.residues.iter().map(|each| each.factor.scale.growth.to_f64()));
    assert_eq!(growths, [0.5, std::f64::consts::FRAC_2_PI]);
}

#[test]
fn cosines_that_agree_on_a_residue_are_joined() {
    // The odd part has four poles, and the even counts are those of `1/(2 + z)`.
    let equations = "F = 1/(2 + z) + z/(1 + z^2 + 2z^4)";
    let found = behaviour(equations, 1).unwrap();
    assert!(error(equations, &found, 150) < 1e-25);
    let [even, odd] = &found.asymptotics.unwrap().residues[..] else { panic!("two residues") };
    assert_eq!((even.at(10, 1, 64).to_f64(), odd.series.terms.len()), (0.5f64.powi(11), 1));

    // Here the odd counts are those of the last summand alone.
    let equations = "F = exp(z)/(1 - z + 2z^2) + exp(-z)/(1 + z + 2z^2) + z^41 exp(z)/(1 - z + 2z^2)";
    assert_eq!(behaviour(equations, 1).unwrap().asymptotics.unwrap().period, 2);

    let equations = "F = z/(1 + 2z^3 exp(z^3))";
    let found = behaviour(equations, 1).unwrap();
    assert!(found.is_rigorous && error(equations, &found, 150) < 1e-15);
    assert_eq!(found.asymptotics.unwrap().residues[0].series.terms.len(), 1);
}

#[test]
fn a_tie_without_proof_is_only_numeric_and_an_essential_singularity_is_refused() {
    assert!(!behaviour("F = 1/(1 - z cos(z) - z^2) + 2/(1 + z cos(z) - z^2)", 1).unwrap().is_rigorous);
    assert!(behaviour("F = exp(-z/(1 - z))", 1).unwrap_err().to_string().contains("essential"));
}

#[test]
fn what_starts_or_turns_beyond_the_first_counts_is_refused() {
    for equations in [
        // The odd counts start at 213.
        "F = 1/cos(z) + (sin(z) - z)^71/(1 - z^2/4)",
        // The radii are below 1/9, and 0.
        "F = 1/(1 - 2 sum(z^k (1 + floor(k/300) 9^k), k = 1..inf))",
        "F = 1/(1 - 2 sum(z^k (1 + k!/1000^k), k = 1..inf))",
        // The radii are at most 1/3 and 1/9.
        "F = 1/(1 - sum(z^k (1 + 3^k/(k + 20)^20/(k + 10)^20), k = 1..inf))",
        "F = 1/(1 - z - sum(z^k/k^2 + (9z)^((k + 20)^2), k = 1..inf))",
        "F = 1/(1 - z - sum(z^k/k^2 + (9z)^(20*20 k)/k, k = 1..inf))",
        "F = 1/(1 - 3 sum(z^k 2^(k^2)/2^(900k) + z^k, k = 1..inf))",
        // It diverges, since sigma(k)/k is unbounded.
        "F = 1/(1 - z - Sum_{k>=1} (11/10)^sigma(k) z^k)",
        "F = 1/(1 - z - Sum_{k>=1} z^k (1 + z)^sigma(k))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k Product_{d|k} (11/10)^d)",
        // At each z > 0, the terms grow without bound or have poles.
        "F = 1/(1 - 3 Sum_{k>=1} z^k/(1 - k z/100))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k/(1 - k z (z/z)^k/100))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k Product_{j=1..k} (1 + j/1000))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k exp(k^2 z/100))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k (1 + Product_{j=1..k} j/1000))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k Product_{j=1..k} (1 + j z/100))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k (1 + z/20)^(k^2/20))",
        // The first counts suggest 1/2, but the radii are at most 0.43.
        "F = 1/(1 - Sum_{k>=1} (z^k + 10000^(k - 24) z^(10k)))",
        "F = 1/(1 - Sum_{k>=1} (z^k + (10000z)^(k - 4) z^(9k + 4)))",
        "F = 1/(1 - Sum_{k>=1} z^k/(1 - 1000^(k - 24) z^(8k)))",
        // The radii are at most 1/9.
        "F = 1/(1 - Sum_{k>=1} z^k (1 + Sum_{j=20..k/20} 9^k))",
        "F = 1/(1 - 2z - Sum_{k>=1} (z^k/k^2 + Sum_{j>=20} (9z)^(j^2 k)))",
        "F = 1/(1 - 2z - Sum_{k>=1} (z^k/k^2 + Sum_{j>=20} (9z)^(10j k)))",
        "F = 1/(1 - 2z - Sum_{k>=1} (z^k/k^2 + (9z)^(k^5)))",
        "F = 1/(1 - 3 Sum_{k>=1} z^k (1 + Sum_{j=200..k} 9^j)/(1 - z^k))",
    ] {
        assert!(behaviour(equations, 1).is_err(), "{equations}");
    }
}

#[test]
fn a_sum_whose_terms_are_at_most_exponential_is_summed() {
    // Each sum with its term, in doubles. The radius of `1/(1 - 2 sum)` is where the sum is 1/2.
    type Summand = fn(i32, f64) -> f64;
    let sums: [(&str, Summand); 6] = [
        ("z^(k^2)", |k, z| z.powi(k * k)),
        ("z^(2^k - 1)", |k, z| z.powf(2f64.powi(k) - 1.0)),
        ("k z^k/(1 - 2^k z^k)", |k, z| f64::from(k) * z.powi(k) / (1.0 - (2.0 * z).powi(k))),
        ("z^k (1 + z^k)^(k^2)", |k, z| z.powi(k) * (1.0 + z.powi(k)).powi(k * k)),
        ("z^k/k!^2", |k, z| (1..=k).map(|j| z / f64::from(j * j)).product()),
        ("z^k/Product_{j=1..k} (1 - z^j)", |k, z| (1..=k).map(|j| z / (1.0 - z.powi(j))).product()),
    ];
    for (written, term) in sums {
        let radius = behaviour(&format!("F = 1/(1 - 2 Sum_{{k>=1}} {written})"), 1).unwrap().radius.unwrap().to_f64();
        assert!(((1..60).map(|k| term(k, radius)).sum::<f64>() - 0.5).abs() < 1e-12, "{written}");
    }
}

#[test]
fn models_hold_the_functions_that_they_stand_for() {
    let mut random = seeded(1);
    for _ in 0..300 {
        let mut draw = |size: f64| Rough::new(random.random_range(-size..size), random.random_range(-size..size));
        let (t, mut model) = (Rough::from_polar(1.0, draw(4.0).re), Model::constant(draw(0.2) + 1.0).widened(0.01));
        (1..8).for_each(|k| model.coefficients[k] = draw(0.25f64.powi(k as i32) * 0.8));
        let value = model.at(t) + draw(0.007);
        for (found, expected) in [
            (&model * &model, value * value),
            (model.exp(), value.exp()),
            (model.inverse(), value.inv()),
            (model.log(model.coefficients[0].arg()), value.ln()),
            (model.shifted(3).lowered(3), value),
        ] {
            assert!((found.at(t) - expected).norm() <= found.error && found.error < 0.2, "{found:?}");
        }
    }
}
