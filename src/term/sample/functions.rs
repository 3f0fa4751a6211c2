//! Collections of any number of components, by the closed forms of their series (Flajolet, Fusy and Pivoteau).
//!
//! A labelled set is `exp(A)` and a labelled cycle `log(1/(1 - A))`. With `A_j` for `j` copies of one element, a
//! multiset is `exp` of the sum of `A_j/j`, and an unlabelled cycle is the sum of `phi(j)/j` times `j` copies of a
//! labelled one. A lower bound drops the first terms of these series, so nothing is subtracted but for powersets.

use crate::term::rules::{Operator, PartId, Rule, Rules, Weights};
use crate::term::structure::Kind;
use crate::term::wide::Wide;

/// A term of a series is left out if it is below this share of the largest.
pub const NEGLIGIBLE: f64 = 1e-30;
/// No structure has this many components.
pub const LARGEST_MEAN: f64 = 1e9;

/// In these rules, `j` copies from a range without end also have the factor `1/j`.
#[derive(Clone, Copy)]
pub enum ClosedForm {
    /// The sum of `A^k/k!`, from this `k` on.
    Exp(usize),
    /// The sum of `A^k/k`, from this `k` on.
    Log(usize),
    /// Powersets. If they have no bounds, this rule draws multisets in which they are the odd multiplicities.
    Powersets(Option<PartId>),
}

impl Operator for ClosedForm {
    fn unbounded(rules: &mut Rules<Self>, kind: Kind, element: PartId, least: usize) -> PartId {
        match kind {
            Kind::LabelledSet => rules.add(Rule::Apply(Self::Exp(least), element)),
            Kind::LabelledCycle => rules.add(Rule::Apply(Self::Log(least), element)),
            Kind::Multiset => multisets(rules, element, least),
            Kind::Powerset => {
                let all = exp_of_copies(rules, element, 1, Weights::Alternating, 0);
                let few = least.checked_sub(1).map_or(Vec::new(), |most| rules.by_count(kind, element, 0..=most));
                rules.sum(few.into_iter().map(|rule| (rule, -1)).chain([(all, 1)]), 1)
            }
            Kind::UnlabelledCycle => {
                let any = rules.add(Rule::Apply(Self::Log(1), element));
                let mut terms = vec![(rules.add(Rule::Copies(any, least..=usize::MAX, Weights::Totient)), 1)];
                for j in 1..least {
                    let run = rules.add(Rule::Apply(Self::Log(least.div_ceil(j)), element));
                    let copies = rules.copies(run, j);
                    terms.push((rules.sum([(copies, Weights::Totient.at(j))], j), 1));
                }
                rules.sum(terms, 1)
            }
        }
    }

    fn powersets(rules: &mut Rules<Self>, element: PartId, least: usize, most: Option<usize>) -> PartId {
        let counted = rules.collection(Kind::Powerset, element, least, most);
        let drawn = (least == 0 && most.is_none()).then(|| exp_of_copies(rules, element, 1, Weights::Odd, 0));
        rules.add(Rule::Apply(Self::Powersets(drawn), counted))
    }

    fn others(&self) -> Vec<PartId> {
        match self {
            Self::Exp(_) | Self::Log(_) => Vec::new(),
            Self::Powersets(drawn) => Vec::from_iter(*drawn),
        }
    }
}

/// Sets of at least `least` runs, each of `from` or more copies of an element.
fn exp_of_copies(
    rules: &mut Rules<ClosedForm>,
    element: PartId,
    from: usize,
    weights: Weights,
    least: usize,
) -> PartId {
    let runs = rules.add(Rule::Copies(element, from..=usize::MAX, weights));
    rules.add(Rule::Apply(ClosedForm::Exp(least), runs))
}

/// Chooses how many runs have 1 copy, then 2, and so on. One run of `least` copies is enough by itself.
fn multisets(rules: &mut Rules<ClosedForm>, element: PartId, least: usize) -> PartId {
    let [any, some] = [0, 1].map(|runs| exp_of_copies(rules, element, least.max(1), Weights::One, runs));
    // By the number of components that are still missing: the ways to go on with longer runs.
    let mut longer: Vec<_> = (0..=least).map(|missing| if missing == 0 { any } else { some }).collect();
    for j in (1..least).rev() {
        let copies = rules.copies(element, j);
        let run = rules.sum([(copies, 1)], j);
        let exactly = rules.by_count(Kind::LabelledSet, run, 0..=least / j);
        let ways = |missing: usize| {
            let enough = rules.add(Rule::Apply(ClosedForm::Exp(missing.div_ceil(j)), run));
            let too_few = (0..missing.div_ceil(j)).map(|runs| (exactly[runs], longer[missing - runs * j]));
            let terms: Vec<_> = too_few.chain([(enough, longer[0])]).map(|(a, b)| (rules.pair(a, b), 1)).collect();
            rules.sum(terms, 1)
        };
        longer = (0..=least).map(ways).collect();
    }
    longer[least]
}

/// The terms `y^k/k!` from `least` on that matter, each over the largest of them, which comes first.
pub fn exp_terms(y: f64, least: usize) -> impl Iterator<Item = (usize, f64)> {
    let mode = least.max(y as usize);
    let up = std::iter::successors(Some((mode, 1.0)), move |&(k, term)| Some((k + 1, term * y / (k + 1) as f64)));
    let lower = move |&(k, term): &(usize, f64)| (k > least).then(|| (k - 1, term * k as f64 / y));
    let down = std::iter::successors(Some((mode, 1.0)), lower).skip(1);
    up.take_while(|(_, term)| *term > NEGLIGIBLE).chain(down.take_while(|(_, term)| *term > NEGLIGIBLE))
}

/// The terms `y^k/k` from `least` on that matter, each over the first.
pub fn log_terms(y: f64, least: usize) -> impl Iterator<Item = (usize, f64)> {
    let next = move |&(k, term): &(usize, f64)| Some((k + 1, term * y * k as f64 / (k + 1) as f64));
    std::iter::successors(Some((least, 1.0)), next).take_while(|(_, term)| *term > NEGLIGIBLE)
}

pub fn exp_from(y: Wide, least: usize) -> Wide {
    let mean = y.to_f64();
    if least == 0 || mean > (2 * least + 200) as f64 {
        return Wide::exp(mean);
    }
    let mode = least.max(mean as usize);
    let largest = y.pow(mode) / Wide::exp(libm::lgamma(mode as f64 + 1.0));
    largest * exp_terms(mean, least).map(|(_, term)| term).sum::<f64>().into()
}

/// For `y` below 1.
pub fn log_from(y: Wide, least: usize) -> Wide {
    let (ratio, first) = (y.to_f64(), y.pow(least));
    if first.to_f64() < 0.01 {
        return first * (log_terms(ratio, least).map(|(_, term)| term).sum::<f64>() / least as f64).into();
    }
    (-(-ratio).ln_1p() - (1..least).map(|k| ratio.powi(k as i32) / k as f64).sum::<f64>()).into()
}
