//! Equations with a divisor that is 0 when the marks are 1: their limit there, or else their series in all the marks.

use rug::Rational;

use super::given;
use crate::error::{Error, Result};
use crate::model::dependencies::Dependencies;
use crate::model::translation::{Extent, Source};
use crate::number::Sparse;
use crate::series;
use crate::spec::ParameterId;
use crate::system::{Centre, Graph, MarkId, Node, Sequence, System, critical_operand};

/// How far to look for a coefficient of a divisor that is not 0.
const DIVISOR_TERMS: usize = 24;

/// The limit as all marks tend to 1, by de l'Hôpital's rule, if none is to be kept.
pub fn at_limit(source: &Source) -> Option<System> {
    let marks = Dependencies::new(source.spec, source.root).marks_in(source.root);
    let translation = Source { marked: &marks, ..*source }.translate(Extent::Whole).ok();
    let mut system = translation.filter(|it| source.marked.is_empty() && it.conditions.is_empty())?.system;
    let substitutes_mark = |node| matches!(system.graph[node], Node::Compose(_, inner) if system.holds_mark(inner));
    (!system.closure(&[system.root]).into_iter().any(substitutes_mark)).then_some(())?;
    let table = system.expand_in_marks(&Vec::from_iter(0..marks.len()), Centre::One, 0).ok()?;
    // The expansion takes the first coefficient of a divisor that is not plainly 0 not to be 0.
    let divisors = system.closure(&[system.root]).into_iter().filter_map(|node| critical_operand(&system.graph[node]));
    let firsts: Vec<_> =
        divisors.filter_map(|it| table[it].iter().copied().find(|&node| node != Graph::ZERO)).collect();
    let firsts = series::coefficients(&system, &firsts, DIVISOR_TERMS).ok()?;
    firsts.iter().all(|terms| terms.iter().any(|term| *term != 0)).then_some(())?;
    system.root = table[system.root][0];
    let needed = system.closure(&[system.root]);
    system
        .unknowns
        .iter_mut()
        .filter(|it| needed.binary_search(&it.node).is_err())
        .for_each(|it| it.right = Graph::ZERO);
    system.marks.clear();
    series::check(&system).ok().map(|()| system)
}

/// The series is worked out with all its marks, which are set to 1 afterwards.
struct Catalytic {
    /// Its mark `i` is parameter `i`.
    system: System,
    marked: Vec<ParameterId>,
}

pub fn with_catalytic_variables(source: &Source) -> Result<System> {
    let translation = source.translate(Extent::Catalytic)?;
    if !translation.conditions.is_empty() {
        return Err(Error::undecided(
            "with a catalytic variable, each equation must give its unknown, and needs no first terms",
        ));
    }
    given(source, Catalytic { system: translation.system, marked: source.marked.to_vec() })
}

impl Sequence for Catalytic {
    fn coefficients(&self, upto: usize) -> Result<Vec<Rational>> {
        let polynomials = series::stepwise::catalytic(&self.system, upto)?;
        Ok(polynomials.iter().map(|polynomial| polynomial.terms().iter().map(|term| &term.1).sum()).collect())
    }

    fn what(&self) -> &str {
        "an equation with a catalytic variable"
    }

    fn admit(&self, upto: usize) -> Result<()> {
        series::stepwise::admit_catalytic(upto)
    }

    /// The coefficients are polynomials, whose length grows with the size.
    fn products(&self, n: f64) -> Option<f64> {
        Some(self.system.closure(&[self.system.root]).len() as f64 * n.powi(3) / 8.0)
    }

    fn polynomials(&self, mark: MarkId, upto: usize) -> Result<Vec<Sparse<i64>>> {
        let polynomials = series::stepwise::catalytic(&self.system, upto)?;
        let terms = polynomials.iter().map(|polynomial| polynomial.terms().iter());
        Ok(terms.map(|terms| terms.map(|it| (it.0.exponent(&self.marked[mark]), it.1.clone())).collect()).collect())
    }
}
