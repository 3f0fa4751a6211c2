//! All that the rest of gfa knows about a function.

use super::Function;
use super::ring::{Ring, Value};
use super::signs::{Shape, Trend};
use crate::local::Expansion;
use crate::number::Real;

pub struct Definition {
    /// The first is the usual one.
    pub spellings: &'static [&'static str],
    /// If not, a file may define a series of this name. That keeps files valid that are older than the function.
    pub is_reserved: bool,
    /// The constant term that an operand must have, and the function's value there.
    pub centre: (i32, i32),
    /// A numerator, and a denominator that is not 0 at the centre. Exact series and all derivatives follow from it.
    pub derivative: (Slope, Slope),
    pub approximate: fn(f64) -> f64,
    /// The whole line where the function may be undefined.
    pub enclose: fn(&Real) -> Real,
    /// For claims: like `enclose`, but exact at more points, and dearer.
    pub closed_form: Option<fn(&Real) -> Real>,
    /// From the signs of an operand: the trends of the result and of its logarithm.
    pub signs: fn(Shape) -> (Trend, Trend),
    pub singularities: Singularities,
    pub has_zeros: bool,
    /// Whether it has the period `2 pi`. A function that does not is taken not to oscillate along the real axis.
    pub is_circular: bool,
    /// The residue modulo 2 of all powers in its series, if it is even or odd.
    pub parity: Option<i64>,
    /// The function of `X` in exponentials, logarithms and roots, from which its singularities in the plane follow.
    pub in_exponentials: Option<Slope>,
    /// The function of a local expansion. Without it, only operands that tend to a regular point are expanded.
    pub expand: Option<fn(&Expansion) -> Value<Expansion>>,
}

/// Where in the complex plane a function is not analytic.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Singularities {
    Nowhere,
    AtZero,
    Elsewhere,
}

/// An expression in a function's operand `X` and its value `Y`.
#[derive(Clone, Copy)]
pub enum Slope {
    X,
    Y,
    Number(i32),
    Sum(&'static Slope, &'static Slope),
    Product(&'static Slope, &'static Slope),
    /// To the power of a fraction.
    Power(&'static Slope, i32, u32),
    /// Of another function, by its name, which lets two functions name each other.
    Apply(&'static str, &'static Slope),
}

impl Slope {
    pub const I: Self = Self::Power(&Self::Number(-1), 1, 2);
    pub const HALF: Self = Self::Power(&Self::Number(2), -1, 1);
    pub const MINUS_X: Self = Self::Product(&Self::Number(-1), &Self::X);
    pub const I_X: Self = Self::Product(&Self::I, &Self::X);
    pub const MINUS_I: Self = Self::Product(&Self::Number(-1), &Self::I);

    pub fn at<R: Ring>(self, x: &R, y: &R) -> Value<R> {
        Ok(match self {
            Self::X => x.clone(),
            Self::Y => y.clone(),
            Self::Number(value) => x.constant(&value.into()),
            Self::Sum(a, b) => a.at(x, y)?.add(&b.at(x, y)?),
            Self::Product(a, b) => a.at(x, y)?.mul(&b.at(x, y)?),
            Self::Power(a, numerator, denominator) => a.at(x, y)?.pow(&(numerator, denominator).into())?,
            Self::Apply(name, a) => {
                a.at(x, y)?.apply(Function::named(name).ok_or("a function is not in the table")?)?
            }
        })
    }
}

impl Function {
    pub fn named(word: &str) -> Option<Self> {
        let is_spelled =
            |function: &Self| function.spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(word));
        super::FUNCTIONS.iter().copied().find(is_spelled)
    }

    pub fn name(self) -> &'static str {
        self.spellings[0]
    }

    /// The formula of an entire function that is written in real exponentials, as `cosh` is.
    pub fn in_real_exponentials(self) -> Option<Slope> {
        self.in_exponentials.filter(|_| self.singularities == Singularities::Nowhere && !self.is_circular)
    }

    /// The derivative at `x`, where the function has the value `y`.
    pub fn slope<R: Ring>(self, x: &R, y: &R) -> Value<R> {
        match self.derivative {
            (numerator, Slope::Number(1)) => numerator.at(x, y),
            (numerator, denominator) => numerator.at(x, y)?.div(&denominator.at(x, y)?),
        }
    }
}
