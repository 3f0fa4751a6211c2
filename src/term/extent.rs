//! The finite grammar that stands in for a class that has none, such as the closed terms.

use super::flat::Symbol;
use super::valuation::Valuation;
use crate::error::Result;
use crate::grammar::functions::{Attribute, Attributed, Closure, Horizon, is_infinite};
use crate::grammar::{self, Grammar};
use crate::spec::{Condition, ParameterId, Pattern, Spec, TermSet};

/// At this level a cover of the closed terms has few others, and is still small.
const COVER_LEVEL: usize = 12;
/// Drawing from a cover is given up after so many terms in a row that are not in the class, or so many nodes of them.
const MOST_REJECTED_TERMS: usize = 2_000;
const MOST_REJECTED_NODES: usize = 300_000_000;

/// Which terms a grammar has, beside those of its class.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// The same up to this size.
    UpTo(usize),
    /// Those of a relaxed truncation of this set, which holds the class.
    Cover(TermSet),
}

impl Extent {
    /// The least cover that can be had: by the class itself, or else by a set that it is cut from.
    pub fn cover(spec: &Spec, set: TermSet) -> Self {
        match set {
            // The sieve does not reduce terms.
            TermSet::Class(class) if matches!(spec.classes[class].condition, Condition::Normalising(_)) => {
                Self::Cover(set)
            }
            TermSet::Class(class) if Self::Cover(set).grammar(spec, set, &[]).is_err() => {
                Self::cover(spec, spec.classes[class].within)
            }
            TermSet::Class(_) | TermSet::Sort(_) => Self::Cover(set),
        }
    }

    pub fn grammar(self, spec: &Spec, set: TermSet, marked: &[ParameterId]) -> Result<Grammar> {
        match self {
            Self::Whole => grammar::build(spec, set, marked),
            Self::UpTo(size) => Attributed::new(spec, set, marked)?.grammar(Horizon::Size(size)),
            Self::Cover(cover) => match grammar::build(spec, cover, marked) {
                Err(error) if is_infinite(&error) => {
                    Attributed::new(spec, cover, marked)?.grammar(Horizon::Level(COVER_LEVEL, Closure::Covering))
                }
                whole => whole,
            },
        }
    }
}

/// Tells which terms of a cover are in the class. Those are uniform if the cover's are.
pub struct Sieve<'a> {
    membership: Valuation<'a>,
    /// Since the last term that passed.
    rejected_terms: usize,
    rejected_nodes: usize,
}

impl<'a> Sieve<'a> {
    pub fn new(spec: &'a Spec, set: TermSet) -> Result<Self> {
        Ok(Self {
            membership: Valuation::new(spec, [Attribute::Matches(Pattern::Member(set))])?,
            rejected_terms: 0,
            rejected_nodes: 0,
        })
    }

    pub fn passes(&mut self, term: &[Symbol]) -> Result<bool> {
        let passes = self.membership.of_term(term)?[0] != 0;
        (self.rejected_terms, self.rejected_nodes) =
            if passes { (0, 0) } else { (self.rejected_terms + 1, self.rejected_nodes + term.len()) };
        Ok(passes)
    }

    pub fn is_exhausted(&self) -> bool {
        self.rejected_terms >= MOST_REJECTED_TERMS || self.rejected_nodes >= MOST_REJECTED_NODES
    }
}
