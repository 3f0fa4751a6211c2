//! Series that no finite system describes, such as that of closed terms. A system cut at a horizon stands in for them.

use std::sync::Arc;

use rug::Rational;

use super::terms::from_grammar;
use crate::error::Result;
use crate::grammar::functions::{Attributed, Closure, Horizon, Unfolded, is_infinite};
use crate::grammar::{self, Grammar};
use crate::number::Sparse;
use crate::series::Truncations;
use crate::spec::{ParameterId, Spec, TermSet};
use crate::system::{Formal, Given, Graph, MarkId, Node, NodeId, Sequence, System};

type Cut = Arc<dyn Fn(Horizon) -> Result<System> + Send + Sync>;

/// A series with its system at each size and at each level. Their marks are those of the system that holds the series.
pub struct Infinite {
    what: &'static str,
    cut: Cut,
}

impl Infinite {
    /// `what` is the kind of series, with its article.
    pub fn new(what: &'static str, cut: impl Fn(Horizon) -> Result<System> + Send + Sync + 'static) -> Self {
        Self { what, cut: Arc::new(cut) }
    }

    fn by_size(&self) -> impl Sequence {
        let cut = Arc::clone(&self.cut);
        Truncations { what: self.what, system: move |size| cut(Horizon::Size(size)), onset: 0, may_turn_late: true }
    }

    fn of_terms(spec: &Spec, terms: TermSet, parameters: &[ParameterId]) -> Self {
        let (spec, parameters) = (spec.clone(), parameters.to_vec());
        let cut = move |horizon| Ok(from_grammar(&Attributed::new(&spec, terms, &parameters)?.grammar(horizon)?));
        Self::new("a function with infinitely many values", cut)
    }

    fn at(graph: &Graph, node: NodeId) -> Option<&Self> {
        let Node::Formal(Formal::Given(given), _) = &graph[node] else { return None };
        (given.sequence() as &dyn std::any::Any).downcast_ref()
    }
}

impl Sequence for Infinite {
    fn coefficients(&self, upto: usize) -> Result<Vec<Rational>> {
        self.by_size().coefficients(upto)
    }

    fn what(&self) -> &str {
        self.what
    }

    fn polynomials(&self, mark: MarkId, upto: usize) -> Result<Vec<Sparse<i64>>> {
        self.by_size().polynomials(mark, upto)
    }

    fn polynomial(&self, mark: MarkId, size: usize) -> Result<Sparse<i64>> {
        self.by_size().polynomial(mark, size)
    }
}

/// The system of some terms, finite if that can be.
pub fn of_terms(spec: &Spec, terms: TermSet, parameters: &[ParameterId]) -> Result<System> {
    match if parameters.is_empty() { grammar::for_series(spec, terms) } else { grammar::build(spec, terms, parameters) }
    {
        Err(error) if is_infinite(&error) => {}
        built => return Ok(from_grammar(&built?)),
    }
    if let Some(unfolded) = Attributed::new(spec, terms, parameters)?.with_substitutions() {
        return Ok(with_substitutions(unfolded));
    }
    let mut system = System { marks: vec![String::new(); parameters.len()], ..System::default() };
    system.root = system.given(Infinite::of_terms(spec, terms, parameters));
    Ok(system)
}

/// The node of a class without marks, if it has no finite grammar.
pub fn infinite_class(graph: &mut Graph, spec: &Spec, terms: TermSet) -> Option<NodeId> {
    let may_be_infinite = grammar::functions::involves_functions(spec, terms, &[]);
    (may_be_infinite && grammar::build(spec, terms, &[]).is_err_and(|error| is_infinite(&error)))
        .then(|| graph.formal(Formal::Given(Given::new(Infinite::of_terms(spec, terms, &[]))), Graph::Z))
}

/// A child whose size counts `k` times is its series at `z u^k`.
fn with_substitutions(Unfolded { states, shifts }: Unfolded) -> System {
    let grammar = Grammar { states, root: 0 };
    let mut system = from_grammar(&grammar);
    let (nodes, mark): (Vec<_>, _) = (system.unknowns.iter().map(|it| it.node).collect(), system.graph.mark(0));
    for (unknown, (state, shifts)) in grammar.states.iter().zip(shifts).enumerate() {
        let (graph, mut summands) = (&mut system.graph, Vec::new());
        for (production, shifts) in state.productions.iter().zip(shifts) {
            let mut factors = vec![graph.power(Graph::Z, production.size), graph.power(mark, production.marks[0])];
            for (&child, shift) in production.children.iter().zip(shifts) {
                let weight = graph.power(mark, shift);
                let point = graph.product(Graph::Z, weight);
                factors.push(graph.compose(nodes[child], point));
            }
            summands.push(graph.product_of(factors.into_iter().rev()));
        }
        system.unknowns[unknown].right = graph.sum(summands);
    }
    system
}

/// Whether the root needs a series that only truncations describe.
pub fn needs_truncation(system: &System) -> bool {
    system.closure(&[system.root]).into_iter().any(|node| Infinite::at(&system.graph, node).is_some())
}

/// The system in which each such series is replaced by its truncation.
pub fn at_level(original: &System, level: usize, closure: Closure) -> Result<System> {
    let (mut system, mut failure) = (original.clone(), None);
    system.rewrite(&[original.root], |system, node, rebuilt| {
        match Infinite::at(&original.graph, node).map(|infinite| (infinite.cut)(Horizon::Level(level, closure))) {
            Some(Ok(truncated)) => return embed(system, &truncated),
            Some(Err(error)) => failure = Some(error),
            None => {}
        }
        rebuilt
    });
    failure.map_or(Ok(system), Err)
}

/// Copies another system with the same marks, and gives its root.
fn embed(system: &mut System, other: &System) -> NodeId {
    let (mut image, mut copies) = (vec![Graph::ZERO; other.graph.len()], Vec::new());
    for node in other.closure(&[other.root]) {
        image[node] = match other.graph[node] {
            Node::Unknown(unknown) => {
                let copy = system.declare(other.unknowns[unknown].name.clone());
                copies.push((copy, other.unknowns[unknown].right));
                system.unknowns[copy].node
            }
            ref own => system.graph.rebuild(own, |operand| image[operand]),
        };
    }
    copies.into_iter().for_each(|(copy, right)| system.unknowns[copy].right = image[right]);
    image[other.root]
}
