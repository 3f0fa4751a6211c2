//! Formulas in `n` and a saddle point `r`, evaluated in balls and in complex doubles.

use rug::Integer;

use crate::formula::Formula;
use crate::function::Function;
use crate::number::{Ball, Rough};

/// `None` if the formula is not real, or holds a circular function.
pub fn enclosure(formula: &Formula, n: &Ball, r: &Ball) -> Option<Ball> {
    let of = |formula| enclosure(formula, n, r);
    let value = match formula {
        Formula::Number(digits) => Ball::enclosing(&digits.parse::<Integer>().ok()?, n.bits()),
        Formula::Name(name) => if name == "n" { n } else { r }.clone(),
        Formula::Negation(inner) => -&of(inner)?,
        Formula::Sum(terms) => terms.iter().map(of).reduce(|a, b| Some(&a? + &b?))??,
        Formula::Product(factors) => factors.iter().map(of).reduce(|a, b| Some(&a? * &b?))??,
        Formula::Quotient(above, below) => &of(above)? / &of(below)?,
        Formula::Power(base, exponent) => (&of(base)?.log() * &of(exponent)?).exp(),
        Formula::Root(radicand) => of(radicand)?.pow(&(1, 2).into()),
        Formula::Function(name, operands) if ["exp", "log", "LambertW"].contains(&name.as_str()) => {
            (Function::named(name)?.enclose)(&of(&operands[0])?.into()).ball().clone()
        }
        _ => return None,
    };
    value.is_finite().then_some(value)
}

/// The principal branch, with the negative axis on its upper side.
pub fn ln(x: Rough) -> Rough {
    Rough::new(x.norm().ln(), (x.im + 0.0).atan2(x.re))
}

/// The principal branch, by Newton's method on `w + log(w) = log(x)`.
fn lambert_w(x: Rough) -> Rough {
    (0..8).fold(ln(x + 1.0), |w, _| w * (1.0 + ln(x) - ln(w)) / (1.0 + w))
}

pub fn value(formula: &Formula, n: Rough, r: Rough) -> Rough {
    let of = |formula| value(formula, n, r);
    match formula {
        Formula::Number(digits) => digits.parse().unwrap_or(f64::NAN).into(),
        Formula::Name(name) => {
            if name == "n" {
                n
            } else {
                r
            }
        }
        Formula::Negation(inner) => -of(inner),
        Formula::Sum(terms) => terms.iter().map(of).sum(),
        Formula::Product(factors) => factors.iter().map(of).product(),
        Formula::Quotient(above, below) => of(above) / of(below),
        Formula::Power(base, exponent) => match of(exponent).re {
            whole if whole.fract() == 0.0 => of(base).powi(whole as i32),
            fraction => (ln(of(base)) * fraction).exp(),
        },
        Formula::Root(radicand) => (ln(of(radicand)) / 2.0).exp(),
        Formula::Function(name, operands) => match (name.as_str(), of(&operands[0])) {
            ("exp", x) => x.exp(),
            ("log", x) => ln(x),
            ("cos", x) => x.cos(),
            ("sin", x) => x.sin(),
            ("LambertW", x) => lambert_w(x),
            _ => f64::NAN.into(),
        },
        _ => f64::NAN.into(),
    }
}
