//! Sums and products over a range, whose end may depend on the size.

use rug::{Complete, Integer, Rational};

use super::{Evaluator, outside_domain};
use crate::claim::formula::constants::{self, supported};
use crate::claim::formula::value::{Value, Varying};
use crate::claim::formula::{Attempt, mentions_size};
use crate::number::as_whole;
use crate::spec::{Formula, FormulaKind, Operation, divisors};

/// The most terms split off the end of a sum or product whose length varies.
const SPLIT_TERMS: u32 = 64;

impl<V: Varying> Evaluator<'_, V> {
    pub(super) fn over_divisors(&mut self, operation: Operation, of: &Formula, body: &Formula) -> Attempt<Value<V>> {
        let number = self.rational(of)?;
        let all = divisors(&number).map_err(|_| outside_domain(&[number]))?;
        all.into_iter().try_fold(self.neutral(operation), |total, divisor| {
            self.indices.push(self.number(divisor));
            let term = self.value(body)?;
            self.indices.pop();
            self.accounted(total.combine(operation, term)?)
        })
    }

    /// The index runs over the integers between the bounds.
    pub(super) fn iterated(
        &mut self,
        operation: Operation,
        from: &Formula,
        to: &Formula,
        body: &Formula,
    ) -> Attempt<Value<V>> {
        let (from, to) = (self.value(from)?, self.value(to)?);
        let (first, last) = (-constants::floor(&-&supported(from.into_constant())?)?, self.floor(to)?);
        let (mut total, excess) = match &last {
            Value::Varying(last) => supported(self.running(last, &first, body))?,
            Value::Constant(last) => {
                let count = constants::floor(last)? - &first + 1u32;
                (self.neutral(operation), count.max(Integer::ZERO).to_i64().unwrap_or(i64::MAX))
            }
        };
        if matches!(last, Value::Varying(_)) {
            // The symbol hides the sizes at which a term has no value, and a term times 0 carries them.
            self.indices.push(last.clone());
            let nothing = self.value(body)?.times(self.number(0))?;
            self.indices.pop();
            total = total.plus(nothing)?;
        }
        // The terms are counted from the last one: down to those that `total` covers, or up through those it has too many.
        for step in 0..excess.abs() {
            self.indices.push(last.clone().plus(self.number(if excess < 0 { step + 1 } else { -step }))?);
            let term = self.value(body)?;
            self.indices.pop();
            let term = match operation {
                _ if excess > 0 => term,
                Operation::Sum => term.times(self.number(-1))?,
                Operation::Product => term.pow(Rational::NEG_ONE)?,
            };
            total = self.accounted(total.combine(operation, term)?)?;
        }
        Ok(total)
    }

    /// For a sum or product up to `slope * n + offset` whose terms are free of `n`: a symbol for the same up to
    /// `slope * n`, and the offset.
    fn running(&self, last: &V, first: &Integer, body: &Formula) -> Option<(Value<V>, i64)> {
        let (slope, offset) = last.as_line()?;
        let is_nested = !self.indices.is_empty()
            || body.parts().iter().any(|part| matches!(part.kind, FormulaKind::Iterated { .. }));
        let whole = |value: &Rational| as_whole::<i32>(value);
        let slope = u32::try_from(whole(&slope)?).ok().filter(|&slope| slope > 0)?;
        let offset = whole(&offset).filter(|offset| offset.unsigned_abs() <= SPLIT_TERMS)?;
        let from = Rational::from(((first - offset.min(0)).complete(), slope));
        let symbol = last.running(std::ptr::from_ref(body).addr(), slope, from)?;
        (!is_nested && !mentions_size(body)).then_some((Value::Varying(symbol), offset.into()))
    }
}
