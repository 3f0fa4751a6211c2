//! Why no method applies to a series that holds an integral, a derivative, an infinite sum or a substitution.
//!
//! Users write these in many ways that come to the same few nodes, so a reason names what the equations do with the node.

use crate::series;
use crate::system::{Formal, Graph, Node, NodeId, System, has_no_singularity};

pub const UNLOCATED: &str = "gfa cannot locate the singularities of";
pub const NO_DISC: &str = "a series is defined by its own values at a point that is not well inside its disc of \
    convergence, as in A(z + z^2) or A(2z); its radius may be 0";

const SINGULAR: &str = "is itself singular at the radius of convergence, or too close to it, or its late terms could \
    not be bounded there; the counts may then oscillate, or grow like those of integer partitions";
const RESCALED: &str = "the series is entire, as it is defined by its own values nearer to 0, like those of A(z/2); \
    the saddle-point method needs a closed form";
const DIFFERENTIAL: &str = "gfa has no method for this differential equation: it needs a linear recurrence of the \
    coefficients or, for the counts alone, the form y' = f(y) with no negative coefficient in f";
const ENTIRE_INTEGRAL: &str = "the series is entire, and the saddle-point method needs it without an integral or a \
    derivative; nor was a linear recurrence found";

/// Whether it is one of the reasons given here for a substitution.
pub fn blames_a_substitution(reason: &str) -> bool {
    reason.ends_with(SINGULAR) || [NO_DISC, RESCALED].contains(&reason)
}

/// For roots that hold an operation on coefficients, once all methods have passed them by.
pub fn of_formal_operation(system: &System, roots: &[NodeId]) -> Option<String> {
    let operation = system.formal_operation(roots)?;
    let is_calculus = |&id: &NodeId| matches!(system.graph[id], Node::Formal(Formal::Integral | Formal::Derivative, _));
    let is_entire =
        |id: &NodeId| is_calculus(id) || !system.graph[*id].is_substitution() && has_no_singularity(&system.graph[*id]);
    let components = system.components(roots);
    Some(if components.iter().any(|each| each.is_recursive && each.members.iter().any(is_calculus)) {
        DIFFERENTIAL.into()
    } else if components.iter().all(|each| !each.is_recursive && each.members.iter().all(is_entire)) {
        ENTIRE_INTEGRAL.into()
    } else {
        format!("{UNLOCATED} {}, and finds no linear recurrence", operation.what())
    })
}

/// For substitutions that give out before anything else is singular.
pub fn of_singular(system: &System, substitutions: &[NodeId]) -> String {
    let sums = substitutions.iter().filter(|&&id| matches!(system.graph[id], Node::Polya { .. })).count();
    let what = match sums {
        0 => "a substitution for z, such as A(z^2),",
        _ if sums == substitutions.len() => "an infinite sum over the powers z^k, as in MSet, PSet or Cyc,",
        _ => "a substitution for z, or an infinite sum over the powers z^k as in MSet,",
    };
    format!("{what} {SINGULAR}")
}

/// For a series in which nothing but these substitutions can be singular.
pub fn of_substitutions_alone(system: &System, substitutions: &[NodeId]) -> String {
    let (graph, components) = (&system.graph, system.components(substitutions));
    let inner = |&id: &NodeId| if let Node::Compose(_, inner) = graph[id] { Some(inner) } else { None };
    let recursive = components.iter().filter(|each| each.is_recursive).flat_map(|each| &each.members);
    let own_points: Vec<NodeId> = recursive.filter_map(inner).collect();
    // Two changes of sign lead back, so `A(-z)` reads no further out.
    let outward =
        Vec::from_iter(own_points.iter().copied().filter(|&it| graph.unscaled(it) != (Graph::Z, (-1).into())));
    let starts =
        if outward.is_empty() { Vec::new() } else { series::coefficients(system, &outward, 1).unwrap_or_default() };
    if starts.iter().any(|start| *start[1].as_abs() >= 1) {
        return NO_DISC.into();
    }
    // Such equations continue a series from each disc to a wider one, by a fixed factor.
    let closure = system.closure(substitutions);
    let keeps_entire = |id: &NodeId| match inner(id) {
        Some(point) => graph.unscaled(point).0 == Graph::Z,
        None => !graph[*id].is_substitution() && has_no_singularity(&graph[*id]),
    };
    let is_explicit =
        || crate::system::components(graph.len(), &closure, |id| system.inputs(id)).iter().all(|it| !it.is_recursive);
    match outward.len() == own_points.len() && !outward.is_empty() && closure.iter().all(keeps_entire) && is_explicit()
    {
        true => RESCALED.into(),
        false => of_singular(system, substitutions),
    }
}
