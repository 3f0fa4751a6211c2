use std::ops::{ControlFlow, RangeInclusive};

use super::cyclotomic::OverBinomials;
use super::rational::Fraction;
use super::stepping::Stepper;
use super::theta::ThetaQuotient;
use super::{by_recurrence, decimal, euler, splitting, stream};
use crate::algebraic::tests::random_systems;
use crate::algebraic::{Effort, recurrence};
use crate::number::Polynomial;
use crate::tests::*;

fn lines(text: &str, sizes: RangeInclusive<usize>) -> Result<Vec<(usize, String)>> {
    let mut lines = Vec::new();
    stream(&system(text), sizes, &|_| (), &mut |size, count| {
        lines.push((size, count.to_owned()));
        ControlFlow::Continue(())
    })?;
    Ok(lines)
}

fn catalan(upto: usize) -> impl Iterator<Item = (usize, BigInt)> {
    std::iter::successors(Some((0, BigInt::from(1u8))), |(n, count)| Some((n + 1, count * (4 * n + 2) / (n + 2))))
        .take(upto + 1)
}

#[test]
fn every_route_gives_the_catalan_numbers() {
    for sizes in [0..=20, 0..=600, 1_000..=3_000, 9_000..=9_001, 9_000..=9_000] {
        let expected = catalan(*sizes.end()).skip(*sizes.start()).map(|(n, count)| (n, count.to_string()));
        assert!(lines("C = 1 + z*C^2", sizes).unwrap().into_iter().eq(expected));
    }
}

#[test]
fn the_ways_to_change_a_sum_are_those_of_the_schoolbook_table() {
    let mut ways = vec![0_u128; 3_000_001];
    ways[0] = 1;
    for coin in [1, 5, 10, 25, 50, 100] {
        (coin..ways.len()).for_each(|sum| ways[sum] += ways[sum - coin]);
    }
    let coins = "F = 1/((1 - z)(1 - z^5)(1 - z^10)(1 - z^25)(1 - z^50)(1 - z^100))";
    for size in [513, 20_001, 1_000_000, 3_000_000] {
        assert_eq!(lines(coins, size..=size).unwrap(), [(size, ways[size].to_string())]);
    }
}

#[test]
fn single_far_counts_match_their_formulas() {
    // The pairs with 5000 a + 7000 b at most the size.
    let pairs = |size: usize| (0..=size / 7_000).map(|b| (size - 7_000 * b) / 5_000 + 1).sum::<usize>();
    for (text, size, expected) in [
        ("F = 1/((1 - z)*(1 - z^2))", 1_000_000_000_000, BigInt::from(500_000_000_001_u64)),
        ("F = 1/((1 - z)(1 - z^5000)(1 - z^7000))", 1_000_000_000, pairs(1_000_000_000).into()),
        ("labelled; F = 1/(1 - z)^2", 900, (1..=901_u32).product()),
        ("P = MSet(Seq(z, >= 1), <= 3)", 9_999, ((10_002 * 10_002 + 6) / 12).into()),
        ("a(n) = n^3 + 1", 1_000_000_000, BigInt::from(10).pow(27) + 1),
        ("a(n) = a(n - 1) + a(n - 2) - a(n - 3); a(0) = 1, a(1) = 1, a(2) = 2", 999_999_999, 500_000_000.into()),
        // It has no recurrence.
        ("labelled; F = exp(z)", 600, 1.into()),
    ] {
        assert_eq!(lines(text, size..=size).unwrap(), [(size, expected.to_string())], "{text}");
    }
}

#[test]
fn a_fraction_gives_the_coefficients_of_its_series() {
    for text in [
        "F = 0",
        "F = 1 + z^7",
        "F = (1/(1 - 2z) - 1)/z",
        "F = (z^40 - 3)/(1 - z - z^2)",
        "F = -5/7 (1 + z/3)/(2 - 3z + z^5)^2",
        "F = 1/(1 + z^2) + z^3/(1 - 9z^4)",
        "A = 1 + z B; B = z A + 2z^2 B",
        "F = (z^3 - 2/3)/((3 - 3z^2)^2 (1 - z^12) (1 + z + z^2))",
        "F = -1/(1 - z + z^3 - z^4 + z^5 - z^7 + z^8)",
    ] {
        let (system, last) = (system(text), 700);
        let (found, expected) = (recurrence(&system).unwrap(), series::counts(&system, last).unwrap());
        for size in (0..70).chain([511, 512, last]) {
            let fractions = [Fraction::of_recurrence(&found).unwrap()].into_iter();
            for fraction in fractions.chain(Fraction::of_expression(&system, &Effort::patient())) {
                assert_eq!(fraction.coefficient(size, &|_| ()).unwrap(), expected[size], "{text} at {size}");
            }
        }
    }
}

