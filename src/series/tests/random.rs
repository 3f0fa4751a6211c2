//! Seeded random equations, on which every method must agree with the naive twin.

use super::naive::{number, solve};
use super::*;
use crate::number::lanes::Vectors;
use crate::series::bounds::ClearedPlan;
use crate::series::denominators::{Denominators, IndexFactor};
use crate::series::expansion::Exact;
use crate::series::multimodular::Images;
use crate::series::plan::SeriesPlan;
use crate::series::tuning::Tuning;
use crate::series::{Request, distribution};

const LOWERED: Tuning = Tuning {
    exact_block: 1,
    modular_block: 2,
    modular_radix: 2,
    modular_repeats: 2,
    modular_from: 0,
    parallel_from: 0.0,
    skipped_vectors: 0,
};

/// An expression with no constant term. `B` has one.
fn expression(random: &mut Random, labelled: bool, depth: usize) -> String {
    if depth == 0 {
        return pick(random, &["z", "z", "A", "A", "A", "(z*B)", "(u*A)", "(u*z)", "z^2", "A(z^2,u^2)"]).into();
    }
    let depths = (random.random_range(0..depth), random.random_range(0..depth));
    let (x, y) = (expression(random, labelled, depth - 1), expression(random, labelled, depths.0.min(depths.1)));
    let weight = pick(random, &["1", "1", "2", "(-1)", "(-3)", "(1/2)", "(u - 1)", "100000000000000000000"]);
    let bound = pick(random, &[">= 1", ">= 2", "= 2", "= 3"]);
    let kind = pick(random, if labelled { &["Seq", "Set", "Cyc"] } else { &["Seq", "MSet", "PSet", "Cyc"] });
    match random.random_range(0..16) {
        0..=2 => format!("({x} + {weight}*{y})"),
        3 | 4 => format!("({x}*{y})"),
        5 => format!("({x}*B)"),
        6 => format!("({x}/({} - {y}))", pick(random, &["1", "1", "2", "-1"])),
        7 => format!("((1 + {weight}*{x})^({}) - 1)", pick(random, &["1/2", "-1/2", "2/3", "3"])),
        8 => format!("(exp({x}) - 1)"),
        9 => format!("log(1 + {x})"),
        10 => format!("((1 - sqrt(1 - 4*z*{x}))/(2*z))"),
        11 => format!("A({}, u)", pick(random, &["z^2 + z^3", "2*z", "z + z^2", "z*B", "A", "u*z"])),
        _ => format!("{kind}({x}, {bound})"),
    }
}

fn equations(seed: u64) -> String {
    let (random, labelled) = (&mut seeded(seed), seed.is_multiple_of(3));
    let [a, b, c] = [2, 1, 1].map(|depth| expression(random, labelled, depth));
    let (heading, first) = (if labelled { "labelled\n" } else { "" }, pick(random, &["z", "u*z", "z^2"]));
    let second = pick(random, &["z*", "z*", "z*B*", "A*"]);
    format!("{heading}mark u\nA(z,u) = {first} + z*{a} + {second}{b}\nB(z,u) = 1 + {c}\n")
}

/// With each kind of vector instruction of this processor, and then with none.
fn on_all_instructions(tuning: Tuning) -> impl Iterator<Item = Tuning> {
    (0..=Vectors::available().count()).map(move |skipped_vectors| Tuning { skipped_vectors, ..tuning })
}

/// The exact expansion and, where the denominators have a bound, the multimodular ones.
fn expansions(plan: &SeriesPlan, upto: usize, tuning: Tuning) -> Vec<Vec<BigRational>> {
    let request = Request { tuning, ..Request::new(upto, false, &|_| ()) };
    let modular = on_all_instructions(tuning).filter_map(|tuning| {
        let (cleared, request) = (ClearedPlan::new(plan, Denominators::of(plan)?, upto), Request { tuning, ..request });
        Some(Images::new(cleared.unwrap(), &request, 0.0, |_| true).unwrap().unwrap().coefficients().unwrap())
    });
    let tables = [Exact::new(plan, &request).finish().unwrap()].into_iter().chain(modular);
    tables.map(|table| table[0].iter().map(foreign).collect()).collect()
}

#[test]
fn both_arithmetics_agree_with_naive_iteration() {
    let (upto, mut modular) = (9, 0);
    for seed in 0..60 {
        let text = equations(seed);
        let system = system(&text);
        let expected = naive_coefficients(&system, upto);
        let found = expansions(&SeriesPlan::new(&system, &[system.root], None).unwrap().factored(), upto, LOWERED);
        assert!(found.iter().all(|series| *series == expected), "{text}");
        modular += usize::from(found.len() > 1);
    }
    assert!(modular >= 40);
}

#[test]
fn a_logarithm_needs_no_factorial_unless_it_is_multiplied_or_shifted() {
    for (text, factor) in [
        ("L = log(1/(1 - A))\nA = z + Cyc(A, >= 3)", IndexFactor::Index),
        ("M = L + 3 L(z^2) + A^2\nL = log(1 + A)\nA = z + z A^2", IndexFactor::Index),
        ("M = z log(1 + A)\nA = z + z A^2", IndexFactor::Factorial),
        ("M = A log(1 + A)\nA = z + z A^2", IndexFactor::Factorial),
        ("M = Seq(log(1 + A))\nA = z + z A^2", IndexFactor::Factorial),
        ("M = exp(A)\nA = z + z A^2", IndexFactor::Factorial),
    ] {
        let system = system(text);
        let plan = SeriesPlan::new(&system, &[system.root], None).unwrap();
        assert_eq!(Denominators::of(&plan).unwrap().factor, factor, "{text}");
        let expected = naive_coefficients(&system, 9);
        let found = expansions(&plan, 9, LOWERED);
        assert!(found.len() > 1 && found.iter().all(|series| *series == expected), "{text}");
    }
}

