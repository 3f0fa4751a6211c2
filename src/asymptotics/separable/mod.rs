//! Separable differential equations, by the theorem of Bergeron, Flajolet and Salvy on increasing trees.
//!
//! Let `w' = f(w)` with `w(0) = 0`, where `f` has no negative coefficient, `f(0) > 0`, and `f` has the radius `t`. Then
//! `w` has the radius `R`, the integral of `1/f` from 0 to `t`, if that is finite. If `f` is a series in `w^p` for no larger
//! `p`, the singularities on the circle are the `p` rotations of `R`, and elsewhere `|w| < t`. The root may be any closed
//! expression in `w` that is analytic for `|w| < t`, and must be linear in it if `p > 1`.
//!
//! The integral is found by quadrature without a bound on its error, so the result is not rigorous.

mod chart;
mod quadrature;

use rug::Rational;
use rustc_hash::FxHashMap;

use self::chart::Chart;
use super::behaviour::{Asymptotics, Behaviour, Residue};
use super::method::{Method, Problem, Started};
use super::positive;
use super::solution::{Solution, forms};
use crate::error::{Error, Result};
use crate::number::{Real, gcd};
use crate::series;
use crate::system::{Class, Formal, Graph, Node, NodeId, System, components, has_no_singularity, supports};

/// The coefficients of `f` that are looked at beyond its highest written power, and the most in all.
const INSPECTED_TERMS: (usize, usize) = (40, 2_000);

struct Separable {
    /// `f` and the root, with `z` for `w`.
    slope: System,
    root: System,
    /// The radius of `f`.
    limit: Option<Real>,
    radius: Real,
    period: usize,
}

pub fn start(Problem { system, roots, bits, .. }: &Problem) -> Started {
    let integrals = system.closure(roots).into_iter().filter_map(|node| match system.graph[node] {
        Node::Formal(Formal::Integral, operand) => Some((node, operand)),
        _ => None,
    });
    let (&[(integral, integrand)], &[root]) = (&Vec::from_iter(integrals)[..], &roots[..]) else { return Ok(None) };
    let [Some(slope), Some(root)] = [integrand, root].map(|node| in_terms_of(system, integral, node)) else {
        return Ok(None);
    };
    let length = slope.highest_power(&[slope.root]).min(INSPECTED_TERMS.1 as f64) as usize + INSPECTED_TERMS.0;
    let Ok(first) = series::counts(&slope, length) else { return Ok(None) };
    let is_whole = is_polynomial(&slope) && length < INSPECTED_TERMS.1;
    let shows_signs =
        || forms(&slope).is_ok_and(|all| all.iter().any(|it| !it.is_negated && positive::shows_signs(&it.system)));
    if first[0] <= 0 || first.iter().any(|value| *value < 0) || !(is_whole || shows_signs()) {
        return Err(Error::undecided(
            "the right side of the differential equation may have negative coefficients at the first value",
        ));
    }
    let period = (0..).zip(&first).filter(|(_, value)| !value.is_zero()).map(|(power, _)| power).fold(0, gcd);
    // A power beyond those that were inspected may shorten the period, unless the expression shows that it cannot.
    if period == 0 || period != evident_period(&slope) && !is_whole {
        return Ok(None);
    }
    let (limit, own) = (radius(&slope, *bits)?, radius(&root, *bits)?);
    let is_analytic =
        own.is_none_or(|own| limit.as_ref().is_some_and(|limit| (&own - limit).sign().is_some_and(|it| it.is_ge())));
    let is_linear = is_polynomial(&root) && root.highest_power(&[root.root]) <= 1.0;
    if !is_analytic || period != 1 && !is_linear || Chart::new(&slope, limit.as_ref(), 1, *bits).is_err() {
        return Ok(None);
    }
    let radius = quadrature::of_reciprocal(&slope, limit.as_ref(), *bits)?;
    Ok(Some(Box::new(Separable { slope, root, limit, radius, period })))
}

/// A node as a closed expression in the integral alone, which becomes `z`.
fn in_terms_of(system: &System, integral: NodeId, root: NodeId) -> Option<System> {
    let (mut graph, mut images) = (Graph::default(), FxHashMap::default());
    let successors = |node| if node == integral { Vec::new() } else { system.inputs(node) };
    for component in components(system.graph.len(), &[root], successors) {
        let (id, node) = (component.members[0], &system.graph[component.members[0]]);
        let image = match node {
            _ if id == integral => Graph::Z,
            _ if component.is_recursive || id == Graph::Z || node.class() > Class::Transcendental => return None,
            Node::Unknown(_) | Node::Construction { .. } => images[&system.inputs(id)[0]],
            _ => graph.rebuild(node, |operand| images[&operand]),
        };
        images.insert(id, image);
    }
    Some(System { graph, root: images[&root], ..System::default() })
}

/// It divides all exponents of the series.
fn evident_period(system: &System) -> usize {
    supports(system, &[system.root]).of(system.root).divisor() as usize
}

fn is_polynomial(system: &System) -> bool {
    system.closure(&[system.root]).into_iter().all(|node| system.graph[node].class() == Class::Polynomial)
}

/// Of a closed expression; `None` if it is entire.
fn radius(system: &System, bits: u32) -> Result<Option<Real>> {
    if system.closure(&[system.root]).into_iter().all(|node| has_no_singularity(&system.graph[node])) {
        return Ok(None);
    }
    Ok(Solution::of_series(system, 1, bits)?.1.swap_remove(0).radius)
}

impl Method for Separable {
    fn name(&self) -> &'static str {
        "separation of variables"
    }

    fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>> {
        let expand = || {
            Chart::new(&self.slope, self.limit.as_ref(), depth, self.radius.bits())?.expansion(&self.root, &self.radius)
        };
        let expansion = expand().map_err(Error::undecided)?.scale(&Rational::from(self.period));
        let residues = vec![Residue::by_transfer(1 % self.period, &self.radius, &expansion, depth)];
        let asymptotics = match expansion.first_singular() {
            Some(_) => Ok(Asymptotics { period: self.period, residues }),
            None => return Err(Error::undecided("the series is regular where the differential equation is not")),
        };
        Ok(vec![Behaviour { radius: Some(self.radius.clone()), asymptotics, is_rigorous: false }])
    }
}