#[test]
fn a_denominator_of_high_degree_is_halved_as_binomials() {
    let below = |text: &str| {
        let terms = series::counts(&system(&format!("F = {text}")), 40).unwrap();
        OverBinomials::new(&Polynomial::constant(1), &Polynomial::from_rationals(&terms))
    };
    assert!(below("(1 - z)^2 (1 + z^7) (1 - z + z^2)").is_some());
    // The second is palindromic, with only two roots off the unit circle.
    assert!(below("1 - z - z^2").or(below("1 + z - z^3 - z^4 - z^5 - z^6 - z^7 + z^9 + z^10")).is_none());

    let size = 999_999_999;
    let ways: usize = (0..=size / 7000).map(|large| (size - 7000 * large) / 5000 + 1).sum();
    assert_eq!(lines("F = 1/((1 - z)(1 - z^5000)(1 - z^7000))", size..=size).unwrap(), [(size, ways.to_string())]);
}

#[test]
fn a_recurrence_streams_more_than_fits_in_memory() {
    let (system, mut counts) = (system("F = 1/(1 - 2z)"), Vec::new());
    stream(&system, 0..=200_000, &|_| (), &mut |size, count| {
        counts.push(count.to_owned());
        if size < 62 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
    .unwrap();
    assert_eq!(counts, Vec::from_iter((0..63).map(|size| (1_u64 << size).to_string())));
    let refusal = lines("F = 1/(1 - 2z)", 0..=300_000).unwrap_err();
    assert!(refusal.to_string().contains("would fill about"), "{refusal}");
}

#[test]
fn too_much_is_refused() {
    let far = 1_000_000_000_000;
    for (text, sizes) in [
        ("C = 1 + z*C^2", 0..=10_000_000),
        ("C = 1 + z*C^2", 1_000_000_000..=1_000_000_000),
        ("F = z^300/(1 - 2*z)", far..=far),
        ("F = 1/(1 - z)", 0..=usize::MAX),
        ("T = z*MSet(T)", 1_000_000..=1_000_000),
    ] {
        assert!(matches!(lines(text, sizes), Err(Error::Input(_))), "{text}");
    }
}

#[test]
fn the_sink_can_stop_the_stream() {
    let mut seen = 0;
    let mut sink = |size: usize, _: &str| {
        seen += 1;
        if size == 9 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    stream(&system("C = 1 + z*C^2"), 0..=50_000, &|_| (), &mut sink).unwrap();
    assert_eq!(seen, 10);
}

#[test]
fn steps_and_leaps_agree_with_the_series() {
    // The first has a leading weight that vanishes at 30.
    let special = ["F = z^30*sqrt(1 - 4*z) + 1/(1 - z)", "labelled; F = sqrt(1 - 2*z - z^2)", "F = 1 + z"];
    for (text, system) in special.map(|text| (text.to_owned(), system(text))).into_iter().chain(random_systems(3, 15)) {
        let mut stepper = Stepper::new(recurrence(&system).unwrap());
        let (mut leaper, far) = (stepper.clone(), stepper.next + 90);
        let expected = series::counts(&system, far + 5).unwrap();
        assert!((0..expected.len()).all(|size| stepper.count(size) == expected[size]), "{text}");
        splitting::leap(&mut leaper, far, 75, &|_| ());
        assert!((far..expected.len()).all(|size| leaper.count(size) == expected[size]), "{text}");
    }
}

#[test]
fn decimal_steps_agree_with_the_series_and_hand_over_where_they_must() {
    let cases = [
        ("F = z*(1 + F + F^2 + F*S); S = z*(2 + F*S + S^2)", true),
        ("labelled; F = 1 - sqrt(1 - 2*z - z^2)", true),
        ("F = 1 + z^2*F^2", true),
        ("F = 1/(1 - 4000000000000000000*z - 4000000000000000000*z^2)", true),
        ("F = 1 + z", true),
        ("F = 40/(1 - z) - z/(1 - z)^2", true),
        ("F = 1/(1 + 4000000000000000000*z - z^2)", true),
        // The counts turn to fractions, and the weights outgrow a word.
        ("F = 2^40/(1 - 3*z/2)", false),
        ("F = 1/sqrt(1 - 100000000000000000*z)", false),
    ];
    let special = cases.map(|(text, is_covered)| (text.to_owned(), system(text), Some(is_covered)));
    for (text, system, is_covered) in special.into_iter().chain(random_systems(4, 15).map(|it| (it.0, it.1, None))) {
        let stepper = Stepper::new(recurrence(&system).unwrap());
        let covered = decimal::counts(&stepper).take(100).count();
        assert!(is_covered.is_none_or(|is_covered| covered > 0 && (covered == 100) == is_covered), "{text}");
        let (last, mut found) = (stepper.next + 100, Vec::new());
        let flow = by_recurrence(stepper, 0..=last, &|_| (), &mut |size, count| {
            found.push((size, count.to_owned()));
            ControlFlow::Continue(())
        });
        let expected: Vec<_> =
            series::counts(&system, last).unwrap().iter().map(|it| it.to_string()).enumerate().collect();
        assert_eq!((flow, found), (ControlFlow::Continue(last + 1), expected), "{text}");
    }
}

/// The product of `(1 - z^k)^-exponent(k)`, one binomial at a time.
fn euler_product(last: usize, exponent: impl Fn(usize) -> i64) -> Vec<BigInt> {
    let mut counts = vec![BigInt::default(); last + 1];
    counts[0] = 1.into();
    for k in 1..=last {
        for _ in 0..exponent(k) {
            (k..=last).for_each(|n| counts[n] = &counts[n] + &counts[n - k]);
        }
        for _ in exponent(k)..0 {
            (k..=last).rev().for_each(|n| counts[n] = &counts[n] - &counts[n - k]);
        }
    }
    counts
}

fn theta_quotient(text: &str, last: usize) -> Option<ThetaQuotient> {
    euler::exponents(&system(text), last).and_then(ThetaQuotient::new)
}

#[test]
fn quotients_of_sparse_series_agree_with_their_products() {
    type Exponent = fn(usize) -> i64;
    let cases: [(&str, Exponent); 9] = [
        ("P = MSet(Seq(z, >= 1))", |_| 1),
        ("P = PSet(Seq(z, >= 1))", |k| k as i64 % 2),
        ("P = MSet(Seq(z, >= 3)) PSet(z Seq(z))/(1 + z^5)", |k| {
            i64::from(k >= 3) + k as i64 % 2 - i64::from(k == 5) + i64::from(k == 10)
        }),
        ("P = MSet((z + z^4)/(1 - z^5))", |k| i64::from(k % 5 == 1 || k % 5 == 4)),
        ("P = Q(z^2)^2/Q; Q = MSet(z/(1 - z))", |k| if k % 2 == 0 { 1 } else { -1 }),
        ("Product_{k>=1} (1 - x^k)^24", |_| -24),
        ("Product_{k>=1} (1 + (-x)^k)", |k| [0, -1, 1, -1][k % 4]),
        ("Product_{k>=0} 1/((1 - x^(8k + 3))(1 - x^(8k + 5)))", |k| i64::from(k % 8 == 3 || k % 8 == 5)),
        ("Product_{k>=2} (1 - x^(3k))^3/(1 - x^k)^4", |k| 4 * i64::from(k > 1) - 3 * i64::from(k % 3 == 0 && k > 3)),
    ];
    for (text, exponent) in cases {
        let found = theta_quotient(text, 400).expect(text).counts(0, &|_| ()).unwrap().map(|count| count.text());
        assert!(found.eq(euler_product(400, exponent).iter().map(BigInt::to_string)), "{text}");
    }
}

#[test]
fn other_products_are_left_to_the_series() {
    for text in [
        "P = MSet(z/(1 - z)^2)",
        "P = MSet(z + z^2 + z^7)",
        "P = MSet(Sum_{k=1..100} z^k/(1 - z - z^k))",
        "P = MSet(z/(1 - z^3))",
        "P = MSet(z/(1 - z) + z^390)",
        "P = exp(z) MSet(z/(1 - z))",
        "P = Cyc(z/(1 - z))",
        "P = z MSet(P)",
        "P = (1 + 2z) MSet(z/(1 - z))",
        "Product_{k>=1} 1/(1 - 2x^k)",
        "Product_{k>=1} 1/(1 - x^(k^2))",
        "Product_{k>=1} (1 - x^k)^(1/2)",
    ] {
        assert!(theta_quotient(text, 400).is_none(), "{text}");
    }
}

#[test]
fn limbs_hand_on_their_carries_across_chunks() {
    // Overpartitions have `1/(1 + 2 sum((-z)^(j^2)))` as well, a recurrence that the product does not use.
    let (last, mut counts) = (9_000, vec![BigInt::from(1)]);
    for n in 1..=last {
        let term = |j: usize| &counts[n - j * j] * if j % 2 == 1 { 2 } else { -2 };
        counts.push((1..=usize::isqrt(n)).map(term).sum());
    }
    let expected = counts.iter().map(BigInt::to_string).enumerate().skip(4_000);
    assert!(lines("Product_{k>=1} (1 + x^k)/(1 - x^k)", 4_000..=last).unwrap().into_iter().eq(expected));
}
