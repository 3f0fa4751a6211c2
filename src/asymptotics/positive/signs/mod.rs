//! What the equations prove about the signs of each node's coefficients.
//!
//! Within a recursive definition a trend holds for the series in `z` and in the unknowns less their constant terms.
//! If every right side then rises, so does every unknown, by induction on the steps of the iteration.

mod sums;

use std::cell::OnceCell;
use std::cmp::Ordering;

use rug::Rational;
use rug::ops::Pow;

use self::sums::Peeled;
pub use crate::function::{Shape, Trend};
use crate::number::common_measure;
use crate::series;
use crate::system::{Component, Graph, Node, NodeId, Structure, System, components};

/// A subtracted polynomial of at most this degree is compared with the exact coefficients that it is taken from.
const HIGHEST_DEGREE: u64 = 1_000;
/// Each such comparison copies the system.
const MOST_COMPARED_NODES: usize = 10_000;
/// A common denominator of a node's coefficients that grows past this is taken to grow for ever.
const DENOMINATOR_BITS: u32 = 64;

/// By node.
pub fn shapes(system: &System, roots: &[NodeId], constant_terms: &[Rational]) -> Vec<Shape> {
    let shapes = constant_terms.iter().map(|value| Shape::mixed(value.cmp0())).collect();
    let degrees = vec![None; system.graph.len()];
    let mut inference = Inference { system, roots, constant_terms, shapes, degrees, divisors: OnceCell::new() };
    for component in components(system.graph.len(), roots, |node| system.dependencies(node)) {
        inference.infer(&component);
    }
    inference.shapes
}

struct Inference<'a> {
    system: &'a System,
    roots: &'a [NodeId],
    constant_terms: &'a [Rational],
    shapes: Vec<Shape>,
    /// Of the nodes that are written as polynomials in `z`.
    degrees: Vec<Option<u64>>,
    /// Of all coefficients of a node.
    divisors: OnceCell<Vec<Option<Rational>>>,
}

