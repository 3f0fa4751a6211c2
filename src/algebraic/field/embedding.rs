//! Every node of a system as an element of one function field.
//!
//! Roots and the unknowns of nonlinear equations are guessed; the rest is computed. The guesses are then proved: they
//! satisfy their equations exactly in the field, and they start like the series, which is the only such solution.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::generator::{Generated, generate};
use super::linear::SparseRow;
use super::{Element, FunctionField};
use crate::algebraic::effort::Effort;
use crate::algebraic::guess::FIRST_LENGTH;
use crate::algebraic::truncated::Truncated;
use crate::error::{Error, Result};
use crate::number::Polynomial;
use crate::series;
use crate::system::{Layer, LayerKind, Node, NodeId, System, critical_operand};

pub struct Embedding<'a> {
    pub field: FunctionField<'a>,
    system: &'a System,
    /// The series that `y` stands for, as a combination of nodes.
    generator: Vec<(NodeId, usize)>,
    values: FxHashMap<NodeId, Element>,
}

impl<'a> Embedding<'a> {
    /// With the marks at 1.
    pub fn new(system: &'a System, effort: &'a Effort) -> Result<Self> {
        if !system.is_algebraic(&[system.root]) {
            let why = "the equations are not algebraic: they use exp, log or a recursive substitution";
            return Err(Error::undecided(why));
        }
        let layers = system.layers();
        let guessed = guessed_nodes(system, &layers);
        if guessed.is_empty() {
            let field = FunctionField::of_rational_functions(effort);
            let mut embedding = Self { field, system, generator: Vec::new(), values: FxHashMap::default() };
            embedding.solve(&layers)?;
            return Ok(embedding);
        }
        let divisors = system.closure(&guessed).into_iter().filter_map(|node| critical_operand(&system.graph[node]));
        let wanted: Vec<NodeId> = guessed.iter().copied().chain(divisors).collect();
        let mut length = FIRST_LENGTH / 2;
        loop {
            length *= 2;
            let mut series = coefficients(system, &wanted, length, effort)?;
            // Divisions shift coefficients down, so two solutions could part this late, but no later.
            let valuation = |series: Vec<Rational>| series.iter().position(|value| !value.is_zero());
            let Some(shift) = series.drain(guessed.len()..).map(valuation).sum::<Option<usize>>() else { continue };
            let Some(Generated { field, weights, elements }) = generate(&series, 3 * shift + 4, effort)? else {
                continue;
            };
            let generator = guessed.iter().copied().zip(weights).filter(|(_, weight)| *weight != 0).collect();
            let mut embedding =
                Self { field, system, generator, values: guessed.iter().copied().zip(elements).collect() };
            if embedding.solve(&layers)? {
                return Ok(embedding);
            }
        }
    }

    pub fn value(&self, node: NodeId) -> &Element {
        &self.values[&node]
    }

    pub fn root(&self) -> &Element {
        self.value(self.system.root)
    }

    /// The first coefficients of an element that is a power series.
    pub fn series(&self, element: &Element, length: usize) -> Result<Vec<Rational>> {
        let needed = length + element.denominator.valuation().unwrap_or(0);
        let mut generator = vec![Rational::new(); needed];
        if element.numerator.len() > 1 {
            let nodes: Vec<NodeId> = self.generator.iter().map(|(node, _)| *node).collect();
            let parts = coefficients(self.system, &nodes, needed, self.field.effort)?;
            for (part, (_, weight)) in parts.into_iter().zip(&self.generator) {
                generator.iter_mut().zip(part).for_each(|(sum, value)| *sum += value * weight);
            }
        }
        Ok(Truncated::new(&generator).substituted_in(&element.numerator).over(&element.denominator, length))
    }

    /// The order and the coefficient of the first term of the element's Laurent series, unless that is 0.
    pub fn first_term(&self, element: &Element) -> Result<Option<(isize, Rational)>> {
        let Some(common) = element.numerator.iter().filter_map(Polynomial::valuation).min() else { return Ok(None) };
        let numerator = element.numerator.iter().map(|poly| poly.every(common, 1)).collect();
        let bare = Element { numerator, denominator: Polynomial::constant(1) };
        let below = element.denominator.valuation().unwrap_or(0);
        let mut length = FIRST_LENGTH;
        loop {
            if let Some((order, value)) = (0..).zip(self.series(&bare, length)?).find(|(_, value)| !value.is_zero()) {
                return Ok(Some((
                    order + common as isize - below as isize,
                    value / element.denominator.coefficient(below),
                )));
            }
            length *= 2;
        }
    }

    /// `det(I - dH/dY)` of a layer's equations `Y = H`, up to its sign.
    pub fn determinant(&self, layer: &Layer) -> Result<Element> {
        let (_, pivots) = self.field.solve(self.linearised(layer)?)?;
        pivots.iter().try_fold(Element::integer(1), |product, pivot| self.field.product(&product, pivot))
    }

