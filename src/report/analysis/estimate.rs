//! The estimate of the counts, whichever method found it, and moments of any shape, as formulas that other programs read.

use serde_json::{Map, Value, json};

use super::scale::{applied, times_factorial, with_growth, with_powers};
use crate::analysis::{Findings, Residue, Term};
use crate::formula::{COMPACT, Formula};
use crate::number::{Real, Status};
use crate::report::constant::{Number, Precision};

/// Inside an exponential or a cosine, a rational of at most this many bits needs no name.
const SHORT_BITS: u32 = 20;

/// An estimate of the counts on one residue, `n!` included.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The same in all estimates of a class.
    pub modulus: usize,
    /// The estimate holds for `n = residue mod modulus`.
    pub residue: usize,
    /// The method that found it, such as `singularity analysis`.
    pub method: String,
    /// In `n`, the names of the constants, and `r` if there is a saddle point. Every `*` is written.
    pub formula: String,
    /// The value of each name.
    pub constants: Vec<(String, Number)>,
    /// What `r` stands for, if the formula holds it.
    pub saddle: Option<Saddle>,
}

/// A saddle point `r` that has no closed form.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saddle {
    /// An expression in `r` and `n` that vanishes at the saddle point.
    pub equation: String,
    /// An expression in `n` from which Newton's method finds it.
    pub near: String,
    /// If so, the estimate is the real part of its formula.
    pub is_complex: bool,
}

/// A mean or a variance with a factor that a `Term` cannot hold, such as `log(log(n))`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MomentFormula {
    /// The sum of all terms that were found, in `n` and the names of the constants. Every `*` is written.
    pub formula: String,
    /// The value of each name.
    pub constants: Vec<(String, Number)>,
}

/// `None` if each term is a constant times powers of `n` and `log(n)`, the first rational and the second whole.
pub fn moment_formula(terms: &[Term], precision: Precision) -> Option<MomentFormula> {
    terms.iter().find(|term| term.whole_log_power().is_none())?;
    let mut names = Names::default();
    let term = |(index, term): (usize, &Term)| {
        let constant = names.named(if index == 0 { "C".to_owned() } else { format!("c{index}") }, &term.constant);
        names.term(Some(constant), term)
    };
    let formula = Formula::sum(terms.iter().enumerate().map(term)).write(&COMPACT);
    let constants = names.0.into_iter().map(|(name, value)| (name, precision.number(&value))).collect();
    Some(MomentFormula { formula, constants })
}

/// One for each residue whose counts are not eventually 0. `None` if their behaviour is not known.
pub fn estimates(findings: &Findings, digits: u32) -> Option<Vec<Estimate>> {
    let found = findings.asymptotics.as_ref().or(findings.conjecture.as_ref())?;
    let is_conjectured = findings.asymptotics.is_none();
    let precision = Precision { digits, is_rigorous: findings.is_rigorous };
    let number = |(name, value): &(String, Real)| match precision.number(value) {
        number if is_conjectured => {
            (name.clone(), Number { status: Status::Conjectured, minimal_polynomial: None, ..number })
        }
        number => (name.clone(), number),
    };
    let estimate = |entry: &Residue| {
        let mut names = Names::default();
        let formula = names.formula(entry, findings.labelled).write(&COMPACT);
        let saddle = entry.factor.scale.saddles.first().map(|(saddle, _)| Saddle {
            equation: saddle.equation().write(&COMPACT),
            is_complex: saddle.is_complex,
            near: saddle.near.write(&COMPACT),
        });
        Estimate {
            modulus: found.period,
            residue: entry.residue,
            method: if is_conjectured { "extrapolation" } else { findings.method }.to_owned(),
            formula,
            constants: names.0.iter().map(number).collect(),
            saddle,
        }
    };
    Some(found.residues.iter().map(estimate).collect())
}

pub fn json(estimate: &Estimate) -> Value {
    let saddle =
        |saddle: &Saddle| json!({ "equation": saddle.equation, "near": saddle.near, "complex": saddle.is_complex });
    json!({
        "modulus": estimate.modulus,
        "residue": estimate.residue,
        "method": estimate.method,
        "formula": estimate.formula,
        "where": constants_json(&estimate.constants),
        "saddle": estimate.saddle.as_ref().map(saddle),
    })
}

pub fn moment_json(moment: &MomentFormula) -> Value {
    json!({ "formula": moment.formula, "where": constants_json(&moment.constants) })
}

fn constants_json(constants: &[(String, Number)]) -> Map<String, Value> {
    constants.iter().map(|(name, number)| (name.clone(), number.json())).collect()
}

/// `C` is the leading constant, `g` the growth, `c1`, `c2`, ... are the corrections, and `a1`, `a2`, ... all others.
#[derive(Default)]
struct Names(Vec<(String, Real)>);

impl Names {
    fn formula(&mut self, entry: &Residue, is_labelled: bool) -> Formula {
        let factor = times_factorial(&entry.factor, is_labelled);
        let constant = self.named("C".to_owned(), &factor.constant);
        let growth = match factor.scale.growth.as_rational() {
            Some(growth) if growth.is_integer() => Formula::number(growth),
            _ => self.named("g".to_owned(), &factor.scale.growth),
        };
        let leading = with_growth([constant, growth], &factor, &mut |value| self.inner(value));
        let term = |(index, term): (usize, &Term)| {
            let constant = (index > 0).then(|| self.named(format!("c{index}"), &term.constant));
            self.term(constant, term)
        };
        Formula::product([leading, Formula::sum(entry.series.terms.iter().enumerate().map(term))])
    }

    fn term(&mut self, constant: Option<Formula>, term: &Term) -> Formula {
        let cosine = term.angle.as_ref().map(|angle| applied("cos", angle, &mut |value| self.inner(value)));
        with_powers(constant.into_iter().chain(cosine).collect(), term, &mut |value| self.inner(value))
    }

    fn named(&mut self, name: String, value: &Real) -> Formula {
        self.0.push((name.clone(), value.clone()));
        Formula::Name(name)
    }

    /// The corrections of a wave repeat its frequency, which keeps its name.
    fn inner(&mut self, value: &Real) -> Formula {
        if let Some(rational) = value.as_rational().filter(|_| value.length() <= SHORT_BITS) {
            return Formula::rational(rational);
        }
        let mut earlier = self.0.iter().filter(|(name, _)| name.starts_with('a'));
        let count = earlier.clone().count();
        match earlier.find(|(_, known)| known.ball().mid() == value.ball().mid()) {
            Some((name, _)) => Formula::name(name),
            None => self.named(format!("a{}", count + 1), value),
        }
    }
}
