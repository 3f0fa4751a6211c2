//! Claims on exact counts: a list, or a formula for all sizes.

use rug::Rational;

use super::agreement::{Agreement, agreement};
use super::formula::{Hypergeometric, Obstacle, SizeClass, Stated, Varying};
use super::sequences::{SAMPLE, SHIFT, Window, abridged};
use super::{Basis, Right, Truth};
use crate::algebraic::{Effort, Recurrence};
use crate::error::{Error, Result};
use crate::holonomic;
use crate::number::{Polynomial, Real};
use crate::spec::{Formula, FormulaKind, Sizes};
use crate::system::System;

/// The counts compared where no proof is found.
const CHECKED_TERMS: usize = 100;
/// The largest size to which counts are compared because a formula or a proof points there.
const FARTHEST_SIZE: usize = 12_000;
/// Likewise where the counts have no recurrence.
const FARTHEST_TRANSCENDENTAL_SIZE: usize = 1_000;
/// Bits beyond those of the count, for a formula that does not stay exact.
const EXTRA_BITS: u32 = 192;
const CLOSE_DIGITS: u32 = 30;
/// The most bits, beyond those of the count, at which a value is compared for the sake of its finest part.
const FINEST_BITS: u32 = 1 << 16;

/// The outcome of comparing counts one by one.
enum Scan {
    /// This many agree, the weakest of them in this way.
    Agree(usize, Agreement),
    /// The first that does not, with a clause on the stated value.
    Differ(usize, String),
}

struct Counts {
    window: Window,
    sizes: Sizes,
}

impl Counts {
    /// Enough for the first `terms` sizes, shifted either way.
    fn new(system: &System, sizes: Sizes, terms: usize) -> Result<Self> {
        let last = sizes.first + terms.saturating_sub(1) * sizes.step;
        Ok(Self { window: Window::of_counts(system, sizes.first.saturating_sub(SHIFT)..=last + SHIFT)?, sizes })
    }

    fn size(&self, place: usize) -> usize {
        self.sizes.first + place * self.sizes.step
    }

    fn count(&self, place: usize) -> &Rational {
        self.window.at(self.size(place)).expect("the window covers the places asked for")
    }

    fn bits(&self, place: usize) -> u32 {
        EXTRA_BITS + self.count(place).numer().significant_bits() + self.count(place).denom().significant_bits()
    }

    fn readings(&self, stated: &Stated, place: usize) -> Result<Vec<Real>, Obstacle> {
        stated.values(self.size(place), self.bits(place))
    }

    /// An enclosure that holds the count is close only if it is too narrow to hide any part of the formula.
    fn compare(&self, stated: &Stated, place: usize) -> Result<(Agreement, Vec<Real>), Obstacle> {
        let (size, bits) = (self.size(place), self.bits(place));
        let against = |readings: &[Real]| {
            agreement(&Real::rational(self.count(place), readings[0].bits()), readings, CLOSE_DIGITS)
        };
        let (readings, longest) = stated.measured_values(size, bits)?;
        match against(&readings) {
            Agreement::Close | Agreement::Unclear if longest <= FINEST_BITS + 2 * bits => {}
            Agreement::Close => return Ok((Agreement::Unclear, readings)),
            settled => return Ok((settled, readings)),
        }
        let readings = stated.values(size, bits + 3 * longest)?;
        let is_narrow = readings[0].ball().radius() << (longest + EXTRA_BITS / 2) < 1;
        let found = against(&readings);
        Ok((if found == Agreement::Close && !is_narrow { Agreement::Unclear } else { found }, readings))
    }

