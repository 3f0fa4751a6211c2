//! Equations that no finite system stands for: infinite sums of unknowns, infinite families, marks that take ever new
//! values, and catalytic variables.
//!
//! A truncation puts a remainder for what it leaves out, and is accepted for a size only if no coefficient up to the
//! next size reads that remainder. The constant term that a left-out series is given shows one size earlier than the
//! remainder's first term would, so the counts do not depend on it either.

use rug::Rational;

use super::dependencies::Dependencies;
use super::infinite::Infinite;
use super::late_turns::may_turn_late;
use super::levels::first_member;
use super::ray::Ray;
use super::solving::solved;
use super::tails::Heads;
use super::translation::{Condition, Extent, Source, Translation};
use crate::error::{Error, Result};
use crate::grammar::functions::Horizon;
use crate::number::Sparse;
use crate::series::{self, TRUNCATED, Truncations};
use crate::spec::{Expression, ExpressionKind, FirstTerm, ParameterId, SeriesOperator, Spec};
use crate::system::{Centre, Formal, Given, Graph, MarkId, Node, NodeId, Sequence, System, critical_operand};

/// Why a translation gave up, which tells the caller how to go on.
pub const ENDLESS: &str =
    "gfa has no method for an infinite sum, product or chain of substitutions with a mark or an unknown";
pub const CATALYTIC: &str = "a divisor is 0 at the values of the marks";

/// The first truncation reaches this much further than the size, and the later ones so many times as far.
const SPARE_REACH: usize = 24;
const WIDENINGS: [usize; 4] = [1, 2, 4, 8];

/// The well-founded system of an expression: a finite one if that can be, and else one given series.
pub fn system_of(source: &Source, translation: Result<Translation>) -> Result<System> {
    let translation = match translation {
        Err(Error::Undecided(why)) if why == ENDLESS => {
            return by_truncation(source).or_else(|error| {
                if error.reason() == CATALYTIC { with_catalytic_variables(source) } else { Err(error) }
            });
        }
        Err(Error::Undecided(why)) if why == CATALYTIC => {
            return at_limit(source).map_or_else(|| with_catalytic_variables(source), Ok);
        }
        other => other?,
    };
    // With its marks kept, a quotient has a meaning even if it is 0/0 at 1.
    let unmarked = Source { marked: &[], ..*source };
    let kept = (!source.marked.is_empty()).then(|| translation.system.clone());
    solved(translation).or_else(|fault| match unmarked.translate(Extent::Whole) {
        Err(error) if error.reason() == CATALYTIC => match kept.filter(|_| at_limit(&unmarked).is_some()) {
            Some(kept) => Ok(kept),
            None => with_catalytic_variables(source),
        },
        _ => Err(fault),
    })
}

