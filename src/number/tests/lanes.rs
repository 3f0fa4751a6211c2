//! Lanes and decimal digits against long integers, at the limits of what they may be given.

use pulp::Simd;
use rug::Integer;
use rug::integer::IsPrime;

use crate::number::lanes::{LANE_PRIMES, LANES, Lanes, Moduli, OnLanes, SHORT_TERMS, ShortSum, Vectors};
use crate::number::{Decimal, DecimalCrt, PrimeField};
use crate::tests::*;

fn fields(count: usize) -> Vec<PrimeField> {
    PrimeField::among(LANE_PRIMES, 1 << 10).take(count).collect()
}

#[test]
fn the_primes_are_those_that_gmp_finds() {
    // The second range holds 3215031751, which passes for the bases 2, 3, 5 and 7.
    for range in [100..20_000, 3_215_031_000..3_215_032_000, (1 << 62) - 3_000..1 << 62] {
        let is_prime = |candidate: &u64| Integer::from(*candidate).is_probably_prime(30) != IsPrime::No;
        let expected = (range.start + 2..range.end - 2).rev().filter(is_prime);
        assert!(PrimeField::among(range, 2).map(PrimeField::prime).eq(expected));
    }
}

#[test]
fn products_and_their_sums_are_exact_at_the_largest_operands() {
    struct Trial;
    impl OnLanes for Trial {
        type Output = ();

        fn run<S: Simd>(self, simd: S) {
            let (fields, mut random) = (fields(LANES), seeded(1));
            let (moduli, prime) = (Moduli::new(simd, &fields), |lane: usize| fields[lane].prime() as f64);
            for round in 0..200 {
                let mut near = |share: f64| {
                    Lanes(
                        std::array::from_fn(|lane| (share * prime(lane)).trunc() * random.random_range(0.999..1.0))
                            .map(f64::trunc),
                    )
                };
                let check = |found: Lanes, share: f64, exact: &dyn Fn(usize) -> i128| {
                    for (lane, found) in found.0.into_iter().enumerate() {
                        assert!(found.abs() <= share * prime(lane));
                        assert_eq!((exact(lane) - found as i128) % prime(lane) as i128, 0);
                    }
                };
                let product = |a: &Lanes, b: &Lanes, lane: usize| a.0[lane] as i128 * b.0[lane] as i128;
                let sign = if round % 2 == 0 { 1.0 } else { -1.0 };
                let (long, short) = (near(17.5 * sign), near(0.52));
                check(moduli.mul(&long, &short), 1.0, &|lane| product(&long, &short, lane));
                let pairs = Vec::from_iter((0..SHORT_TERMS).map(|_| (near(0.52 * sign), near(0.52))));
                check(moduli.mul(&pairs[0].0, &short), 0.52, &|lane| product(&pairs[0].0, &short, lane));
                let mut sum = ShortSum::new(simd);
                pairs.iter().for_each(|(a, b)| sum.add(a, b));
                check(moduli.total(&sum), 0.52, &|lane| pairs.iter().map(|(a, b)| product(a, b, lane)).sum());
            }
        }
    }
    Vectors::available().for_each(|vectors| vectors.run(Trial));
}

#[test]
fn residues_give_the_digits_of_their_integer() {
    let (fields, mut random) = (fields(520), seeded(2));
    let modulus: Integer = fields.iter().map(|field| Integer::from(field.prime())).product();
    let long =
        |bits: u32| (0..bits / 60).fold(Integer::new(), |sum, _| (sum << 60) + random.random_range(0..1_u64 << 60));
    let mut values = Vec::from_iter([0, 60, 5_000, 24_700].map(long));
    values.extend([-values[3].clone(), Integer::from(-1), Integer::from(Integer::u_pow_u(10, 7_200)) - 1, modulus / 3]);
    let residues_of = |value: &Integer| Vec::from_iter(fields.iter().map(|it| it.value(it.integer(value))));
    let residues = Vec::from_iter(values.iter().map(residues_of));
    let expected =
        values.iter().enumerate().map(|(index, value)| (index + 1 < values.len()).then(|| value.to_string()));
    for vectors in Vectors::available() {
        let found =
            DecimalCrt::new(vectors, &fields).combine(values.len(), &|index, set| &residues[index][set * LANES..]);
        assert!(found.iter().map(|value| value.as_ref().map(Decimal::text)).eq(expected.clone()));
    }
}

#[test]
fn columns_of_any_length_and_sign_are_carried() {
    fn check<const DIGITS: usize>(columns: &[i128]) {
        let sum = columns.iter().rev().fold(Integer::new(), |sum, column| sum * Decimal::<DIGITS>::BASE + column);
        assert_eq!(Decimal::<DIGITS>::of_columns(columns).text(), sum.to_string(), "{columns:?}");
    }
    let mut random = seeded(3);
    for length in (0..2_000).map(|round| round % 6) {
        let mut column = || match random.random_range(0..4) {
            0 => [0, -1, 1, -1_000_000_000_000, 999_999_999_999, i64::MIN.into()][random.random_range(0..6)],
            _ => random.random::<i128>() >> random.random_range(1..128),
        };
        let columns = Vec::from_iter((0..length).map(|_| column()));
        check::<12>(&columns);
        check::<18>(&columns);
    }
}
