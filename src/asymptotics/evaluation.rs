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

pub fn modulus(x: Rough) -> f64 {
    x.re.hypot(x.im)
}

/// The principal branch, with the negative axis on its upper side.
pub fn ln(x: Rough) -> Rough {
    Rough::new(modulus(x).ln(), (x.im + 0.0).atan2(x.re))
}

pub fn exp(x: Rough) -> Rough {
    Rough::new(x.im.cos(), x.im.sin()) * x.re.exp()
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
            fraction => exp(ln(of(base)) * fraction),
        },
        Formula::Root(radicand) => exp(ln(of(radicand)) / 2.0),
        Formula::Function(name, operands) => match (name.as_str(), of(&operands[0]), Rough::i()) {
            ("exp", x, _) => exp(x),
            ("log", x, _) => ln(x),
            ("cos", x, i) => (exp(i * x) + exp(-i * x)) / 2.0,
            ("sin", x, i) => (exp(i * x) - exp(-i * x)) / (i * 2.0),
            ("LambertW", x, _) => lambert_w(x),
            _ => f64::NAN.into(),
        },
        _ => f64::NAN.into(),
    }
}