    /// Gives every node its value, and says whether the guessed ones satisfy their equations.
    fn solve(&mut self, layers: &[Layer]) -> Result<bool> {
        for layer in layers {
            if layer.kind == LayerKind::Linear {
                self.values.extend(layer.equations.iter().map(|(node, _)| (*node, Element::integer(0))));
                self.evaluate(layer)?;
                let (solution, _) = self.field.solve(self.linearised(layer)?)?;
                self.values.extend(layer.equations.iter().map(|(node, _)| *node).zip(solution));
            }
            if !self.evaluate(layer)?
                || layer.equations.iter().any(|(node, right)| self.value(*node) != self.value(*right))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Evaluates a layer's steps, and says whether its guessed roots are right.
    fn evaluate(&mut self, layer: &Layer) -> Result<bool> {
        for &node in &layer.steps {
            let field = &self.field;
            let value = match &self.system.graph[node] {
                Node::Constant(value) => Element::constant(value),
                Node::Z => field.polynomial(vec![Polynomial::variable()])?,
                Node::Mark(_) => Element::integer(1),
                Node::Unknown(unknown) => self.value(self.system.unknowns[*unknown].right).clone(),
                Node::Construction { formula, .. } => self.value(*formula).clone(),
                Node::Sum(terms) => {
                    field.combination(terms.iter().map(|(term, weight)| (self.value(*term), weight)))?
                }
                Node::Product(a, b) => field.product(self.value(*a), self.value(*b))?,
                Node::Quotient(a, b) => field.product(self.value(*a), &field.inverse(self.value(*b))?)?,
                Node::Power(base, exponent) => {
                    let power = field.power(self.value(*base), exponent.numer())?;
                    if exponent.is_integer() {
                        power
                    } else if field.power(self.value(node), exponent.denom())? == power {
                        continue;
                    } else {
                        return Ok(false);
                    }
                }
                _ => return Err(Error::undecided("the equations are not algebraic")),
            };
            self.values.insert(node, value);
        }
        Ok(true)
    }

    /// The rows of `H - Y`, to first order around the present values.
    fn linearised(&self, layer: &Layer) -> Result<Vec<SparseRow>> {
        let unit = |column: usize| SparseRow::from([(column, Element::integer(1))]);
        let mut gradients: FxHashMap<NodeId, SparseRow> =
            layer.equations.iter().enumerate().map(|(column, (node, _))| (*node, unit(column))).collect();
        for &node in &layer.steps {
            let mut gradient = SparseRow::new();
            for (operand, partial) in self.partials(node)? {
                if let Some(inner) = gradients.get(&operand) {
                    self.field.add_multiple(&mut gradient, &partial, inner)?;
                }
            }
            gradients.insert(node, gradient);
        }
        let row = |(node, right): &(NodeId, NodeId)| {
            let mut row = gradients[right].clone();
            self.field.add_multiple(&mut row, &Element::integer(-1), &gradients[node])?;
            let residual = self.field.sum(self.value(*right), &self.value(*node).clone().negated())?;
            self.field.add_multiple(&mut row, &residual, &unit(layer.equations.len()))?;
            Ok(row)
        };
        layer.equations.iter().map(row).collect()
    }

    fn partials(&self, node: NodeId) -> Result<Vec<(NodeId, Element)>> {
        let field = &self.field;
        Ok(match &self.system.graph[node] {
            Node::Sum(terms) => terms.iter().map(|(term, weight)| (*term, Element::constant(weight))).collect(),
            Node::Product(a, b) => vec![(*a, self.value(*b).clone()), (*b, self.value(*a).clone())],
            Node::Quotient(a, b) => {
                let inverse = field.inverse(self.value(*b))?;
                vec![(*b, field.product(self.value(node), &inverse)?.negated()), (*a, inverse)]
            }
            Node::Power(base, exponent) => {
                let lower = if exponent.is_integer() {
                    field.power(self.value(*base), &Integer::from(exponent.numer() - 1))?
                } else {
                    field.product(self.value(node), &field.inverse(self.value(*base))?)?
                };
                vec![(*base, field.product(&lower, &Element::constant(exponent))?)]
            }
            Node::Construction { formula, .. } => vec![(*formula, Element::integer(1))],
            Node::Constant(_) | Node::Z | Node::Mark(_) | Node::Unknown(_) => Vec::new(),
            Node::Apply(..) | Node::Dilate(..) | Node::Compose(..) | Node::Polya { .. } | Node::Formal(..) => {
                return Err(Error::undecided("the equations are not algebraic"));
            }
        })
    }
}

fn is_root(node: &Node) -> bool {
    matches!(node, Node::Power(_, exponent) if !exponent.is_integer())
}

fn guessed_nodes(system: &System, layers: &[Layer]) -> Vec<NodeId> {
    let mut nodes = Vec::new();
    for layer in layers {
        nodes.extend(layer.steps.iter().copied().filter(|&node| is_root(&system.graph[node])));
        if layer.kind == LayerKind::Nonlinear {
            nodes.extend(layer.equations.iter().map(|(node, _)| *node));
        }
    }
    nodes
}

fn coefficients(system: &System, nodes: &[NodeId], length: usize, effort: &Effort) -> Result<Vec<Vec<Rational>>> {
    let needed = system.closure(nodes);
    effort.spend_on_series(needed.len(), length)?;
    // The coefficients of a root are fractions, and each product of two is reduced.
    if needed.iter().any(|&node| is_root(&system.graph[node])) {
        effort.spend((length as f64).powi(3) / 2.0)?;
    }
    // Long coefficients are computed twice, and cost as much again in all that is done with them.
    series::paid_size(system, nodes, length, |work| effort.spend(4.0 * work).is_ok())?;
    effort.spend(0.0)?;
    series::coefficients(system, nodes, length - 1)
}
