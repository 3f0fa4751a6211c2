//! Works out every step as far as the known terms of the unknowns allow, and goes on from there when more are known.

use std::ops::Range;

use rug::Rational;
use rug::ops::Pow;

use super::steps::{Step, Steps};
use super::terms::{Symbolic, Terms, as_number, dot, inverse, substituted};
use crate::error::Error;
use crate::number::as_whole;
use crate::series::laurent::Laurent;
use crate::system::{Formal, Monomial, NodeId};

/// A coefficient with more terms in the undetermined ones counts as not known.
const MOST_TERMS: usize = 60;
const MOST_DIVISION_STEPS: usize = 100_000;

/// Why the steps have no values.
#[derive(Debug, Clone)]
pub enum Failure {
    /// Some part is no power series, or an equation fails.
    Contradiction,
    Irrational,
    Other(Error),
}

pub struct Evaluator<'a> {
    steps: &'a Steps,
    /// If not, the marks are 1 and the variables are undetermined coefficients.
    keeps_marks: bool,
    values: Vec<Terms>,
    /// By step, the powers from the second on of what a composition substitutes.
    powers: Vec<Vec<Terms>>,
    /// No value is taken further than this many terms.
    length: i64,
    /// What must be 0 for the values to have a meaning.
    pub conditions: Vec<Symbolic>,
    /// Whether a coefficient that holds variables was taken not to be 0.
    pub has_assumed: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(steps: &'a Steps, keeps_marks: bool) -> Self {
        let (values, powers) = (vec![Terms::default(); steps.steps.len()], vec![Vec::new(); steps.steps.len()]);
        Self { steps, keeps_marks, values, powers, length: 0, conditions: Vec::new(), has_assumed: false }
    }

    pub fn value(&self, node: NodeId) -> &Terms {
        &self.values[self.steps.places[node]]
    }

    /// The numbers that were given for the unknowns before must be given again.
    pub fn run(&mut self, unknowns: &[Terms], length: usize) -> Result<(), Failure> {
        if self.has_assumed {
            *self = Self::new(self.steps, self.keeps_marks);
        } else if !self.keeps_marks {
            self.values.iter_mut().chain(self.powers.iter_mut().flatten()).for_each(Terms::keep_numbers);
        }
        self.length = length as i64;
        self.conditions.clear();
        for id in 0..self.values.len() {
            let known = std::mem::take(&mut self.values[id]);
            self.values[id] = self.step(id, known, unknowns)?;
        }
        Ok(())
    }

    /// Adds to `own` the coefficients that it lacks, of a series that starts and is determined as `range` says.
    fn extended(&self, mut own: Terms, range: Range<i64>, mut next: impl FnMut(i64, &Terms) -> Symbolic) -> Terms {
        if own.coefficients.is_empty() {
            own = Terms::of_order(own.start.max(range.start));
        }
        let (first, end) = (own.end(), range.end.min(range.start.max(0) + self.length));
        // Far from 0 nothing can be learnt at a bearable cost.
        for n in (first..end).take_while(|_| first > -4 * self.length) {
            crate::threads::checkpoint();
            let coefficient = next(n, &own);
            if !self.keeps_marks && coefficient.len() > MOST_TERMS {
                break;
            }
            own.push(coefficient);
        }
        own
    }

    fn step(&mut self, id: usize, own: Terms, unknowns: &[Terms]) -> Result<Terms, Failure> {
        let (steps, all) = (self.steps, 0..i64::MAX);
        let only = |place: i64, value: Symbolic| move |n, _: &Terms| if n == place { value.clone() } else { 0.into() };
        Ok(match steps.steps[id] {
            Step::Unknown(place) => unknowns[place].clone(),
            Step::Known(_) if own.end() >= self.length => own,
            Step::Known(node) => {
                let found = crate::series::coefficients(&steps.system, &[node], self.length as usize * 5 / 4);
                Terms::listing(found.map_err(Failure::Other)?.remove(0).into_iter().map(Symbolic::from))
            }
            Step::Z => self.extended(own, 1..i64::MAX, only(1, 1.into())),
            Step::Mark(mark) if self.keeps_marks => self.extended(own, all, only(0, Symbolic::variable(mark))),
            Step::Mark(_) => self.extended(own, all, only(0, 1.into())),
            Step::Sum(ref terms, ref constant) => {
                let parts = || terms.iter().map(|(term, weight)| (&self.values[*term], weight));
                let start = parts().map(|part| part.0.start).chain((*constant != 0).then_some(0)).min().unwrap_or(0);
                self.extended(own, start..parts().map(|part| part.0.end()).fold(all.end, i64::min), |n, _| {
                    let terms = parts().filter_map(|(part, weight)| Some(part.get(n)?.scaled(weight)));
                    Symbolic::sum(terms.chain((n == 0).then(|| constant.into())))
                })
            }
            Step::Product(a, b) => self.product(own, &self.values[a], &self.values[b], all.end),
            Step::Quotient(a, b) => self.quotient(own, a, b)?,
            Step::Root(a, ref exponent) => self.root(own, a, exponent)?,
            Step::Tail(a, centre) => {
                let operand = &self.values[a];
                self.conditions.extend(operand.iter().take_while(|term| term.0 < 0).map(|term| term.1.clone()));
                self.conditions.extend((operand.end() > 0).then(|| &operand.at(0) + &(-centre).into()));
                operand.from(1)
            }
            // From `y' = a' y`.
            Step::Exp(a) => self.extended(own, 0..self.values[a].end(), |n, own| match n {
                0 => 1.into(),
                _ => dot(up_to(&self.values[a], n)
                    .map(|(k, a)| (Some((k, n).into()), a, &own.coefficients[(n - k) as usize]))),
            }),
            Step::Compose(outer, inner) => self.composition(id, own, outer, inner),
            Step::Polya(kind, moment, a) => {
                let a = &self.values[a];
                self.extended(own, 2 * a.start..2 * a.end(), |n, _| {
                    let weight = |k: i64| kind.weight(k as u32) * Rational::from(k).pow(moment);
                    let divisors = (2..=n).filter(|k| n % k == 0);
                    Symbolic::sum(divisors.map(|k| self.dilated(a.at(n / k), k).scaled(&weight(k))))
                })
            }
            Step::Dilate(a, k) => {
                let (a, k) = (&self.values[a], i64::from(k));
                let range = a.start.saturating_mul(k)..a.end().saturating_mul(k);
                self.extended(own, range, |n, _| if n % k == 0 { self.dilated(a.at(n / k), k) } else { 0.into() })
            }
            Step::Formal(ref operation, a) => self.formal(own, operation, a)?,
        })
    }

    fn dilated(&self, coefficient: Symbolic, k: i64) -> Symbolic {
        let raised = |(monomial, weight): &(Monomial<usize>, Rational)| (monomial.power(k), weight.clone());
        if self.keeps_marks { coefficient.terms().iter().map(raised).collect() } else { coefficient }
    }

    fn product(&self, own: Terms, a: &Terms, b: &Terms, end: i64) -> Terms {
        let range = a.start + b.start..end.min(a.start + b.end()).min(b.start + a.end());
        let sparse: Vec<_> = if own.end() < range.end { a.iter().collect() } else { Vec::new() };
        self.extended(own, range, |n, _| dot(sparse.iter().map_while(|&(k, a)| Some((None, a, b.get(n - k)?)))))
    }

    fn quotient(&mut self, own: Terms, a: usize, b: usize) -> Result<Terms, Failure> {
        let Some(lead) = self.values[b].coefficients.first().cloned() else { return Ok(own) };
        self.has_assumed |= !self.keeps_marks && as_number(&lead).is_none();
        let (a, b, inverse) = (&self.values[a], &self.values[b], inverse(&lead));
        let start = a.start - b.start;
        if inverse.is_none() && !self.keeps_marks {
            return Ok(Terms::of_order(start));
        }
        let mut is_exact = true;
        let quotient =
            self.extended(own, start..start + a.coefficients.len().min(b.coefficients.len()) as i64, |n, own| {
                let known = dot(b.iter().skip(1).map_while(|(k, term)| Some((None, term, own.get(n + b.start - k)?))));
                let rest = &a.at(n + b.start) + &-&known;
                inverse.as_ref().map(|inverse| &rest * inverse).unwrap_or_else(|| {
                    let (quotient, remainder) = rest.div_rem(&lead, MOST_DIVISION_STEPS);
                    is_exact &= remainder.is_zero();
                    quotient
                })
            });
        if is_exact { Ok(quotient) } else { Err(not_polynomial()) }
    }

    /// From `a y' = r a' y`.
    fn root(&mut self, own: Terms, a: usize, r: &Rational) -> Result<Terms, Failure> {
        let start = Rational::from(r * self.values[a].start);
        let Some(lead) = self.values[a].coefficients.first().and_then(as_number).cloned() else {
            let is_bounded = *r > 0 || !self.values[a].coefficients.is_empty();
            self.has_assumed |= is_bounded && *r < 0;
            return Ok(if is_bounded { Terms::of_order(start.ceil().to_f64() as i64) } else { own });
        };
        let start = as_whole::<i64>(&start).ok_or(Failure::Contradiction)?;
        let (a, first) = (&self.values[a], Laurent::from(&lead).power(r).ok_or(Failure::Irrational)?.at_one());
        Ok(self.extended(own, start..start.saturating_add(a.coefficients.len() as i64), |n, own| match n - start {
            0 => first.clone().into(),
            m => dot(up_to(a, a.start + m).skip(1).map(|(exponent, term)| {
                let k = exponent - a.start;
                (Some((Rational::from(r * k) - (m - k)) / m / &lead), term, &own.coefficients[(m - k) as usize])
            })),
        }))
    }

    fn composition(&mut self, id: usize, own: Terms, outer: usize, inner: usize) -> Terms {
        let poles = self.values[outer].iter().take_while(|term| term.0 < 0);
        self.conditions.extend(poles.map(|term| term.1.clone()));
        let mut powers = std::mem::take(&mut self.powers[id]);
        let (outer, inner) = (self.values[outer].from(0), &self.values[inner]);
        // An error in the inner series shows first in the lowest power of it that occurs.
        let (lowest, valuation) = (outer.from(1).start, inner.start);
        let start = outer.start.saturating_mul(valuation).min(1 << 40);
        let mut end = outer.end().saturating_mul(valuation).min(start + self.length);
        end = end.min((lowest - 1).saturating_mul(valuation).saturating_add(inner.end()));
        powers
            .resize(powers.len().max(((end - 1) / valuation - 1).clamp(0, 4 * self.length) as usize), Terms::default());
        for place in 0..powers.len() {
            let known = std::mem::take(&mut powers[place]);
            powers[place] = self.product(known, inner, place.checked_sub(1).map_or(inner, |it| &powers[it]), end);
        }
        let power = |k: i64| if k == 1 { Some(inner) } else { powers.get(k as usize - 2) };
        let used = || outer.iter().filter(|term| term.0 > 0);
        let end = used().fold(end, |end, (k, _)| end.min(power(k).map_or(k.saturating_mul(valuation), Terms::end)));
        let value = self.extended(own, start..end, |n, _| match n {
            0 => outer.at(0),
            _ => dot(used().filter_map(|(k, coefficient)| Some((None, coefficient, power(k)?.get(n)?)))),
        });
        self.powers[id] = powers;
        value
    }

    fn formal(&mut self, own: Terms, operation: &Formal, a: usize) -> Result<Terms, Failure> {
        if *operation == Formal::Integral && self.values[a].end() > -1 {
            self.conditions.push(self.values[a].at(-1));
        }
        let (a, mut is_polynomial) = (&self.values[a], true);
        let value = match operation {
            Formal::Derivative => {
                let start = if a.start == 0 { 0 } else { a.start - 1 };
                self.extended(own, start..a.end() - 1, |n, _| a.at(n + 1).scaled(&(n + 1).into()))
            }
            Formal::Integral => self.extended(own, a.start + 1..a.end() + 1, |n, _| match n {
                0 => 0.into(),
                _ => a.at(n - 1).scaled(&(1, n).into()),
            }),
            Formal::Remainder(valuation) => Terms::of_order((*valuation).into()),
            Formal::AtMarks(values) => self.extended(own, a.start..a.end(), |n, _| {
                let found = substituted(&a.at(n), |mark| values.iter().find(|it| it.0 == mark).map(|it| &it.1));
                is_polynomial &= found.is_some();
                found.unwrap_or_default()
            }),
            Formal::InMark(mark) => self.extended(own, a.start..a.end(), |n, _| {
                let term =
                    |(term, weight): &(Monomial<usize>, Rational)| (term.clone(), weight.clone() * term.exponent(mark));
                Symbolic::from_iter(a.at(n).terms().iter().map(term))
                    .times_term(&Monomial::of(*mark, -1), Rational::ONE)
            }),
            Formal::Given(_) => unreachable!("a given series is a known step"),
        };
        if is_polynomial { Ok(value) } else { Err(not_polynomial()) }
    }
}

fn up_to(terms: &Terms, last: i64) -> impl Iterator<Item = (i64, &Symbolic)> {
    terms.iter().take_while(move |term| term.0 <= last)
}

fn not_polynomial() -> Failure {
    Failure::Other(Error::undecided("a quotient's coefficients are not polynomials in the marks"))
}
