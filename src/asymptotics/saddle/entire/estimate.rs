//! The contribution of a saddle point as a formula in `n` and `r`, where `r` has no closed form.

use std::collections::BTreeMap;

use rug::Rational;

use super::gaussian::Gaussian;
use super::hayman::Saddle;
use super::sum::{Monomial, Sum};
use crate::asymptotics::saddle::laplace::{Correction, MOST_ORDERS, corrections};
use crate::asymptotics::saddle_point::{Abbreviated, SaddleFactor};
use crate::formula::Formula;
use crate::function::{Ring, Value};

/// Corrections stop before they would hold more monomials than this.
const LONGEST_FORMULA: usize = 6000;

/// `sqrt(2 pi)` times the contribution to the coefficient of `z^index`, with up to `terms - 1` corrections.
pub fn factor(saddle: &Saddle, index: &Formula, terms: usize) -> Value<SaddleFactor> {
    let (mut amplitude, mut exponent) = (saddle.amplitude.clone(), saddle.exponent.clone());
    if let Some((only, coefficient)) = saddle.amplitude.single() {
        exponent = exponent.add(&only.exponent);
        amplitude = Sum::term(Sum::default(), only.power, coefficient.clone());
    }
    let slope = exponent.euler_derivative()?;
    let mut derivatives = Derivatives { cumulants: vec![exponent, slope], amplitudes: vec![amplitude] };
    derivatives.extend(2, 0)?;
    let (mut kept, mut length) = (Vec::new(), 0);
    for order in 1..terms.min(MOST_ORDERS) {
        if derivatives.extend(2 * order + 2, 2 * order).is_err() {
            break;
        }
        let mut found = corrections(order);
        found.retain(|each| !derivatives.amplitudes[each.amplitude].is_zero());
        length += found.iter().map(|each| derivatives.length(each)).sum::<usize>();
        if length > LONGEST_FORMULA {
            break;
        }
        kept.extend(found);
    }
    let first = written(&derivatives.amplitudes[0]);
    let in_full = kept.iter().map(|each| derivatives.written(each, &mut |_, sum| written(sum)));
    let amplitude = Formula::sum([first.clone()].into_iter().chain(in_full));
    let envelope = derivatives.amplitudes[0]
        .terms()
        .map(|(monomial, coefficient)| written(&Sum::from_iter([(monomial.clone(), coefficient.clone())])));
    let [exponent, slope, variance] = [0, 1, 2].map(|j| written(&derivatives.cumulants[j]));
    Ok(SaddleFactor {
        amplitude,
        abbreviated: (!kept.is_empty()).then(|| derivatives.abbreviated(first, &kept)),
        envelope: envelope.collect(),
        exponent,
        slope,
        variance,
        index: index.clone(),
        near: Formula::product([number(&Gaussian::unit(saddle.quarters)), start(&saddle.top, index)]),
        is_complex: saddle.is_complex(),
    })
}

struct Derivatives {
    cumulants: Vec<Sum>,
    amplitudes: Vec<Sum>,
}

impl Derivatives {
    fn extend(&mut self, cumulants: usize, amplitudes: usize) -> Value<()> {
        for (known, last) in [(&mut self.cumulants, cumulants), (&mut self.amplitudes, amplitudes)] {
            while known.len() <= last {
                let highest = Some(&known[known.len() - 1]).filter(|highest| highest.size() <= LONGEST_FORMULA);
                known.push(highest.ok_or("the formula of the estimate would be too long")?.euler_derivative()?);
            }
        }
        Ok(())
    }

    fn length(&self, correction: &Correction) -> usize {
        let cumulants = correction.cumulants.chunk_by(|a, b| a == b).map(|equal| self.cumulants[equal[0]].size());
        cumulants.sum::<usize>() + self.cumulants[2].size() + self.amplitudes[correction.amplitude].size()
    }

    /// `write` is given the letter and the order of each derivative, and its value.
    fn written(&self, correction: &Correction, write: &mut dyn FnMut((char, usize), &Sum) -> Formula) -> Formula {
        let Correction { weight, amplitude, cumulants, variance } = correction;
        let mut above = vec![Formula::rational(weight), write(('A', *amplitude), &self.amplitudes[*amplitude])];
        let mut power = |j: usize, count: usize| write(('h', j), &self.cumulants[j]).raised_to(Formula::number(count));
        above.extend(cumulants.chunk_by(|a, b| a == b).map(|equal| power(equal[0], equal.len())));
        Formula::fraction(above, [power(2, *variance)])
    }

