//! A real number: an enclosure and, where one is known, a proved exact form.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use rug::{Complete, Integer, Rational};

use super::exact::{Algebraic, Atom, Form, rational_height};
use super::{Ball, Coefficient, Polynomial, operators};

/// The ball of an exact number is computed afresh once it has lost this many bits.
const TOLERATED_LOSS: f64 = 10.0;
/// A rational longer than this, and than a few times the precision, is worth less than its ball.
const RATIONAL_BITS: u32 = 1 << 17;

/// An operation keeps the exact form if its operands have one and the result does not grow too large.
#[derive(Debug, Clone)]
pub struct Real(Known);

#[derive(Debug, Clone)]
enum Known {
    Enclosure(Ball),
    /// Arithmetic among rationals needs no ball, so that is found only when it is asked for.
    Rational {
        value: Rational,
        bits: u32,
        ball: OnceLock<Ball>,
    },
    /// Its sign is that of the ball, which does not hold 0.
    Form(Ball, Arc<Form>),
}

impl From<Ball> for Real {
    fn from(ball: Ball) -> Self {
        Self(Known::Enclosure(ball))
    }
}

impl Real {
    pub fn rational(value: impl Into<Rational>, bits: u32) -> Self {
        crate::threads::checkpoint();
        Self(Known::Rational { value: value.into(), bits, ball: OnceLock::new() })
    }

    pub fn pi(bits: u32) -> Self {
        Self::from_form(Form::atom(Atom::Pi), bits)
    }

    /// The root of a polynomial other than 0 that the ball is known to hold.
    /// It stays a plain ball if the root cannot be told from the others, or its degree is too high.
    pub fn algebraic(polynomial: &Polynomial, root: &Ball) -> Self {
        Self::settled(root.clone(), Algebraic::root_of(polynomial, |_| root.clone()).map(Form::from))
    }

    /// Likewise, for a polynomial with exact algebraic coefficients, given from the constant term upwards.
    pub fn polynomial_root(coefficients: &[Self], root: &Ball) -> Self {
        let length = coefficients.iter().rposition(|each| !each.is_zero()).map_or(0, |degree| degree + 1);
        let exact: Option<Vec<_>> = coefficients[..length].iter().map(|each| each.form()?.as_algebraic()).collect();
        let norm = exact.and_then(|exact| Algebraic::norm_of_polynomial(&exact));
        norm.map_or_else(|| root.clone().into(), |norm| Self::algebraic(&norm, root))
    }

    pub(super) fn from_form(form: Form, bits: u32) -> Self {
        Self::settled(form.enclose(bits), Some(form))
    }

    /// The number with this enclosure and form, made tight again if the enclosure has suffered from cancellation.
    fn settled(ball: Ball, form: Option<Form>) -> Self {
        let bits = ball.bits();
        let Some(form) = form.filter(|form| !form.is_too_large()) else { return ball.into() };
        if let Some(value) = form.as_rational() {
            return Self::rational(value, bits);
        }
        if ball.may_be_zero() || ball.accuracy() < f64::from(bits) - TOLERATED_LOSS {
            return match form.tight_ball(bits) {
                Some(tight) if tight.may_be_zero() => Self::rational(0, bits),
                Some(tight) => Self(Known::Form(tight, Arc::new(form))),
                None => ball.into(),
            };
        }
        Self(Known::Form(ball, Arc::new(form)))
    }

    fn computed(value: Rational, bits: u32) -> Self {
        let is_long = rational_height(&value) > RATIONAL_BITS.max(4 * bits);
        if is_long { Ball::from_rational(&value, bits).into() } else { Self::rational(value, bits) }
    }

