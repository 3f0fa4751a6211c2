//! Rough costs of exact counts, for those who can do without more of them.

use rug::Rational;

use crate::system::{Class, Formal, Node, System};

/// Of the numerator and the denominator together.
pub fn longest_bits(counts: &[Rational]) -> f64 {
    let bits = |count: &Rational| f64::from(count.numer().significant_bits() + count.denom().significant_bits());
    counts.iter().map(bits).fold(1.0, f64::max)
}

/// False if [`products`] only guesses for some series, as for one that is truncated anew for each size.
pub fn is_known(system: &System) -> bool {
    system.closure(&[system.root]).into_iter().all(|node| match &system.graph[node] {
        Node::Formal(Formal::Given(given), _) => {
            given.sequence().products(1.0).is_some() || given.sequence().equations().is_some()
        }
        _ => true,
    })
}

/// Of two coefficients, on the way to the size `n`.
pub fn products(system: &System, n: f64) -> f64 {
    let of_node = |node: usize| match &system.graph[node] {
        Node::Compose(..) => n * n * n / 6.0,
        // Solving term by term carries a slope along with each coefficient, in fractions.
        Node::Formal(Formal::Given(given), _) => {
            let own = || given.sequence().products(n).unwrap_or(n * n);
            given.sequence().equations().map_or_else(own, |it| 6.0 * products(&it, n))
        }
        other if other.class() == Class::Polynomial && !matches!(other, Node::Product(..) | Node::Power(..)) => n,
        _ => n * n,
    };
    system.closure(&[system.root]).into_iter().map(of_node).sum()
}