/// The limit as all marks tend to 1, by de l'Hôpital's rule, if none is to be kept.
fn at_limit(source: &Source) -> Option<System> {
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
    let firsts = series::coefficients(&system, &firsts, SPARE_REACH).ok()?;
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

/// Each has an operand of its own, so that no two cancel.
pub fn remainder(graph: &mut Graph, valuation: usize) -> NodeId {
    let operand = graph.scaled(Graph::Z, graph.len());
    graph.formal(Formal::Remainder(valuation as u32), operand)
}

/// A system with one given series for its root.
fn given(source: &Source, sequence: impl Sequence) -> Result<System> {
    let mut system = source.empty_system();
    system.root = system.given(sequence);
    series::check(&system).map(|()| system)
}

fn by_truncation(source: &Source) -> Result<System> {
    let (spec, root, marked) = (source.spec.clone(), source.root.clone(), source.marked.to_vec());
    let cut = move |horizon| {
        let source = Source::new(&spec, &root, &marked);
        match horizon {
            Horizon::Whole => Err(Error::undecided(ENDLESS)),
            Horizon::Size(size) => truncation(&source, size),
            Horizon::Level(level, closure) => {
                solved(source.translate(Extent::Level(first_member(&spec, &root)? + level as i64, closure))?)
            }
        }
    };
    given(source, Infinite::new("an infinite system of equations", cut))
}

/// A sum or product that names no series and no mark.
pub fn explicit(ray: &Ray) -> Given {
    let part = |kind| Expression { span: ray.term.span.clone(), kind };
    let mut range = [
        part(ExpressionKind::Number(ray.first.into())),
        part(ExpressionKind::Operator(SeriesOperator::Infinity, Vec::new())),
    ];
    if ray.step < 0 {
        range.reverse();
    }
    let operands = [ray.term.clone()].into_iter().chain(range).collect();
    let root = part(ExpressionKind::Operator(SeriesOperator::Iterated(ray.operation, ray.index.clone()), operands));
    let indices = ray.outer.clone();
    let system =
        move |size| truncation(&Source { indices: &indices, ..Source::new(&Spec::default(), &root, &[]) }, size);
    Given::new(Truncations { what: "an infinite sum or product", system, may_turn_late: may_turn_late(ray) })
}

/// A system whose root is right up to `z^size`.
fn truncation(source: &Source, size: usize) -> Result<System> {
    let mut failure = None;
    for (widening, head) in WIDENINGS.into_iter().flat_map(|widening| [(widening, 0), (widening, 1)]) {
        match truncated_at(source, widening * (size + SPARE_REACH), head, size) {
            Ok(system) => return Ok(system),
            Err(Error::Undecided(why)) if why == TRUNCATED => {}
            Err(error) if error.reason() == CATALYTIC => return Err(error),
            // What is left out may be divided by, and so need a constant term.
            Err(error) if head == 0 && widening == 1 => failure = Some(error),
            Err(error) if widening == 1 && failure.is_some() => return Err(failure.unwrap_or(error)),
            Err(_) => {}
        }
    }
    Err(failure.unwrap_or_else(|| {
        Error::undecided(
            "a coefficient seems to depend on infinitely many equations; the way on to later ones must gain size",
        )
    }))
}

fn truncated_at(source: &Source, reach: usize, head: i32, size: usize) -> Result<System> {
    let heads_in = |translation: Translation| -> Result<(System, Heads)> {
        let (subjects, nodes): (Vec<_>, Vec<_>) = translation.plain_series.iter().copied().unzip();
        let system = solved(translation)?;
        let heads = series::coefficients(&system, &nodes, 0)?.into_iter().flatten();
        Ok((system, subjects.into_iter().zip(heads).collect()))
    };
    let translation = source.translate(Extent::Reach { reach, head, heads: None })?;
    let system = if translation.needs_heads {
        let (_, heads) = heads_in(translation)?;
        let mut translation = source.translate(Extent::Reach { reach, head, heads: Some(&heads) })?;
        // With other constant terms, the truncation would not stand for the sum.
        for (subject, node) in &translation.plain_series {
            let is_open = |it: &&mut Condition| {
                translation.system.unknowns[it.unknown].node == *node
                    && it.first_terms.iter().all(|term| term.order > 0)
            };
            if let (Some(condition), Some(value)) =
                (translation.conditions.iter_mut().find(is_open), heads.get(subject))
            {
                condition.first_terms.push(FirstTerm {
                    order: 0,
                    value: value.clone(),
                    span: source.root.span.clone(),
                });
            }
        }
        let (system, found) = heads_in(translation)?;
        if found.iter().any(|(subject, head)| heads.get(subject).is_some_and(|assumed| assumed != head)) {
            return Err(Error::undecided("the constant terms under an infinite sum or product do not settle"));
        }
        system
    } else {
        solved(translation)?
    };
    series::admit_truncation(&system, size.max(4) + 1).map(|()| system)
}

/// The series is worked out with all its marks, which are set to 1 afterwards.
struct Catalytic {
    /// Its mark `i` is parameter `i`.
    system: System,
    marked: Vec<ParameterId>,
}

fn with_catalytic_variables(source: &Source) -> Result<System> {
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
