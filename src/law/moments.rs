//! The mean and variance in every regime, from the expansions of the derivatives in a mark.

use std::cmp::Ordering;

use rug::Rational;

use super::coefficients::{expandable, in_marks};
use super::further::add_further_terms;
use super::guard::{Guard, size_for};
use super::limit::law_by_limits;
use super::marking::{AtSingularity, Marking};
use super::theorems::{self, Schema};
use super::{Law, Marked, Moments, Order, REPEATED_VARIABLE, Source, meromorphic, scaling, sums, weights};
use crate::asymptotics::{Asymptotics, Behaviour, Joint, Scale, Solution, Term, Transseries, forms};
use crate::error::{Error, Result};
use crate::number::Real;
use crate::system::{Centre, NodeId, System};

/// Orders of `1/n` to try. The first shows a linear variance, and the last a bounded one under a quadratic mean.
pub const DEPTHS: [usize; 3] = [2, 3, 5];

/// From the form of the system that says most. Negating `z` changes no distribution.
pub fn moments(&Marked { ref system, order, source }: &Marked, terms: usize, bits: u32) -> Result<Moments> {
    if let Some(series) = sums::of_rescalings(system) {
        return series?.moments_unless_signed(terms, bits, |counts| weights::are_signed(system, counts));
    }
    if source != Source::Equations {
        return of_form(system, order, source, terms, bits);
    }
    let known = |found: &Result<Moments>| {
        found.as_ref().ok().map(|found| [found.mean.is_ok(), found.variance.is_ok(), found.law != Law::Unknown])
    };
    let mut forms = forms(system)?.into_iter();
    let mut best = of_form(&forms.next().expect("a system has a form").system, order, source, terms, bits);
    for form in forms {
        if known(&best) != Some([true; 3]) && best.as_ref().ok().is_none_or(|best| best.withheld.is_none()) {
            let found = of_form(&form.system, order, source, terms, bits);
            best = if known(&found) > known(&best) { found } else { best };
        }
    }
    best
}

fn of_form(system: &System, order: Order, source: Source, terms: usize, bits: u32) -> Result<Moments> {
    let marked = &expandable(system)?;
    let marks = &Vec::from_iter(0..marked.marks.len());
    let mut system = marked.clone();
    let table = in_marks(&mut system, marks, Centre::One, if order == Order::Mean { 1 } else { 2 })?;
    let marking = Marking::new(marked, &table);
    let companions = marking.companions(&mut system.graph);
    let find = |companions: &[NodeId]| -> Result<_> {
        let roots = &table[marked.root];
        let find = || Solution::find(system.clone(), roots, companions, DEPTHS[0], bits);
        let (solution, behaviours) = Solution::to_be_guarded(&system, roots, find)?;
        behaviours.iter().try_for_each(|found| found.asymptotics.as_ref().map(drop)).map_err(Error::undecided)?;
        let is_late = solution.guard(&behaviours, DEPTHS[0])?.is_some_and(|check| check.delay.is_some());
        Ok((solution, behaviours, is_late))
    };
    let ((solution, behaviours, is_late), is_whole) = match find(&companions) {
        // A singularity that the first moments do not see takes away the law, but not the moments.
        Err(Error::Undecided(_)) if source == Source::Equations && marking.has_vanishing_part() => (find(&[])?, false),
        found => (found?, true),
    };
    let joint = solution.joint(&behaviours)?;
    let schema = match source {
        _ if order == Order::Mean || !is_whole => None,
        Source::Perturbation => theorems::schema_of_grammar(&marking, &solution, &joint),
        Source::Grammar | Source::Equations => theorems::schema(&marking, &solution, &joint),
    };
    let schema =
        schema.or_else(|| (source == Source::Equations && meromorphic::holds(marked)).then_some(Schema::QuasiPowers));
    let (mut found, joint) = leading_moments(&solution, &behaviours, joint, order, schema)?;
    if let (Law::Unknown, Ok(mean), Ok(variance)) = (found.law, &found.mean, &found.variance)
        && is_whole
        && source != Source::Perturbation
    {
        let local = solution.method().and_then(|dominant| AtSingularity::new(&marking, dominant, joint.counts.period));
        found.law = local
            .and_then(|local| scaling::law(&local, (&system.graph, &table), &joint, mean, variance))
            .unwrap_or(Law::Unknown);
    }
    let guard = Guard { marked, counts: &joint.counts };
    let size = size_for(solution.problem.system.graph.len());
    let is_exact = source != Source::Perturbation;
    match (!is_late).then(|| guard.moments(&found, order, is_exact, size)).flatten() {
        Some(contradiction) => found.withhold(contradiction),
        None if is_exact && marks.len() == 1 => settle_law(&mut found, marked, source, &joint.counts, bits),
        None => {}
    }
    if terms > 1 {
        let joint = |depth| solution.joint(&solution.behaviours(depth)?);
        add_further_terms(&mut found, terms, joint, |size| solution.coefficients(size));
    }
    Ok(found)
}

