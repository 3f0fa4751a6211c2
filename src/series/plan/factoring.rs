//! Turns `A B + A C` into `A (B + C)`. The grammars of tree automata have many such sums, and a product costs far more.

use itertools::Itertools;

use crate::series::form::{Form, Slot, Summand};
use crate::series::program::{NEVER, Operation, Program};

/// The program is closed. No coefficient reads a later one than it did, so none comes to wait for itself.
pub fn factor_sums(program: &mut Program, live: &[Slot]) {
    let mut readers = vec![0; program.operations.len()];
    live.iter().flat_map(|&slot| program.operands(slot)).for_each(|operand| readers[operand] += 1);
    for &slot in live {
        let Operation::Linear(form) = &program.operations[slot] else { continue };
        let factors = |term: &Summand| match program.operations[term.slot] {
            Operation::Product(a, b) if readers[term.slot] == 1 && program.valuations[term.slot] < NEVER => {
                Some([a, b])
            }
            _ => None,
        };
        let uses = form.terms().iter().filter_map(factors).flat_map(|both| both.into_iter().dedup()).counts();
        // Each product goes with the more frequent of its factors.
        let split = |term: &Summand| {
            let [a, b] = factors(term)?;
            let (common, own) = if (uses[&a], a) >= (uses[&b], b) { (a, b) } else { (b, a) };
            Some((common, (term.slot, Summand { slot: own, ..term.clone() })))
        };
        let groups = form.terms().iter().filter_map(split).into_group_map();
        let groups = groups.into_iter().filter(|(_, members)| members.len() > 1).sorted_by_key(|group| group.0);
        let groups = groups.collect_vec();
        if groups.is_empty() {
            continue;
        }
        let merged: Vec<Slot> = groups.iter().flat_map(|(_, members)| members).map(|it| it.0).sorted().collect();
        let mut terms =
            form.terms().iter().filter(|term| merged.binary_search(&term.slot).is_err()).cloned().collect_vec();
        for (common, members) in groups {
            let sum = Form::from_iter(members.into_iter().map(|member| member.1));
            let shift = if sum.is_zero() { continue } else { sum.lowest_shift() };
            let sum = push(program, Operation::Linear(sum.shifted(-shift)));
            terms.push(Summand { slot: push(program, Operation::Product(common, sum)), shift, weight: 1.into() });
        }
        program.operations[slot] = Operation::Linear(terms.into_iter().collect());
    }
}

fn push(program: &mut Program, operation: Operation) -> Slot {
    program.operations.push(operation);
    let slot = program.operations.len() - 1;
    program.valuations.push(program.implied_valuation(slot));
    slot
}