impl Inference<'_> {
    fn infer(&mut self, component: &Component) {
        let is_assumed = |id: &NodeId| component.is_recursive && matches!(self.system.graph[*id], Node::Unknown(_));
        for id in &component.members {
            let (trend, logarithm) =
                if is_assumed(id) { (Trend::Up, Trend::Mixed) } else { self.trends(*id, component) };
            self.shapes[*id] = Shape { trend, logarithm, ..self.shapes[*id] }.completed();
            self.degrees[*id] = self.degree(*id).filter(|_| !component.is_recursive);
        }
        if !component.members.iter().filter(|id| is_assumed(id)).all(|&id| self.trends(id, component).0.never_falls()) {
            component.members.iter().for_each(|&id| self.shapes[id] = Shape::mixed(self.shapes[id].start));
        }
    }

    /// The trends of a node and of its logarithm.
    fn trends(&self, id: NodeId, component: &Component) -> (Trend, Trend) {
        let (graph, shapes) = (&self.system.graph, &self.shapes);
        let up_if = |holds: bool| if holds { Trend::Up } else { Trend::Mixed };
        match graph[id] {
            Node::Constant(_) | Node::Mark(_) => (Trend::Flat, Trend::Flat),
            Node::Z => (Trend::Up, Trend::Mixed),
            Node::Formal(..) => (Trend::Mixed, Trend::Mixed),
            Node::Unknown(unknown) => {
                let right = shapes[self.system.unknowns[unknown].right];
                (right.trend, right.logarithm)
            }
            Node::Sum(ref terms) => {
                let logarithm = if terms.len() == 1 { shapes[terms[0].0].logarithm } else { Trend::Mixed };
                (self.of_sum(id, terms, component), logarithm)
            }
            Node::Product(a, b) => (shapes[a].product(shapes[b]), shapes[a].logarithm.plus(shapes[b].logarithm)),
            Node::Quotient(a, b) if b == Graph::Z || matches!(graph[b], Node::Power(Graph::Z, _)) => {
                // If an unknown supplies the constant term, the quotient lies below that term for small values of it.
                let is_sound = !component.is_recursive || self.starts_by_itself(id, component);
                (if is_sound { shapes[a].trend } else { Trend::Mixed }, Trend::Mixed)
            }
            Node::Quotient(_, b) if shapes[b].start.is_eq() => (Trend::Mixed, Trend::Mixed),
            Node::Quotient(a, b) => {
                let inverse = shapes[b].inverse();
                let trend = Some(shapes[a].product(inverse)).filter(|&trend| trend != Trend::Mixed);
                let trend = trend.or_else(|| self.of_fraction(id, a, b, component)).unwrap_or(Trend::Mixed);
                (trend, shapes[a].logarithm.plus(inverse.logarithm))
            }
            Node::Power(a, ref exponent) => {
                (of_power(shapes[a], exponent), shapes[a].logarithm.scaled(exponent.cmp0()))
            }
            Node::Apply(function, a) => (function.signs)(shapes[a]),
            Node::Dilate(a, _) => (shapes[a].trend, shapes[a].logarithm),
            Node::Compose(a, b) => (up_if(shapes[a].trend.never_falls() && shapes[b].is_non_negative()), Trend::Mixed),
            Node::Polya { kind, operand, .. } => {
                (up_if(kind.weight(2) > 0 && shapes[operand].is_non_negative()), Trend::Mixed)
            }
            Node::Construction { kind, formula, operand } => {
                let counts =
                    shapes[operand].is_non_negative() && (kind != Structure::Distinct || self.is_integral(operand));
                (if counts { Trend::Up } else { shapes[formula].trend }, shapes[formula].logarithm)
            }
        }
    }

    fn of_sum(&self, id: NodeId, terms: &Vec<(NodeId, Rational)>, component: &Component) -> Trend {
        let signed = |term: NodeId, weight: &Rational| self.shapes[term].trend.scaled(weight.cmp0());
        let plain = terms.iter().fold(Trend::Flat, |trend, (term, weight)| trend.plus(signed(*term, weight)));
        if plain != Trend::Mixed {
            return plain;
        }
        let peeled = Peeled::new(&self.system.graph, terms, &self.shapes, self.constant_terms);
        let (mut polynomial, mut rest, mut degree) = (Trend::Flat, peeled.remainders, 0);
        for (&term, weight) in peeled.terms.iter().filter(|(_, weight)| **weight != 0) {
            match self.degrees[term] {
                Some(own) => (polynomial, degree) = (polynomial.plus(signed(term, weight)), degree.max(own)),
                None => rest = rest.plus(signed(term, weight)),
            }
        }
        if rest == Trend::Mixed || rest.plus(polynomial) != Trend::Mixed {
            return rest.plus(polynomial);
        }
        // A polynomial changes only the first terms that hold no unknown.
        self.free_terms(id, degree, component).map_or(Trend::Mixed, |first| rest.plus(Trend::of(&first[1..])))
    }

    /// `Q = N/(1 - P)` is `N + P Q`, so beyond the degree of `N` it keeps the sign that it had up to there.
    fn of_fraction(&self, id: NodeId, dividend: NodeId, divisor: NodeId, component: &Component) -> Option<Trend> {
        let degree = self.degrees[dividend].filter(|_| self.shapes[divisor].falls_to_zero())?;
        Some(Trend::of(&self.free_terms(id, degree, component)?))
    }

    fn starts_by_itself(&self, id: NodeId, component: &Component) -> bool {
        self.shapes[id].start.is_eq()
            || self.free_terms(id, 0, component).is_some_and(|first| first[0] == self.constant_terms[id])
    }

    /// The coefficients up to `z^degree` of a node, with the unknowns of its component held at their constant terms.
    fn free_terms(&self, id: NodeId, degree: u64, component: &Component) -> Option<Vec<Rational>> {
        (degree <= HIGHEST_DEGREE && self.system.graph.len() <= MOST_COMPARED_NODES).then_some(())?;
        let mut held = self.system.clone();
        for &member in &component.members {
            if let Node::Unknown(unknown) = held.graph[member] {
                held.unknowns[unknown].right = held.graph.constant(&self.constant_terms[member]);
            }
        }
        series::coefficients(&held, &[id], degree as usize).ok()?.pop()
    }

    fn degree(&self, id: NodeId) -> Option<u64> {
        match self.system.graph[id] {
            Node::Constant(_) | Node::Mark(_) => Some(0),
            Node::Z => Some(1),
            Node::Unknown(unknown) => self.degrees[self.system.unknowns[unknown].right],
            Node::Sum(ref terms) => terms.iter().try_fold(0, |most, (term, _)| Some(self.degrees[*term]?.max(most))),
            Node::Product(a, b) => self.degrees[a]?.checked_add(self.degrees[b]?),
            Node::Power(a, ref exponent) if exponent.is_integer() => {
                self.degrees[a]?.checked_mul(exponent.numer().to_u64()?)
            }
            // Nothing else is taken for a polynomial.
            _ => None,
        }
    }

    /// Whether the equations show that the node's coefficients are integers.
    fn is_integral(&self, id: NodeId) -> bool {
        let all = self.divisors.get_or_init(|| {
            let mut divisors: Vec<_> = self.constant_terms.iter().map(|value| Some(value.clone().abs())).collect();
            self.system.settle(self.roots, |id| {
                let lowered = divisors[id]
                    .as_ref()
                    .and_then(|old| Some(common_measure([old.clone(), self.divisor(id, &divisors)?])));
                let lowered = lowered.filter(|divisor| divisor.denom().significant_bits() <= DENOMINATOR_BITS);
                std::mem::replace(&mut divisors[id], lowered) != divisors[id]
            });
            divisors
        });
        all[id].as_ref().is_some_and(Rational::is_integer)
    }

    /// A number of which all coefficients are whole multiples, given such numbers for the operands.
    fn divisor(&self, id: NodeId, divisors: &[Option<Rational>]) -> Option<Rational> {
        let of = |node: NodeId| divisors[node].clone();
        let one_if_integral = |node: NodeId| of(node)?.is_integer().then(|| Rational::from(1));
        match self.system.graph[id] {
            Node::Constant(_) => of(id),
            Node::Z | Node::Mark(_) => Some(1.into()),
            Node::Unknown(unknown) => of(self.system.unknowns[unknown].right),
            Node::Sum(ref terms) => terms
                .iter()
                .map(|(term, weight)| Some(of(*term)? * weight))
                .collect::<Option<Vec<_>>>()
                .map(common_measure),
            Node::Product(a, b) => Some(of(a)? * of(b)?),
            Node::Quotient(a, b) => {
                let is_power_of_z = b == Graph::Z || matches!(self.system.graph[b], Node::Power(Graph::Z, _));
                one_if_integral(b).filter(|_| is_power_of_z || *self.constant_terms[b].as_abs() == 1).and(of(a))
            }
            Node::Power(a, ref exponent) if exponent.is_integer() => match exponent.numer().to_u32()? {
                k @ ..=DENOMINATOR_BITS => Some(of(a)?.pow(k)),
                _ => one_if_integral(a).and(of(a)),
            },
            Node::Power(..) | Node::Apply(..) | Node::Polya { .. } | Node::Formal(..) => None,
            Node::Construction { kind: Structure::Symmetric | Structure::Distinct, operand, .. } => {
                one_if_integral(operand)
            }
            Node::Construction { formula: a, .. } | Node::Dilate(a, _) => of(a),
            Node::Compose(a, b) => one_if_integral(b).and(of(a)),
        }
    }
}

fn of_power(base: Shape, exponent: &Rational) -> Trend {
    if exponent.is_integer() {
        let start = if base.start.is_eq() { base.start } else { Ordering::Greater };
        let square = Shape { start, trend: base.product(base), ..base };
        return if exponent.numer().is_odd() { square.product(base) } else { square.trend };
    }
    // After its first term, the binomial series of `(1 - P)^e` is negative for `0 < e < 1`.
    let falls = base.start.is_gt() && base.falls_to_zero() && *exponent > 0 && *exponent < 1;
    if falls { Trend::Down } else { Trend::Mixed }
}
