//! The analyses that the claims of one file need: one for each class and precision, with only the parameters claimed.

use std::collections::BTreeSet;
use std::f64::consts::LOG10_2;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::formula::Stated;
use crate::analysis::{self, Findings, Options, ParameterFindings, Radius};
use crate::error::{Error, Result};
use crate::spec::{Moment, ParameterId, Spec, Statement, Subject};
use crate::system::Node;
use crate::{model, series};

/// The numbers of terms that are tried for an expansion.
const EXPANSION_TERMS: [usize; 3] = [3, 7, 16];

pub struct Analyses<'a> {
    pub spec: &'a Spec,
    done: FxHashMap<(Subject, u32, usize), Result<Rc<Findings>>>,
}

impl<'a> Analyses<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        Self { spec, done: FxHashMap::default() }
    }

    pub fn of(&mut self, subject: Subject, digits: u32) -> Result<Rc<Findings>> {
        self.with_terms(subject, digits, 1)
    }

    pub fn with_terms(&mut self, subject: Subject, digits: u32, terms: usize) -> Result<Rc<Findings>> {
        let spec = self.spec;
        let analyse =
            || analysis::analyse(spec, subject, &Options { terms, ..options(spec, subject, digits) }).map(Rc::new);
        self.done.entry((subject, digits, terms)).or_insert_with(analyse).clone()
    }

    /// Asks a question of the findings, with more and more terms if a formula states an error.
    pub fn deep_enough<T>(
        &mut self,
        (subject, digits): (Subject, u32),
        stated: &Stated,
        ask: impl Fn(&Self, &Findings) -> Result<T>,
    ) -> Result<T> {
        let depths: &[usize] = if stated.has_remainder() { &EXPANSION_TERMS } else { &[1] };
        let mut answer = Err(Error::undecided(""));
        for &terms in depths {
            let findings = self.with_terms(subject, digits, terms)?;
            answer = ask(self, &findings);
            if findings.asymptotics.is_none() || !matches!(answer, Err(Error::Undecided(_))) {
                break;
            }
        }
        answer
    }

    /// Roughly the last decimal place of a class's constants on which a part of its equations has a bearing of its own.
    pub fn detail(&mut self, subject: Subject, digits: u32) -> Result<u32> {
        let marks = match subject {
            Subject::Equation(_) => model::parameters_of(self.spec, subject),
            Subject::Terms(_) => Vec::new(),
        };
        let system = model::marked(self.spec, subject, &marks)?;
        let bits_per_size = match &self.of(subject, digits)?.radius {
            Some(Radius::Finite(radius)) if !radius.is_zero() => radius.ball().magnitude().log2().to_f64().abs(),
            _ => 0.0,
        };
        // A part of high degree can be tiny even at the radius 1, and a power multiplies the length of its constants.
        let of_powers = series::onset(&system, &[system.root])? as f64 * bits_per_size.max(1.0);
        let length = |node| series::longest_constant(&system, &[node]) as f64;
        let raised = system.closure(&[system.root]).into_iter().filter_map(|node| {
            let Node::Power(base, exponent) = &system.graph[node] else { return None };
            Some(length(*base) * exponent.to_f64().abs())
        });
        Ok(((of_powers + raised.fold(length(system.root), f64::max)) * LOG10_2) as u32)
    }

    /// The place of a parameter among the findings, and what was found of it.
    pub fn parameter<'b>(&self, findings: &'b Findings, id: ParameterId) -> Result<(usize, &'b ParameterFindings)> {
        let name = &self.spec.parameters[id].name;
        findings
            .parameters
            .iter()
            .enumerate()
            .find(|(_, found)| found.name == *name)
            .ok_or_else(|| Error::undecided("the class is finite, so no parameter has a limit"))
    }
}

fn options(spec: &Spec, subject: Subject, digits: u32) -> Options {
    let (mut parameters, mut has_pairs) = (BTreeSet::new(), false);
    for claim in spec.claims.iter().filter(|claim| claim.subject == subject) {
        match claim.statement {
            Statement::Law { parameter, .. }
            | Statement::Moment { moment: Moment::Mean(parameter) | Moment::Variance(parameter), .. } => {
                parameters.insert(parameter);
            }
            Statement::Moment { moment: Moment::Covariance(a, b), .. } => {
                parameters.extend([a, b]);
                has_pairs |= a != b;
            }
            _ => {}
        }
    }
    Options {
        counts: 1,
        digits,
        terms: 1,
        parameters: Some(parameters.into_iter().collect()),
        covariances: Some(has_pairs),
    }
}

/// Why the findings lack something: the reason filed under that word, or else the first one.
pub fn missing(findings: &Findings, word: &str) -> Error {
    let reasons = &findings.undecided;
    let is_about =
        |what: &str| what.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|each| each == word);
    match reasons.iter().find(|reason| is_about(&reason.what)).or(reasons.first()) {
        Some(reason) => Error::undecided(&reason.why),
        None => Error::undecided(format!("the analysis says nothing of {word}")),
    }
}
