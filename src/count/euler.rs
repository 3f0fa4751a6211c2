//! Reads a series as Euler's product of `(1 - z^k)^-a(k)` over all `k`, where its equations show the exponents.

use rug::Rational;

use super::rational::Fraction;
use crate::algebraic::Effort;
use crate::function::EXP;
use crate::system::{Binomials, Formal, Graph, Node, NodeId, Polya, System};

/// The nodes that are looked at, which also ends a recursion.
const MOST_NODES: usize = 200;
/// For each size, the effort for the fraction of the parts of a set.
const FRACTION_EFFORT: f64 = 1e4;

/// The `a(k)` up to a size, with `a(0) = 0`. `None` unless there is an infinite product, and they fit in words.
pub fn exponents(system: &System, last: usize) -> Option<Vec<i64>> {
    let (mut pending, mut logarithms, mut binomials) = (vec![(system.root, 1_i64, 1_usize)], Vec::new(), Vec::new());
    for _ in 0..MOST_NODES {
        // The series has the factor `node(z^step)^power`.
        let Some((node, power, step)) = pending.pop() else { break };
        match &system.graph[node] {
            _ if node == Graph::ONE => {}
            Node::Unknown(unknown) => pending.push((system.unknowns[*unknown].right, power, step)),
            Node::Construction { formula, .. } => pending.push((*formula, power, step)),
            Node::Product(a, b) => pending.extend([(*a, power, step), (*b, power, step)]),
            Node::Quotient(a, b) => pending.extend([(*a, power, step), (*b, power.checked_neg()?, step)]),
            Node::Power(a, exponent) => pending.push((*a, power.checked_mul(word(exponent)?)?, step)),
            Node::Dilate(a, k) => pending.push((*a, power, step.checked_mul(*k as usize)?)),
            Node::Apply(EXP, operand) => logarithms.push((*operand, power, step)),
            Node::Sum(terms) => binomials.push((binomial(&system.graph, terms)?, power, step)),
            _ => return None,
        }
    }
    (pending.is_empty() && !system.labelled && !logarithms.is_empty()).then_some(())?;
    let mut product = Product { system: system.clone(), exponents: vec![0; last + 1] };
    for ((sign, degree), power, step) in binomials {
        product.multiply(sign, degree.checked_mul(step)?, power)?;
    }
    for (node, power, step) in logarithms {
        product.multiply_by_exponential(node, power, step)?;
    }
    Some(product.exponents)
}

fn word(value: &Rational) -> Option<i64> {
    value.numer().to_i64().filter(|_| value.is_integer())
}

/// The weight and the degree of `1 + weight z^degree`.
fn binomial(graph: &Graph, terms: &[(NodeId, Rational)]) -> Option<(i64, usize)> {
    let [(Graph::ONE, one), (monomial, weight)] = terms else { return None };
    let degree = match &graph[*monomial] {
        Node::Z => 1,
        Node::Power(Graph::Z, degree) => word(degree)?.try_into().ok()?,
        _ => return None,
    };
    Some((word(weight).filter(|_| *one == 1)?, degree))
}

struct Product {
    system: System,
    exponents: Vec<i64>,
}

impl Product {
    /// By `(1 + sign z^degree)^power`. `None` unless the sign is 1 or -1.
    fn multiply(&mut self, sign: i64, degree: usize, power: i64) -> Option<()> {
        (degree > 0 && sign.unsigned_abs() == 1).then_some(())?;
        if let Some(exponent) = self.exponents.get_mut(degree) {
            *exponent = exponent.checked_add(power.checked_mul(sign)?)?;
        }
        // `1 + x` is `(1 - x^2)/(1 - x)`.
        if sign > 0 { self.multiply(-1, degree.saturating_mul(2), power) } else { Some(()) }
    }

    /// By `exp(power logarithm(z^step))`.
    fn multiply_by_exponential(&mut self, logarithm: NodeId, power: i64, step: usize) -> Option<()> {
        let terms = match &self.system.graph[logarithm] {
            Node::Sum(terms) => terms.clone(),
            _ => vec![(logarithm, 1.into())],
        };
        let mut rest = Vec::new();
        for (node, weight) in terms {
            let power = || word(&weight)?.checked_mul(power);
            match self.system.graph[node].clone() {
                Node::Polya { kind, moment: 0, operand } => {
                    self.multiply_by_sets(kind, operand, power()?, step)?;
                    // The sum's first term stands beside it.
                    rest.push((operand, -weight));
                }
                Node::Formal(Formal::Given(given), _) => {
                    let power = power()?;
                    given.sequence().product()?.iter().try_for_each(|it| self.multiply_by_family(it, power, step))?;
                }
                _ => rest.push((node, weight)),
            }
        }
        (self.system.graph.combination(rest) == Graph::ZERO).then_some(())
    }

    fn multiply_by_sets(&mut self, kind: Polya, parts: NodeId, power: i64, step: usize) -> Option<()> {
        let sign = match kind {
            Polya::Multiset => -1,
            Polya::Powerset => 1,
            Polya::Cycle => return None,
        };
        let effort = Effort::new(FRACTION_EFFORT * self.exponents.len() as f64);
        let fraction = Fraction::of_expression(&System { root: parts, ..self.system.clone() }, &effort)?;
        let kinds = fraction.words((self.exponents.len() - 1) / step)?;
        let mut sizes = kinds.into_iter().enumerate().filter(|(_, kinds)| *kinds != 0);
        sizes.try_for_each(|(size, kinds)| {
            self.multiply(sign, size * step, kinds.checked_mul(sign)?.checked_mul(power)?)
        })
    }

    fn multiply_by_family(&mut self, family: &Binomials, power: i64, step: usize) -> Option<()> {
        let Binomials { first, degree, weight, exponent, divisor_power: None } = family else { return None };
        // Each value is `constant sign^k`.
        let [weight, exponent] = [weight, exponent].map(|it| {
            let constant = word(&it.factor.coefficient(0)).filter(|_| it.factor.degree() == 0)?;
            Some([constant, constant.checked_mul(word(&it.ratio).filter(|sign| sign.unsigned_abs() == 1)?)?])
        });
        let slope = word(&degree.coefficient(1)).filter(|slope| degree.degree() == 1 && *slope > 0)?;
        let start = usize::try_from(word(&degree.evaluate(&(*first).into()))?).ok()?.checked_mul(step)?;
        let degrees = (start..self.exponents.len()).step_by((slope as usize).checked_mul(step)?);
        (*first..).zip(degrees).try_for_each(|(k, degree)| {
            let parity = k.rem_euclid(2) as usize;
            self.multiply(weight?[parity], degree, exponent?[parity].checked_mul(power)?)
        })
    }
}
