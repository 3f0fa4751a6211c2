//! The factors of an asymptotic term as a formula.

use rug::Rational;

use crate::analysis::Term;
use crate::local::{Expansion, Gauge};
use crate::number::Real;
use crate::report::TEXT_DIGITS;
use crate::report::formula::Formula;

/// Gives the formula that stands for a number.
type Write<'a> = &'a mut dyn FnMut(&Real) -> Formula;

/// A term of the coefficients as one of the counts.
pub fn times_factorial(term: &Term, is_labelled: bool) -> Term {
    let mut term = term.clone();
    term.scale.factorial += u32::from(is_labelled);
    term
}

/// The factors times the term's powers of `n` and its logarithms, as one fraction if a power is negative.
pub fn with_scale(factors: Vec<Formula>, term: &Term) -> Formula {
    with_powers(factors, term, &mut |value| Formula::number(value.decimal(TEXT_DIGITS)))
}

/// Likewise. `write` gives an irrational exponent.
pub fn with_powers(mut factors: Vec<Formula>, term: &Term, write: Write) -> Formula {
    let (size, scale) = (Formula::name("n"), &term.scale);
    let logarithm = Formula::function("log", size.clone());
    let mut powers =
        vec![(logarithm.clone(), &scale.log_power), (Formula::function("log", logarithm), &scale.log_log_power)];
    match scale.irrational_exponent() {
        Some(exponent) => factors.push(size.raised_to(write(&exponent))),
        None => powers.insert(0, (size, &scale.exponent)),
    }
    let is_multiple = matches!(&factors[..], [only] if only.is_coefficient());
    let (mut above, mut below) = (factors, Vec::new());
    for (base, power) in powers {
        if *power < 0 { &mut below } else { &mut above }.push(base.raised_to_rational(&power.as_abs()));
    }
    if is_multiple && below.is_empty() { Formula::product(above) } else { Formula::fraction(above, below) }
}

/// The whole of a term that does not oscillate, given its constant and its growth. `write` gives any other number.
pub fn with_growth([constant, growth]: [Formula; 2], term: &Term, write: Write) -> Formula {
    let (size, mut term) = (Formula::name("n"), term.clone());
    let scale = &mut term.scale;
    let placed = |power: Formula, sign: &Rational| if *sign < 0 { Formula::fraction([], [power]) } else { power };
    let raised = |base: Formula, power: &Rational| placed(base.raised_to_rational(&power.as_abs()), power);
    let mut factors = vec![constant, raised(Formula::Factorial(Box::new(size.clone())), &scale.factorial)];
    if !scale.tower.is_zero() {
        // The power of `n` joins it where both stand on one side of the fraction.
        let is_joined = scale.irrational.is_none() && scale.exponent.cmp0() == scale.tower.cmp0();
        let offset = if is_joined { std::mem::take(&mut scale.exponent).abs() } else { Rational::new() };
        factors.push(placed(size.raised_to(line(&scale.tower.as_abs(), &offset)), &scale.tower));
    }
    factors.push(to_the_size(growth));
    if !scale.stretch.terms().is_empty() {
        factors.push(applied("exp", &scale.stretch, write));
    }
    factors.extend(scale.saddles.iter().map(|(saddle, power)| raised(saddle.formula(), power)));
    with_powers(factors, &term, write)
}

/// `slope n + offset`, over one denominator.
fn line(slope: &Rational, offset: &Rational) -> Formula {
    let below = slope.denom().clone().lcm(offset.denom());
    let [slope, offset] = [slope, offset].map(|part| Formula::number(part.clone() * &below));
    Formula::fraction([Formula::sum([Formula::product([slope, Formula::name("n")]), offset])], [Formula::number(below)])
}

/// `growth^n`, with no power of a root and none of a reciprocal.
fn to_the_size(growth: Formula) -> Formula {
    let size = Formula::name("n");
    match growth {
        Formula::Power(base, rate) if !matches!(*rate, Formula::Number(_)) || *base == Formula::name("e") => {
            base.raised_to(Formula::fraction([*rate, size], []))
        }
        Formula::Root(base) => base.raised_to(Formula::fraction([size], [Formula::number(2)])),
        Formula::Quotient(above, below) if above.is("1") && !matches!(*below, Formula::Number(_)) => {
            Formula::fraction([], [to_the_size(*below)])
        }
        _ => growth.raised_to(size),
    }
}

/// The cosine of an angle. If its phase is a multiple of `pi/2`, that goes into a sign or a sine.
pub fn circular(angle: &Expansion, write: Write) -> Formula {
    let quarter = Real::pi(angle.bits()).scale(&(1, 2).into());
    let quarters =
        (&angle.coefficient(&Gauge::default()) / &quarter).as_rational().filter(|it| it.is_integer()).cloned();
    let Some(quarters) = quarters.map(|quarters| quarters.numer().mod_u(4)) else {
        return applied("cos", angle, write);
    };
    let name = if quarters % 2 == 0 { "cos" } else { "sin" };
    let value = applied(name, &angle.retaining(|gauge| *gauge != Gauge::default()), write);
    if matches!(quarters, 1 | 2) { value.negated() } else { value }
}

/// `c sqrt(n)` with a single root, as in `pi sqrt(2n/3)`, if `c` or `c/pi` is the root of a rational.
fn with_one_root(coefficient: &Real) -> Option<Formula> {
    let units = [(Real::rational(1, 64), Formula::number(1)), (Real::pi(coefficient.bits()), Formula::Pi)];
    units.into_iter().find_map(|(unit, written)| {
        let share = Some(coefficient / &unit).filter(|share| share.as_rational().is_none())?;
        let root = Formula::Root(Box::new(line((&share * &share).as_rational()?, Rational::ZERO)));
        Some(Formula::product([Formula::number(share.sign()? as i8), written, root]))
    })
}

/// A function of a sum of powers of `n`.
pub fn applied(function: &str, sum: &Expansion, write: Write) -> Formula {
    let terms = sum.terms().iter().map(|term @ (gauge, coefficient)| {
        // A name or a decimal stays apart from the root.
        let written = write(coefficient);
        let is_closed = *gauge == Gauge::power((-1, 2)) && written.to_string().contains("sqrt");
        is_closed
            .then(|| with_one_root(coefficient))
            .flatten()
            .unwrap_or_else(|| with_scale(vec![written], &Term::of(term)))
    });
    Formula::function(function, Formula::sum(terms))
}
