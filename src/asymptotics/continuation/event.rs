//! The point at which a slot stops being analytic: a zero of its critical operand, or of its block's determinant.

use rustc_hash::FxHashMap;

use super::disc::Sheet;
use super::plan::Plan;
use super::point::{Equations, Miss, Values};
use super::program::{Program, Slot};
use crate::number::{Complex, Rough};

/// Of a zero.
pub const HIGHEST_MULTIPLICITY: usize = 8;

#[derive(Debug, Clone)]
pub struct Event {
    /// `z`, and the unknowns on which the vanishing slot depends.
    pub values: Values,
    /// The slot that is 0 there by construction, if the zero is simple or exact.
    pub vanishing: Option<Slot>,
}

impl Event {
    pub fn origin(bits: u32) -> Self {
        Self { values: Values::from_iter([(Program::Z, Complex::rational(0, bits))]), vanishing: None }
    }

    pub fn point(&self) -> &Complex {
        &self.values[&Program::Z]
    }

    /// The events of the slot that failed, within `reach` of a point of a sheet.
    pub fn near(
        plan: &Plan,
        failed: Slot,
        point: Rough,
        reach: f64,
        sheet: &Sheet,
        bits: u32,
    ) -> Vec<Result<Self, Miss>> {
        let block = plan.blocks().find(|block| block.unknowns[0] == failed);
        let critical = block.map(|block| block.determinant).or(plan.program.ops[failed].critical_operand());
        let factors = critical.map_or_else(Vec::new, |slot| plan.program.factors(slot));
        factors.into_iter().map(|factor| Self::of_zero(plan, factor, point, reach, sheet, bits)).collect()
    }

    /// By the characteristic system: the slot vanishes, and all unknowns below it solve their equations.
    fn of_zero(plan: &Plan, slot: Slot, point: Rough, reach: f64, sheet: &Sheet, bits: u32) -> Result<Self, Miss> {
        let blocks = plan.blocks_below(slot);
        let unknowns: Vec<Slot> = blocks.iter().flat_map(|block| block.unknowns.clone()).collect();
        let seeds = unknowns.iter().map(|unknown| sheet.unknowns[unknown].coefficients[0]);
        let start: Vec<Complex> = [point].into_iter().chain(seeds).map(|value| Complex::near(value, bits)).collect();
        let variables = [vec![Program::Z], unknowns].concat();
        let residuals = [slot].into_iter().chain(blocks.iter().flat_map(|block| block.residuals.clone())).collect();
        let equations = Equations {
            program: &plan.program,
            tables: &plan.tables,
            sheet,
            variables,
            residuals,
            given: FxHashMap::default(),
            bits,
        };
        let (mut root, is_simple) = match equations.root(&start, reach) {
            Err(Miss::Slow) => match blocks[..] {
                [] => (multiple_root(&equations, Program::Z, &start, reach)?, false),
                [top, ..] if top.unknowns.len() == 1 => {
                    (multiple_root(&equations, top.unknowns[0], &start, reach)?, false)
                }
                _ => return Err(Miss::Slow),
            },
            simple => (simple?, true),
        };
        let exact = equations.exact_root(&root);
        let vanishing = (is_simple || exact.is_some()).then_some(slot);
        // The singularities of a real series are conjugate, and the disc around this one will be shown to hold no other.
        if root[0].im.ball().may_be_zero() {
            root[0] = root[0].re.clone().into();
        }
        Ok(Self { values: equations.variables.iter().copied().zip(exact.unwrap_or(root)).collect(), vanishing })
    }
}

/// A simple zero of a derivative in `z`, or in the last unknown, at which the slot itself may vanish.
fn multiple_root(equations: &Equations, variable: Slot, start: &[Complex], reach: f64) -> Result<Vec<Complex>, Miss> {
    let (mut program, mut sheet, slot) = (equations.program.clone(), equations.sheet.clone(), equations.residuals[0]);
    let mut derivative = slot;
    // Each derivative costs more than the last, and one whose zero is still multiple takes all of Newton's steps.
    let likely = (start.len() == 1).then(|| equations.multiplicity(start)).flatten().unwrap_or(2);
    if likely > HIGHEST_MULTIPLICITY {
        return Err(Miss::Slow);
    }
    for multiplicity in 2..=HIGHEST_MULTIPLICITY {
        derivative = program.derivative(derivative, variable);
        // A new power of an operand takes the branch of the older ones.
        for new in equations.program.ops.len()..program.ops.len() {
            let is_sibling = |old: &Slot| program.ops[*old].critical_operand() == program.ops[new].critical_operand();
            let sibling = equations.sheet.arguments.iter().find(|(old, _)| is_sibling(old));
            sheet.arguments.extend(sibling.map(|(_, argument)| (new, *argument)));
        }
        if multiplicity < likely {
            continue;
        }
        let (variables, given) = (equations.variables.clone(), FxHashMap::default());
        let derived = Equations {
            program: &program,
            sheet: &sheet,
            variables,
            residuals: [&[derivative], &equations.residuals[1..]].concat(),
            given,
            ..*equations
        };
        match derived.root(start, reach) {
            Err(Miss::Slow) => {}
            Ok(root) if equations.evaluate(&equations.steps(), &root)?[&slot].may_be_zero() => return Ok(root),
            _ => break,
        }
    }
    Err(Miss::Slow)
}