/// From the behaviours of the count and its Taylor coefficients in the logarithm of the mark, which are expanded further
/// where terms cancel.
pub fn leading_moments(
    solution: &Solution,
    behaviours: &[Behaviour],
    mut joint: Joint,
    order: Order,
    schema: Option<Schema>,
) -> Result<(Moments, Joint)> {
    let mut found = Moments::undecided("too many leading terms cancel");
    found.is_rigorous = behaviours.iter().all(|behaviour| behaviour.is_rigorous);
    for depth in DEPTHS {
        if depth > DEPTHS[0] {
            joint = solution.joint(&solution.behaviours(depth)?)?;
        }
        let mean = joint.quotient(1);
        let variance = match order {
            Order::Mean => Err(REPEATED_VARIABLE.into()),
            Order::Variance => joint.on_all_residues(|row| variance(row, schema)),
        };
        let is_open = |moment: &Result<Option<Term>, String>| {
            moment.as_ref().is_ok_and(|term| term.as_ref().is_none_or(|term| term.constant.is_zero()))
        };
        let is_settled = !is_open(&mean) && !is_open(&variance);
        found.mean = mean.transpose().unwrap_or(found.mean);
        found.variance = variance.transpose().unwrap_or(found.variance);
        if let (Ok(mean), Ok(variance)) = (&found.mean, &found.variance) {
            found.law = theorems::law(schema, &joint, mean, variance);
        }
        if schema == Some(Schema::QuasiPowers) {
            found.variance_rate = variance_rate(&joint.rows[0]);
        }
        if is_settled {
            break;
        }
    }
    if found.variance.is_err() {
        found.law = Law::Unknown;
    }
    Ok((found, joint))
}

/// The theorems take the weights not to be negative, and leave some laws with bounded moments open.
fn settle_law(found: &mut Moments, marked: &System, source: Source, counts: &Asymptotics, bits: u32) {
    let (may_be_signed, is_named) = (source == Source::Equations, found.law != Law::Unknown);
    let law = if may_be_signed && (is_named || found.are_bounded()) && weights::are_signed(marked, counts) {
        None
    } else if found.are_bounded() && (may_be_signed || !is_named) {
        law_by_limits(marked, found, bits)
    } else {
        Some(found.law)
    };
    (found.law, found.is_signed) = (law.unwrap_or(Law::Unknown), law.is_none());
}

/// The variance times the square of the count, and the leading term of that square.
/// `row` holds the count and its first two Taylor coefficients in the logarithm of the mark.
fn spread(row: &[Transseries]) -> Option<(Transseries, Term)> {
    let [count, first, second] = row else { return None };
    let mean_of_square = second.mul(count)?.scaled(&Rational::from(2));
    let spread = mean_of_square.add(&first.mul(first)?.scaled(Rational::NEG_ONE))?;
    Some((spread, count.leading()?.times(count.leading()?)))
}

/// Drops the terms that are larger than a schema allows, and gives the scale that it allows. `None`, with nothing
/// dropped, if the schema sets no bound or one of those terms is certainly not 0.
fn restrict(spread: &mut Transseries, square: &Term, schema: Schema) -> Option<Scale> {
    let allowed = square.scale.times(&match schema {
        Schema::QuasiPowers => Scale::polynomial(1, 0),
        Schema::ExpLog => Scale::polynomial(0, 1),
        Schema::Subcritical | Schema::CriticalSequence => return None,
    });
    let larger = spread.terms.partition_point(|term| term.scale.compare(&allowed) == Some(Ordering::Greater));
    if spread.terms[..larger].iter().any(|term| term.constant.sign().is_some()) {
        return None;
    }
    spread.terms.drain(..larger);
    Some(allowed)
}

fn variance(row: &[Transseries], schema: Option<Schema>) -> Result<Option<Term>, String> {
    let Some((mut spread, square)) = spread(row) else { return Ok(None) };
    if let Some(schema) = schema {
        restrict(&mut spread, &square, schema);
    }
    spread.leading_over(&square)
}

fn variance_rate(row: &[Transseries]) -> Option<Real> {
    let (mut spread, square) = spread(row)?;
    let linear = restrict(&mut spread, &square, Schema::QuasiPowers)?;
    match spread.terms.first() {
        Some(term) if term.has_scale(&linear) => Some(&term.constant / &square.constant),
        _ => spread
            .order()
            .is_none_or(|order| order.compare(&linear) == Some(Ordering::Less))
            .then(|| Real::rational(0, spread.bits)),
    }
}
