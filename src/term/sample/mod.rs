//! Random terms: chooses a method, and falls back on the next when one does not apply or rejects too often.

mod boltzmann;
mod candidates;
mod chains;
mod derived;
mod expansion;
mod forest;
mod functions;
mod linear;
mod newton;
mod oracle;
mod process;
mod recursive;
mod renewal;
mod statistics;
mod tuning;
mod weighted;

use rand::seq::IteratorRandom;
pub use statistics::{Comparison, Moments, Observations, Statistics};
pub use tuning::Target;

use self::candidates::{Candidate, candidates};
use self::process::Trials;
use self::weighted::Weighted;
use super::extent::{Extent, Sieve};
use super::family::{Family, terms_of};
use super::flat::{FlatTerm, Signature};
use super::matching::Matcher;
use super::rank::Ranking;
use super::sizes::SizeSet;
use super::write::Object;
use crate::error::{Error, Result};
use crate::series::fits;
use crate::spec::{Pattern, Spec, Subject, TermSet};

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Up to this size the recursive method comes first for a class whose grammar grows with the size.
const SMALL_CUT_SIZE: usize = 200;
/// The steps that rejections may take for one term: so many, and so many more for each unit of its size.
const REJECTION_STEPS: u64 = 20_000_000;
const REJECTION_STEPS_PER_SIZE: u64 = 100;
/// The factor on that for a method with none to fall back on.
const LAST_RESORT: u64 = 50;
/// Terms of an enclosing set that are tried for one of a class, before that is given up.
const ENCLOSING_TRIES: usize = 16;

/// A way to draw terms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exactly uniform, from tables of counts.
    Recursive,
    /// Uniform up to rounding, in linear time.
    Linear,
    /// Uniform up to rounding, by rejecting other sizes.
    Boltzmann,
    /// Uniform up to rounding, from tables of counts in floating point.
    Rounded,
}

#[derive(Debug, Clone)]
pub struct Request {
    pub least: usize,
    pub most: usize,
    /// With `None`, the best that applies.
    pub method: Option<Method>,
    pub targets: Vec<Target>,
}

/// A candidate that is ready to draw. It gives `None` when it gives up.
type Prepared<'a> = Box<dyn FnMut(&mut Trials) -> Result<Option<FlatTerm>> + 'a>;

pub struct Sampler<'a> {
    family: Family<'a>,
    request: Request,
    weighted: Weighted,
    sizes: SizeSet,
    prepared: Option<Prepared<'a>>,
    /// The candidates that are left, the best last.
    candidates: Vec<Candidate>,
    /// If the family is only a cover of the class.
    sieve: Option<Sieve<'a>>,
}

