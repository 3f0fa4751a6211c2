//! Infinite products, and multisets and sets over a class of polynomial growth, by Meinardus's theorem.
//!
//! The unit circle is a natural boundary. Near `z = 1` the logarithm is expanded by its Mellin transform, and the
//! saddle-point method applies to that. The theorem asks that the product be smaller on the rest of the circle, which
//! [`arcs`] checks, and that the other factors have no singularity inside, which [`structure`] does.

mod arcs;
pub mod exponential;
mod family;
mod rational;
mod structure;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rug::Rational;

use self::family::Family;
use self::structure::{Leaf, Structure};
use super::method::{Method, Problem, Started};
use super::saddle::{Chart, Germ, Site, asymptotics_at, deepened, gap_of, terms_for};
use super::{Asymptotics, Behaviour};
use crate::error::{Error, Result};
use crate::function::{EXP, Ring, Value};
use crate::local::Expansion;
use crate::number::{Polynomial, Real};
use crate::system::{Node, NodeId, Support};

struct Product {
    structure: Structure,
    /// Each with the exponents of its terms.
    roots: Vec<(NodeId, Vec<Vec<Family>>)>,
    bits: u32,
}

pub fn start(Problem { system, roots, bits, .. }: &Problem) -> Started {
    let is_product =
        |node| matches!(system.graph[node], Node::Polya { .. }) || structure::binomials(system, node).is_some();
    let components = system.components(roots);
    let (recursive, explicit): (Vec<_>, Vec<_>) = components.iter().partition(|each| each.is_recursive);
    if recursive.iter().flat_map(|each| &each.members).any(|&node| is_product(node))
        || !explicit.iter().any(|each| is_product(each.members[0]))
    {
        return Ok(None);
    }
    let Some(structure) = Structure::new(system, roots) else { return Ok(None) };
    let roots = roots.iter().map(|&root| Ok((root, structure.exponents(root)?))).collect::<Value<_>>();
    Ok(roots.ok().map(|roots| Box::new(Product { structure, roots, bits: *bits }) as _))
}

impl Method for Product {
    fn behaviours(&self, depth: usize) -> Result<Vec<Behaviour>> {
        let radius = Real::rational(&self.structure.radius, self.bits);
        let behaviour = |(root, exponents): &(NodeId, Vec<Vec<Family>>)| {
            let strength = arcs::strength(exponents).ok_or_else(|| Error::undecided(self.why_no_product()))?;
            let found = self.asymptotics(*root, exponents, strength, &radius, terms_for(depth, self.roots.len()));
            let found =
                found.map_err(|why| Error::undecided(format!("the series holds an infinite product, and {why}")))?;
            Ok(Behaviour { radius: Some(radius.clone()), asymptotics: Ok(found), is_rigorous: true })
        };
        self.roots.iter().map(behaviour).collect()
    }

    fn name(&self) -> &'static str {
        "Meinardus"
    }

    fn shares_growth(&self) -> bool {
        true
    }
}

impl Product {
    fn why_no_product(&self) -> &'static str {
        if self.structure.leaves.values().any(|leaf| matches!(leaf, Leaf::Sum(_))) {
            "the series holds an infinite sum such as a Lambert series, whose coefficients may vary with the divisors \
             of n; gfa estimates one only in the exponent of an infinite product, or beside such a product"
        } else {
            "all but finitely many factors of the infinite products cancel, and gfa does not simplify what is left"
        }
    }

    fn asymptotics(
        &self,
        root: NodeId,
        exponents: &[Vec<Family>],
        strength: Rational,
        radius: &Real,
        terms: usize,
    ) -> Value<Asymptotics> {
        let support = self.support(root)?;
        let modulus = (support.step() as usize).max(1);
        let arcs = arcs::arcs(exponents, strength, modulus)?;
        let class = (support.residue(modulus).unwrap_or(0), modulus);
        let mut found = deepened(terms, |order| {
            let site = |is_negative: bool| {
                Ok(Site {
                    chart: Chart::Logarithm,
                    is_negative,
                    branches: self.germ(root, is_negative, order)?.split().0,
                })
            };
            let sites = [false, true].into_iter().filter(|&is_negative| arcs.sides[usize::from(is_negative)]).map(site);
            asymptotics_at(&sites.collect::<Value<Vec<_>>>()?, radius, class, terms)
        })?;
        // The other arcs were weighed against the strongest term of the exponent, which must not have cancelled.
        let stretch = found.residues[0].factor.scale.stretch.terms().first();
        let is_as_expected = |(gauge, leading): &(crate::local::Gauge, Real)| {
            leading.sign() == Some(Ordering::Greater)
                && -gauge.exponent.clone() == arcs.strength.clone() / (arcs.strength.clone() + 1u32)
        };
        stretch.filter(|first| is_as_expected(first)).ok_or("its largest factors cancel")?;
        found.residues.iter_mut().for_each(|each| each.gap = each.gap.min(gap_of(arcs.drop)));
        Ok(found)
    }

    fn support(&self, root: NodeId) -> Value<Support> {
        let of = |poly: &Polynomial| Support::of_coefficients(&poly.coefficients());
        self.structure.evaluate(root, Support::single(1), |_, leaf| match leaf {
            Leaf::Rational(fraction) => of(fraction.numerator()).div(&of(fraction.denominator())),
            Leaf::Sum(families) | Leaf::Product(families) => {
                Ok(Support::Progression { offset: 0, step: arcs::common_divisor(families) as i64 })
            }
        })
    }

    /// At `z = exp(-X)`, or at its opposite.
    fn germ(&self, root: NodeId, is_negative: bool, order: u32) -> Value<Germ> {
        let number = |value: i32| Real::rational(value, self.bits);
        let sign = Rational::from(if is_negative { -1 } else { 1 });
        let z = |order: usize| Ok(Expansion::line(number(0), number(-1), order).apply(EXP)?.scale(&sign));
        let sum = |families: &[Family]| {
            let turned = |each: &Family| if is_negative { each.at_minus_z() } else { Ok(vec![each.clone()]) };
            let turned = families.iter().map(turned).collect::<Value<Vec<_>>>()?;
            let zero = Expansion::constant(number(0));
            turned.iter().flatten().try_fold(zero, |sum, each| Ok(sum.add(&each.expansion(order, self.bits)?)))
        };
        self.structure.evaluate(root, z(order as usize)?.into(), |_, leaf| match leaf {
            Leaf::Rational(fraction) => {
                let value = |poly: &Polynomial| {
                    // A root at this point takes as many orders as its multiplicity.
                    let derivatives = std::iter::successors(Some(poly.clone()), |last| Some(last.derivative()));
                    let lost =
                        derivatives.take(poly.degree()).take_while(|each| each.evaluate(&sign).is_zero()).count();
                    let z: Expansion = z(order as usize + lost)?;
                    Ok(poly.coefficients().iter().rev().fold(z.zero(), |sum, each| sum.mul(&z).add(&z.constant(each))))
                };
                let [above, below]: [Value<Expansion>; 2] = [fraction.numerator(), fraction.denominator()].map(value);
                Ok(above?.div(&below?)?.into())
            }
            Leaf::Sum(families) => sum(families).map(Germ::from),
            Leaf::Product(families) => Germ::from(sum(families)?).apply(EXP),
        })
    }
}