    /// Stops early, but not at once, where the formula takes too much work.
    fn scan<'a>(&self, places: std::ops::Range<usize>, stated: impl Fn(usize) -> &'a Stated<'a>) -> Result<Scan> {
        let mut weakest = Agreement::Equal;
        for place in places.clone() {
            let size = self.size(place);
            let (found, readings) = match self.compare(stated(place), place) {
                Ok(compared) => compared,
                Err(Obstacle::Undefined(Some(part))) => {
                    return Ok(Scan::Differ(place, format!("`{}` has no value there", part.text())));
                }
                Err(_) if place >= SAMPLE => return Ok(Scan::Agree(place, weakest)),
                Err(obstacle) => return Err(obstacle.into()),
            };
            let right = Real::rational(self.count(place), readings[0].bits());
            match found {
                Agreement::Differs => return Ok(Scan::Differ(place, stated_clause(&readings[0], &right))),
                Agreement::Unclear => {
                    return Err(Error::undecided(format!(
                        "the value stated at n = {size} can neither be told from the count nor shown to equal it"
                    )));
                }
                found => weakest = weakest.max(found),
            }
        }
        Ok(Scan::Agree(places.end, weakest))
    }

    /// The verdict when the count at `place` is wrong, out of `terms` stated ones.
    fn refuted<'a>(
        &self,
        place: usize,
        clause: String,
        terms: usize,
        stated: impl Fn(usize) -> &'a Stated<'a>,
        is_labelled: bool,
    ) -> Truth {
        let value =
            |place| Some((self.size(place), self.readings(stated(place), place).ok()?[0].as_rational()?.clone()));
        let sample: Vec<_> = (0..terms.min(SAMPLE)).filter_map(value).collect();
        let is_right = |(size, value): &&(usize, Rational)| self.window.at(*size) == Some(value);
        let tail = sample.iter().rev().take_while(is_right).count();
        let late_start = (place < SAMPLE / 2 && tail >= SAMPLE / 2)
            .then(|| format!("the {tail} sizes tried from n = {} on agree", sample[sample.len() - tail].0));
        let explanation = late_start.or_else(|| self.window.explain(&sample, is_labelled).filter(|_| place < SAMPLE));
        let right = Right::Text(format!("{} at n = {}", abridged(self.count(place)), self.size(place)));
        Truth::refuted(Basis::Proved, right, [clause].into_iter().chain(explanation))
    }
}

fn stated_clause(stated: &Real, right: &Real) -> String {
    let text = |value: &Real| value.as_rational().map_or_else(|| value.decimal(12), abridged);
    if text(stated).contains("...") || (stated.to_f64() / right.to_f64() - 1.0).abs() < 1e-10 {
        format!("the stated value there is off by {}", text(&(stated - right)))
    } else {
        format!("the stated value there is {}", text(stated))
    }
}

pub fn of_list(system: &System, values: &[Formula], sizes: Sizes) -> Result<Truth> {
    let stated: Vec<Stated> = values.iter().map(Stated::new).collect();
    let counts = Counts::new(system, sizes, values.len())?;
    let basis = match counts.scan(0..values.len(), |place| &stated[place])? {
        Scan::Differ(place, clause) => {
            return Ok(counts.refuted(place, clause, values.len(), |place| &stated[place], system.labelled));
        }
        Scan::Agree(terms, _) if terms < values.len() => return Err(stated[terms].unsupported().into()),
        Scan::Agree(_, Agreement::Equal) => Basis::Proved,
        Scan::Agree(..) => {
            Basis::Digits(stated.iter().filter_map(Stated::decimal_digits).min().unwrap_or(CLOSE_DIGITS))
        }
    };
    Ok(Truth::True { basis, notes: Vec::new() })
}

