//! Runs a recurrence on decimal digits, since converting a count from binary costs far more than finding it.
//!
//! This covers counts that are integers, for as long as the weights fit in a word.

use std::collections::VecDeque;

use rug::Integer;

use super::stepping::Stepper;
use crate::number::{Decimal, floored};

type Count = Decimal<18>;

/// The sum of `columns[i] BASE^i` over a positive divisor, if that is an integer.
fn quotient(mut columns: Vec<i128>, divisor: i64) -> Option<Count> {
    let mut remainder = 0;
    for column in columns.iter_mut().rev() {
        (*column, remainder) = floored(i128::from(remainder) * i128::from(Count::BASE) + *column, divisor);
    }
    (remainder == 0).then(|| Count::of_columns(&columns))
}

/// The counts from the stepper's next on, up to the first that is not covered.
pub fn counts(stepper: &Stepper) -> impl Iterator<Item = Count> + Send {
    let mut window: Option<VecDeque<Count>> =
        (stepper.denominator == 1).then(|| stepper.window.iter().map(Count::new).collect());
    (stepper.next..).map_while(move |size| {
        let (window, weights) = (window.as_mut()?, in_words(stepper.weights(size))?);
        let mut columns = vec![0; window.iter().map(|count| count.limbs().len()).max().unwrap_or(0)];
        for (&weight, count) in weights[1..].iter().zip(window.iter()).filter(|(weight, _)| **weight != 0) {
            let weight = i128::from(-weight * weights[0].signum());
            columns.iter_mut().zip(count.limbs()).for_each(|(column, limb)| *column += weight * i128::from(limb));
        }
        let count = quotient(columns, weights[0].abs())?;
        window.push_front(count.clone());
        window.pop_back();
        Some(count)
    })
}

/// `None` unless the sum of the absolute values fits in a word, which keeps every column within two.
fn in_words(weights: impl Iterator<Item = Integer>) -> Option<Vec<i64>> {
    let words: Vec<i64> = weights.map(|weight| weight.to_i64()).collect::<Option<_>>()?;
    words.iter().try_fold(0_i64, |sum, word| sum.checked_add(word.checked_abs()?)).map(|_| words)
}