impl<'a> Sampler<'a> {
    /// The family to draw from, for sizes up to `most`.
    pub fn family(spec: &'a Spec, subject: Subject, most: usize, method: Option<Method>) -> Result<Family<'a>> {
        match method {
            Some(Method::Recursive) => Family::new(spec, subject, most),
            None if most <= SMALL_CUT_SIZE => {
                Family::new(spec, subject, most).or_else(|_| Family::covering(spec, subject))
            }
            None | Some(Method::Linear | Method::Boltzmann | Method::Rounded) => Family::covering(spec, subject),
        }
    }

    pub fn new(family: Family<'a>, request: Request) -> Result<Self> {
        let weighted = match request.targets.as_slice() {
            [] => Weighted {
                grammar: family.grammar.clone(),
                weights: Vec::new(),
                collections: family.collections.clone(),
            },
            targets => {
                family.inhabited_sizes(request.least, request.most)?;
                tuning::tune(&family, targets, request.least.midpoint(request.most))?
            }
        };
        Self::with_weights(family, request, weighted)
    }

    fn with_weights(family: Family<'a>, request: Request, weighted: Weighted) -> Result<Self> {
        let sizes = family.inhabited_sizes(request.least, request.most)?;
        let mut candidates = candidates(&family, &request)?;
        candidates.reverse();
        let sieve = matches!(family.extent, Extent::Cover(_))
            .then(|| Sieve::new(family.spec, terms_of(family.spec, family.subject)?))
            .transpose()?;
        Ok(Self { family, request, weighted, sizes, prepared: None, candidates, sieve })
    }

    pub fn draw(&mut self, rng: &mut Random) -> Result<FlatTerm> {
        while !self.sieve.as_ref().is_some_and(Sieve::is_exhausted) {
            let term = self.draw_from_grammar(rng)?;
            if self.sieve.as_mut().map_or(Ok(true), |sieve| sieve.passes(&term))? {
                return Ok(term);
            }
        }
        let rare = format!(
            "`{}` has no finite grammar, and its terms are too rare to be found by rejection",
            self.family.name()
        );
        let has_choice = self.request.method.is_none() && self.request.targets.is_empty();
        let exact = has_choice.then(|| Family::new(self.family.spec, self.family.subject, self.request.most).ok());
        *self = Self::new(exact.flatten().ok_or(Error::Undecided(rare))?, self.request.clone())?;
        self.draw(rng)
    }

    /// The term or structure of what was drawn.
    pub fn object(&self, term: FlatTerm, rng: &mut Random) -> Result<Object> {
        self.family.object(term, rng)
    }

    fn draw_from_grammar(&mut self, rng: &mut Random) -> Result<FlatTerm> {
        loop {
            if let Some(term) = self.attempt(rng)? {
                return Ok(term);
            }
            let candidate = self.candidates.pop().ok_or_else(|| self.exhausted())?;
            self.prepared = self.prepare(candidate)?;
        }
    }

    /// `None` if the candidate does not apply.
    fn prepare(&self, candidate: Candidate) -> Result<Option<Prepared<'a>>> {
        let Request { least, most, .. } = self.request;
        match candidate {
            Candidate::Own(Method::Recursive) => recursive::exact(&self.family, least, most).map(Some),
            Candidate::Own(Method::Rounded) => {
                recursive::rounded(&self.family, &self.weighted, &self.sizes, least, most)
            }
            Candidate::Own(Method::Linear) => Ok(linear::prepare(&self.weighted, most, self.sizes.period.unwrap_or(1))),
            Candidate::Own(Method::Boltzmann) => {
                Ok(boltzmann::prepare(&self.weighted, self.family.notation.as_ref(), least, most))
            }
            Candidate::Enclosing(set) => Ok(self.within(set)),
            Candidate::SizeFirst => {
                let (family, request, weighted) = (self.family.clone(), self.request.clone(), self.weighted.clone());
                let sizes = family.sizes(most)?;
                Ok(Some(Box::new(move |trials| {
                    let inhabited = (least..=most).filter(|&size| sizes.contains(family.paired.root, size));
                    let Some(size) = inhabited.choose(trials.rng) else { return Ok(None) };
                    let request = Request { least: size, most: size, ..request.clone() };
                    Self::with_weights(family.clone(), request, weighted.clone())?.draw(trials.rng).map(Some)
                })))
            }
        }
    }

    fn within(&self, enclosing: TermSet) -> Option<Prepared<'a>> {
        let (spec, set) = (self.family.spec, terms_of(self.family.spec, self.family.subject).ok()?);
        let request = Request { method: Some(Method::Linear), ..self.request.clone() };
        let mut sampler = Self::new(Family::covering(spec, Subject::Terms(enclosing)).ok()?, request).ok()?;
        Some(Box::new(move |trials| {
            let mut matcher = Matcher::new(&Signature::new(spec), [&Pattern::Member(set)]);
            for term in (0..ENCLOSING_TRIES).map_while(|_| sampler.draw(trials.rng).ok()) {
                let root = matcher.load(&term, 0)?;
                if matcher.is_member(set, root) {
                    return Ok(Some(term));
                }
            }
            Ok(None)
        }))
    }

    fn attempt(&mut self, rng: &mut Random) -> Result<Option<FlatTerm>> {
        let Some(draw) = &mut self.prepared else { return Ok(None) };
        let patience = REJECTION_STEPS + REJECTION_STEPS_PER_SIZE * self.request.most as u64;
        let is_last = || match self.candidates.last() {
            Some(Candidate::Own(Method::Recursive)) if self.family.collections.is_empty() => {
                !fits(Ranking::bytes(&self.family, self.request.most))
            }
            next => next.is_none(),
        };
        match draw(&mut Trials { rng, steps_left: patience })? {
            None if is_last() => draw(&mut Trials { rng, steps_left: LAST_RESORT * patience }),
            drawn => Ok(drawn),
        }
    }

    fn exhausted(&self) -> Error {
        let (name, noun) = (self.family.name(), self.family.noun());
        Error::undecided(match self.request.method.filter(|_| self.prepared.is_none()) {
            Some(Method::Linear) if self.family.collections.is_empty() => {
                format!("the linear method needs a square root or a pole, which `{name}` lacks")
            }
            Some(Method::Linear) => format!("the linear method draws no sets or cycles, which `{name}` has"),
            Some(Method::Rounded) => format!("the counts of `{name}` would take too long in floating point, or cancel"),
            _ if self.prepared.is_none() && self.family.has_powersets() => {
                "a powerset with bounds is drawn only by the recursive method, which takes no target".to_owned()
            }
            _ => format!("too many {noun}s of `{name}` were rejected for their size; try a wider `--size A..B`"),
        })
    }
}