/// A formula that satisfies the recurrence of the counts, and has their first values, has them all.
pub fn of_formula(system: &System, indexed: usize, formula: &Formula, sizes: Sizes) -> Result<Truth> {
    let stated = Stated::new(formula);
    let compare = |places: std::ops::Range<usize>| -> Result<Result<(usize, Agreement), Truth>> {
        let counts = Counts::new(system, sizes, places.end)?;
        Ok(match counts.scan(places.clone(), |_| &stated)? {
            Scan::Agree(terms, weakest) => Ok((terms, weakest)),
            Scan::Differ(place, clause) => Err(counts.refuted(place, clause, places.end, |_| &stated, system.labelled)),
        })
    };
    let first = match compare(0..SAMPLE)? {
        Ok((_, weakest)) => weakest,
        Err(refuted) => return Ok(refuted),
    };
    let plain = system.without_substitutions();
    let is_algebraic = plain.is_algebraic(&[plain.root]);
    let places_to = |size: usize| size.saturating_sub(sizes.first) / sizes.step + 1;
    let prove = || induction_start(system, formula, sizes).or_else(|| by_telescoping(system, formula, sizes));
    let proof = stated.decimal_digits().is_none().then(prove).flatten();
    let farthest = if is_algebraic || proof.is_some() { FARTHEST_SIZE } else { FARTHEST_TRANSCENDENTAL_SIZE };
    let turn = match proof {
        Some(start) => start,
        None => stated.turning_size().max(super::onset::of(system, indexed)?),
    };
    let is_in_reach = turn <= sizes.first + farthest && (proof.is_some() || turn <= 2 * farthest / sizes.step);
    let needed = match proof {
        _ if !is_in_reach => 0,
        Some(start) => places_to(start),
        // Where the first term of a part cancels, its second comes by twice the size. A part may also return with that
        // period, and meet the sizes that are claimed only after so many steps.
        None => (2 * turn / sizes.step).max(turn) + 1,
    };
    // Any other integer in the formula may be a size at which it changes course, and is tried if the work allows.
    let wanted = match proof {
        // The first terms of a sum may be in reach, although its onset is not.
        None if !is_in_reach && indexed > farthest => CHECKED_TERMS.max(places_to(farthest / 2)),
        _ if !is_in_reach => CHECKED_TERMS,
        Some(_) => needed,
        None => CHECKED_TERMS.max(needed + SAMPLE).max(places_to(stated.largest_integer(farthest) + SAMPLE)),
    };
    // A difference tends to show where a part sets in, and the later counts cost far more.
    let (mut terms, mut weakest) = (SAMPLE, first);
    for end in [wanted.min(CHECKED_TERMS.max(wanted / 2 + SAMPLE)), wanted] {
        if end > terms {
            match compare(terms..end)? {
                Ok((reached, found)) => (terms, weakest) = (reached, weakest.max(found)),
                Err(refuted) => return Ok(refuted),
            }
        }
    }
    if weakest >= Agreement::Within && stated.decimal_digits().is_some() {
        return Err(Error::undecided("the formula is not exact as written, and its decimals cannot give every count"));
    }
    if let Some(part) = stated.dormant_part().filter(|_| proof.is_none()) {
        return Err(Error::undecided(format!(
            "the first {terms} terms agree, but `{}` is the same in all of them, and may change later",
            part.text()
        )));
    }
    if !is_in_reach || terms < needed {
        let size = if is_in_reach { sizes.first + (needed - 1) * sizes.step } else { turn };
        let size = super::onset::described(size, "n = ");
        let why = format!("the first {terms} terms agree, but they may part at {size}, which is out of reach");
        return Err(Error::undecided(why));
    }
    let basis = if proof.is_some() && weakest == Agreement::Equal { Basis::Proved } else { Basis::Terms(terms) };
    let note = (weakest == Agreement::Close).then(|| "some values were compared as enclosures, not exactly".to_owned());
    Ok(Truth::True { basis, notes: note.into_iter().collect() })
}

/// Likewise for all sizes, from a recurrence of the difference. That covers sums whose terms depend on `n`.
fn by_telescoping(system: &System, formula: &Formula, sizes: Sizes) -> Option<usize> {
    let part = |kind| Formula { span: formula.span.clone(), kind };
    let count = part(FormulaKind::Count(Box::new(part(FormulaKind::Size))));
    let difference = Formula::difference(formula.clone(), count);
    (sizes.step == 1).then(|| super::recurrences::induction_start(system, &difference, sizes.first)).flatten()
}

/// A size beyond which both the counts and the formula are proved to follow one recurrence within the sizes.
fn induction_start(system: &System, formula: &Formula, sizes: Sizes) -> Option<usize> {
    let stated = Stated::new(formula);
    let at = |shift: usize, class| {
        let size = Hypergeometric::polynomial(Polynomial::from_integers([-(shift as i64), 1]), EXTRA_BITS);
        stated.functions(size, class, EXTRA_BITS).map(|mut readings| readings.swap_remove(0))
    };
    // Deriving the recurrence is the costly part, so the formula is tried first.
    SizeClass::cover(sizes, 1, |class| at(0, class)).ok()?;
    let Recurrence { coefficients, initial } = holonomic::recurrence(system, &Effort::patient()).ok()?;
    let weights = coefficients.iter().map(Polynomial::from_integers).enumerate();
    let weights: Vec<(usize, Polynomial)> = weights.filter(|(_, weight)| !weight.is_zero()).collect();
    weights.iter().all(|(shift, _)| shift % sizes.step == 0).then_some(())?;
    let residuals = SizeClass::cover(sizes, 1, |class| {
        weights.iter().try_fold(Hypergeometric::constant(Real::rational(0, EXTRA_BITS)), |sum, (shift, weight)| {
            let term = at(*shift, class)?.times(&Hypergeometric::polynomial(weight.clone(), EXTRA_BITS));
            term.and_then(|term| sum.plus(&term)).ok_or_else(|| stated.unsupported())
        })
    });
    let least = initial.len().max(sizes.first + coefficients.len());
    residuals.ok()?.iter().try_fold(least, |start, (_, residual)| {
        Some(start.max(residual.is_zero().then(|| residual.valid_above.clone().ceil().numer().to_usize())??))
    })
}