    fn abbreviated(&self, first: Formula, corrections: &[Correction]) -> Abbreviated {
        let mut values = BTreeMap::new();
        let name = |(letter, order): (char, usize)| format!("{letter}_{order}");
        let mut named = |key, sum: &Sum| match written(sum) {
            one if one.is("1") => one,
            value => {
                values.insert(key, value);
                Formula::Name(name(key))
            }
        };
        let corrections = corrections.iter().map(|each| self.written(each, &mut named)).collect();
        Abbreviated { first, corrections, names: values.into_iter().map(|(key, value)| (name(key), value)).collect() }
    }
}

/// Where the derivative of the largest term alone is about `index`.
fn start((Monomial { exponent, power }, coefficient): &(Monomial, Gaussian), index: &Formula) -> Formula {
    if let Some((_, rate)) = exponent.single().filter(|_| exponent.height() == 0 && exponent.degree() == 1) {
        return inverse(exponent, power + 1, &coefficient.times(rate), index.clone());
    }
    // The derivative of `exp(g)` is about `g exp(g)`.
    let value = Formula::function("LambertW", Formula::fraction([number(&coefficient.inverse()), index.clone()], []));
    let (top, leading) = exponent.dominant().expect("an exponent that peaks has a largest term");
    inverse(&top.exponent, top.power, leading, value)
}

/// Roughly where `coefficient z^power exp(exponent)` has this value.
fn inverse(exponent: &Sum, power: i64, coefficient: &Gaussian, value: Formula) -> Formula {
    let scaled = |factor: Rational, formula: Formula| Formula::fraction([Formula::rational(&factor), formula], []);
    let value = Formula::fraction([number(&coefficient.inverse()), value], []);
    match exponent.dominant() {
        None => value.raised_to_rational(&(1, power).into()),
        Some((_, rate)) if power > 0 && exponent.height() == 0 && exponent.degree() == 1 => {
            let (step, root) = (rate.re.clone() / power, value.raised_to_rational(&(1, power).into()));
            scaled(step.clone().recip(), Formula::function("LambertW", scaled(step, root)))
        }
        Some((top, leading)) => {
            let logarithm = Formula::function("log", Formula::sum([Formula::number(1), value]));
            inverse(&top.exponent, top.power, leading, logarithm)
        }
    }
}

fn number(value: &Gaussian) -> Formula {
    with_imaginary_part(Formula::rational(&value.re), Formula::rational(&value.im))
}

fn with_imaginary_part(re: Formula, im: Formula) -> Formula {
    Formula::sum([re, Formula::fraction([im, Formula::Root(Box::new(Formula::number(-1)))], [])])
}

/// The real and the imaginary part on the real axis.
fn parts(sum: &Sum) -> [Sum; 2] {
    let conjugate = sum.conjugate();
    [sum.add(&conjugate), sum.sub(&conjugate).times(&Gaussian::unit(-1))].map(|twice| twice.scale(&(1, 2).into()))
}

/// In `r`, with conjugate exponentials joined to cosines and sines.
fn written(sum: &Sum) -> Formula {
    let [re, im] = parts(sum).map(|part| {
        let mut terms = Vec::new();
        for (exponent, factor) in part.by_exponent().into_iter().rev() {
            let ([growth, angle], [re, im]) = (parts(exponent), parts(&factor));
            let applied = |name: &str, operand: &Sum| Formula::function(name, written(operand));
            let factor = match angle.terms().last() {
                None => polynomial(&re),
                Some(_) if angle < angle.scale(Rational::NEG_ONE) => continue,
                Some(_) => Formula::sum([(re, 2, "cos"), (im, -2, "sin")].map(|(part, weight, name)| {
                    Formula::fraction([polynomial(&part.scale(&weight.into())), applied(name, &angle)], [])
                })),
            };
            match (factor, growth.is_zero()) {
                (Formula::Sum(bare), true) => terms.extend(bare),
                (factor, true) => terms.push(factor),
                (factor, false) => terms.push(Formula::fraction([factor, applied("exp", &growth)], [])),
            }
        }
        // `1 - exp(r)` reads better than `-exp(r) + 1`.
        if let [Formula::Negation(_), last] = &terms[..]
            && !matches!(last, Formula::Negation(_))
        {
            terms.reverse();
        }
        Formula::sum(terms)
    });
    with_imaginary_part(re, im)
}

fn polynomial(sum: &Sum) -> Formula {
    Formula::sum(sum.terms().rev().map(|(monomial, coefficient)| {
        let power = Formula::name("r").raised_to(Formula::number(monomial.power.abs()));
        let weight = Formula::rational(&coefficient.re);
        if monomial.power < 0 { Formula::fraction([weight], [power]) } else { Formula::fraction([weight, power], []) }
    }))
}
