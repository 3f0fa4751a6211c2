//! Rationals that are machine integers.

use rug::{Integer, Rational};

/// `None` for a fraction, or for an integer that does not fit.
pub fn as_whole<T: for<'a> TryFrom<&'a Integer>>(value: &Rational) -> Option<T> {
    value.is_integer().then(|| value.numer().try_into().ok())?
}