    pub(super) fn form(&self) -> Option<Cow<'_, Form>> {
        match &self.0 {
            Known::Enclosure(_) => None,
            Known::Rational { value, .. } => Some(Cow::Owned(value.clone().into())),
            Known::Form(_, form) => Some(Cow::Borrowed(form)),
        }
    }

    pub fn ball(&self) -> &Ball {
        match &self.0 {
            Known::Enclosure(ball) | Known::Form(ball, _) => ball,
            Known::Rational { value, bits, ball } => ball.get_or_init(|| Ball::from_rational(value, *bits)),
        }
    }

    pub fn bits(&self) -> u32 {
        if let Known::Rational { bits, .. } = self.0 { bits } else { self.ball().bits() }
    }

    pub fn to_f64(&self) -> f64 {
        self.ball().to_f64()
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self.0, Known::Enclosure(_))
    }

    /// Whether the number is proved to be 0.
    pub fn is_zero(&self) -> bool {
        self.as_rational().map_or_else(|| self.ball().mid().is_zero() && self.sign().is_some(), Rational::is_zero)
    }

    /// Always known for an exact number.
    pub fn sign(&self) -> Option<Ordering> {
        self.as_rational().map_or_else(|| self.ball().sign(), |value| Some(value.cmp0()))
    }

    /// The value, if its exact form is plainly a rational.
    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Known::Rational { value, .. } => Some(value),
            _ => None,
        }
    }

    /// Roughly the bits that it takes to write the number down: its coefficients, or its distance from 1 in size.
    pub fn length(&self) -> u32 {
        let scale = self.ball().magnitude().get_exp().map_or(0, i32::unsigned_abs);
        match &self.0 {
            Known::Rational { value, .. } => rational_height(value),
            Known::Form(_, form) => scale.max(form.height()),
            Known::Enclosure(_) => scale,
        }
    }

    /// The highest degree of the number fields in which the exact form is written; 1 if there is none.
    pub fn field_degree(&self) -> usize {
        self.form().map_or(1, |form| form.field_degree())
    }

    pub fn inexact(&self) -> Self {
        self.ball().clone().into()
    }

    /// The same number at another precision; only an exact one gains accuracy.
    pub fn with_bits(&self, bits: u32) -> Self {
        match &self.0 {
            Known::Rational { value, .. } => Self::rational(value, bits),
            _ => Self::settled(self.ball().with_bits(bits), self.form().map(Cow::into_owned)),
        }
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        match &self.0 {
            Known::Rational { value, .. } => Self::computed((value * factor).complete(), self.bits()),
            _ if factor.is_zero() => Self::rational(0, self.bits()),
            _ => self.mapped(self.ball().scale(factor), |form| Some(form.scale(factor))),
        }
    }

    /// A fractional power needs a positive base, or exactly 0.
    pub fn pow(&self, exponent: &Rational) -> Self {
        self.mapped(self.ball().pow(exponent), |form| form.pow(exponent))
    }

    pub fn exp(&self) -> Self {
        self.mapped(self.ball().exp(), Form::exp)
    }

    pub fn log(&self) -> Self {
        self.mapped(self.ball().log(), Form::log)
    }

    /// A finite ball shows that the operand lies in the operation's domain.
    pub(super) fn mapped(&self, ball: Ball, operation: impl FnOnce(&Form) -> Option<Form>) -> Self {
        let form = self.form().filter(|_| ball.is_finite()).and_then(|form| operation(&form));
        Self::settled(ball, form)
    }

    fn combined<'a>(
        &'a self,
        other: &'a Self,
        on_rationals: impl FnOnce(&'a Rational, &'a Rational) -> Rational,
        on_balls: impl FnOnce(&'a Ball, &'a Ball) -> Ball,
        on_forms: impl FnOnce(&Form, &Form) -> Option<Form>,
    ) -> Self {
        crate::threads::checkpoint();
        match (&self.0, &other.0) {
            (Known::Rational { value: a, .. }, Known::Rational { value: b, .. }) => {
                Self::computed(on_rationals(a, b), self.bits().max(other.bits()))
            }
            (Known::Enclosure(_), _) | (_, Known::Enclosure(_)) => on_balls(self.ball(), other.ball()).into(),
            _ => self.mapped(on_balls(self.ball(), other.ball()), |a| on_forms(a, other.form()?.as_ref())),
        }
    }
}

impl Coefficient for Real {
    fn integer(&self, value: &Integer) -> Self {
        Self::rational(value, self.bits())
    }

    fn is_exactly_zero(&self) -> bool {
        self.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        self.combined(other, |a, b| (a + b).complete(), Ball::plus, Form::sum)
    }

    fn minus(&self, other: &Self) -> Self {
        self.combined(other, |a, b| (a - b).complete(), Ball::minus, Form::difference)
    }

    /// 0 times anything is exactly 0.
    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::rational(0, self.bits().max(other.bits()));
        }
        self.combined(other, |a, b| (a * b).complete(), Ball::times, Form::product)
    }

    /// 0 over anything but a proved 0 is exactly 0.
    fn over(&self, divisor: &Self) -> Self {
        let bits = self.bits().max(divisor.bits());
        match (self.is_zero(), divisor.is_zero()) {
            (_, true) => Ball::whole_line(bits).into(),
            (true, false) => Self::rational(0, bits),
            (false, false) => self.combined(divisor, |a, b| (a / b).complete(), Ball::over, Form::quotient),
        }
    }

    fn negated(&self) -> Self {
        self.scale(Rational::NEG_ONE)
    }
}

operators!(Real);