#[test]
fn blocks_of_every_level_agree_with_plain_sums() {
    let plain = Tuning { exact_block: 1 << 20, modular_block: 1 << 20, ..Tuning::FASTEST };
    for seed in 100..130 {
        let text = equations(seed);
        let system = system(&text);
        let plan = SeriesPlan::new(&system, &[system.root], None).unwrap();
        let lowered = Tuning { modular_radix: 2 << (seed % 2), ..LOWERED };
        let (expected, found) = (expansions(&plan, 37, plain), expansions(&plan, 37, lowered));
        assert!(found.iter().chain(&expected).all(|series| *series == expected[0]), "{text}");
    }
}

#[test]
fn distributions_agree_with_naive_iteration() {
    let size = 6;
    for seed in 200..250 {
        let text = equations(seed);
        let system = system(&text);
        let factor: BigRational = (1..=size).filter(|_| system.labelled).map(number).product();
        let naive = solve(&system, size, true);
        let expected: Vec<_> = naive.range((size, 0)..(size + 1, 0)).map(|(i, c)| (i.1 as i64, c * &factor)).collect();
        let plan = SeriesPlan::new(&system, &[system.root], Some(0)).unwrap().factored();
        let request = Request { tuning: LOWERED, ..Request::new(size, system.labelled, &|_| ()) };
        let modular =
            on_all_instructions(LOWERED).map(|it| distribution::polynomial(&plan, &Request { tuning: it, ..request }));
        for found in modular.chain([distribution::exactly(&plan, &request)]) {
            let found: Vec<_> = found.unwrap().terms().iter().map(|(value, count)| (*value, foreign(count))).collect();
            assert_eq!(found, expected, "{text}");
        }
    }
}

#[test]
fn sums_of_products_share_their_factors() {
    let system = system("A = z + z A B + 2z^3 A C - z^2 A^2 + z B C\nB = z + z A + z B\nC = z^2 + z C + z B");
    let plan = || SeriesPlan::new(&system, &[system.root], None).unwrap();
    assert_eq!((plan().convolutions(), plan().factored().convolutions()), (4, 2));
    let expected = naive_coefficients(&system, 14);
    assert!(expansions(&plan().factored(), 14, LOWERED).iter().all(|series| *series == expected));
}

#[test]
fn long_runs_agree_on_all_instructions_in_binary_and_in_decimal() {
    // Signs alternate, terms are missing, and coefficients leap too far for a block of bounds to have one scale.
    for text in ["A = z - 3z A^2 + z^2 A/(1 + A)", "labelled; A = z^2 exp(A)", "A = z + 10^9 z A^2"] {
        let (system, upto) = (system(text), 150);
        let plan = SeriesPlan::for_counts(&system, upto).unwrap();
        let request = Request { from: 20, ..Request::new(upto, system.labelled, &|_| ()) };
        let expected = Exact::new(&plan, &request).finish().unwrap();
        // The runs that do not wait for the bounds are too few, or too many.
        let tunings = on_all_instructions(Tuning { modular_block: 4, modular_radix: 4, ..LOWERED });
        for (tuning, sure_bits) in tunings.flat_map(|tuning| [(tuning, 0.0), (tuning, 1_500.0)]) {
            let cleared = ClearedPlan::new(&plan, Denominators::of(&plan).unwrap(), upto).unwrap();
            let request = Request { tuning, ..request };
            let images = Images::new(cleared, &request, sure_bits, |_| true).unwrap().unwrap();
            assert_eq!(images.coefficients().unwrap(), expected, "{text}");
            assert_eq!(Vec::from_iter(images.rationals()), expected[0], "{text}");
            let decimals = images.decimals();
            assert_eq!(decimals.is_some(), tuning.skipped_vectors < Vectors::available().count());
            let texts = expected[0].iter().map(|count| count.to_string());
            assert!(decimals.is_none_or(|decimals| decimals.map(|count| count.text()).eq(texts)), "{text}");
        }
    }
}

#[test]
fn bounds_are_upper_bounds_and_tight_where_nothing_cancels() {
    for text in ["A = z + z A^2", "A = z^3 + z^2 A^3", "A = z + 10^12 z A^2", "A = z + z^2 A' + z A^2"] {
        let system = system(text);
        let plan = SeriesPlan::for_counts(&system, 200).unwrap();
        let bounds = ClearedPlan::new(&plan, Denominators::of(&plan).unwrap(), 200).unwrap().bounds().unwrap();
        let exact = Exact::new(&plan, &Request::new(200, false, &|_| ())).finish().unwrap();
        for (bound, count) in bounds.0[0].iter().zip(&exact[0]) {
            assert!((0.0..=1.0).contains(&(bound - f64::from(count.numer().significant_bits()))), "{text}");
        }
    }
}
