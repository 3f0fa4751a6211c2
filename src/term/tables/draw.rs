//! Draws a derivation from the tables.

use std::ops::ControlFlow;

use rand::Rng;
use rustc_hash::FxHashSet;

use super::pointing::Pointing;
use super::{Step, Tables, Weight};
use crate::error::Result;
use crate::term::flat::{FlatTerm, Symbol};
use crate::term::room::{Reserve, append};
use crate::term::rules::{PartId, Rule};
use crate::term::structure::{Builder, CLOSE, Notation};

/// Rounding may leave a point past the last step, and it is then drawn again.
pub(super) const ATTEMPTS: usize = 8;

enum Task {
    Derive { level: u32, rule: u32, size: u32 },
    Close,
}

fn derive(level: usize, rule: PartId, size: usize) -> Task {
    Task::Derive { level: level as u32, rule: rule as u32, size: size as u32 }
}

impl<W: Weight> Tables<W> {
    /// For a size that the class has. `None` if rounding has spoilt the tables.
    pub fn draw(&self, size: usize, notation: Option<&Notation>, rng: &mut impl Rng) -> Result<Option<FlatTerm>> {
        self.derivation(self.rules.root, size, notation, rng)
    }

    fn derivation(
        &self,
        rule: PartId,
        size: usize,
        notation: Option<&Notation>,
        rng: &mut impl Rng,
    ) -> Result<Option<FlatTerm>> {
        let (mut term, mut tasks) = (FlatTerm::new(), vec![derive(0, rule, size)]);
        while let Some(task) = tasks.pop() {
            crate::threads::checkpoint();
            let Task::Derive { level, rule, size } = task else {
                append(&mut term, CLOSE)?;
                continue;
            };
            let (level, rule, size) = (level as usize, rule as usize, size as usize);
            tasks.make_room(2)?;
            match (&self.rules.rules[rule], self.choose(level, rule, size, rng)) {
                (Rule::Apply(Pointing::Point | Pointing::Unpoint, child), _) => tasks.push(derive(level, *child, size)),
                (Rule::Apply(Pointing::Powersets(powersets), _), _) => {
                    let Some(sizes) = self.component_sizes(powersets, size, rng) else { return Ok(None) };
                    let notation = notation.expect("only structures have powersets");
                    for (part, count) in sizes {
                        if count == 1 {
                            tasks.try_push(derive(level, powersets.element, part))?;
                        } else if !self.distinct(powersets.element, part, count, notation, &mut term, rng)? {
                            return Ok(None);
                        }
                    }
                }
                (_, Some(Step::Branch(branch))) => {
                    branch.symbol.map_or(Ok(()), |symbol| append(&mut term, symbol))?;
                    tasks.extend(branch.child.map(|child| derive(level, child, size - branch.size)));
                }
                (&Rule::Pair(left, right), Some(Step::Split(part))) => {
                    tasks.extend([derive(level, right, size - part), derive(level, left, part)]);
                }
                (&Rule::Copies(child, ..), Some(Step::Copies(copies))) => {
                    if copies > 1 {
                        append(&mut term, CLOSE + copies as Symbol)?;
                        tasks.push(Task::Close);
                    }
                    tasks.push(derive(self.inner(level, copies), child, size / copies));
                }
                (Rule::Choice(..) | Rule::Pair(..) | Rule::Copies(..), _) => return Ok(None),
            }
        }
        Ok(Some(term))
    }

    fn choose(&self, level: usize, rule: PartId, size: usize, rng: &mut impl Rng) -> Option<Step<'_>> {
        match &self.rules.rules[rule] {
            Rule::Choice(branches, _) if branches.len() == 1 => return Some(Step::Branch(&branches[0])),
            Rule::Apply(..) => return None,
            Rule::Choice(..) | Rule::Pair(..) | Rule::Copies(..) => {}
        }
        let total = Some(self.get(level, rule, size).times(&self.divisor(rule))).filter(|it| it.sign().is_gt())?;
        (0..ATTEMPTS).find_map(|_| {
            let mut point = total.below(rng);
            let found = self.steps(level, rule, size, |weight, step| {
                point.subtract(weight);
                if point.sign().is_lt() { ControlFlow::Break(step) } else { ControlFlow::Continue(()) }
            });
            found.break_value()
        })
    }

    /// Appends so many different structures of one size. By symmetry, every such set is equally likely.
    fn distinct(
        &self,
        element: PartId,
        size: usize,
        count: usize,
        notation: &Notation,
        term: &mut FlatTerm,
        rng: &mut impl Rng,
    ) -> Result<bool> {
        let mut seen = FxHashSet::default();
        while seen.len() < count {
            let Some(drawn) = self.derivation(element, size, Some(notation), rng)? else { return Ok(false) };
            let structure = Builder::read(notation, &[], &drawn)?.object()?;
            if seen.insert((structure.symbols, structure.arities)) {
                drawn.into_iter().try_for_each(|symbol| append(term, symbol))?;
            }
        }
        Ok(true)
    }
}
