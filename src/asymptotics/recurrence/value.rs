//! Complex numbers as discs, with an exact form for as long as they are real and have one.

use rug::{Float, Integer, Rational};

use crate::algebraic::{Disc, Effort, likely_roots};
use crate::error::Result;
use crate::number::{Ball, Coefficient, Real, dense, operators};

#[derive(Debug, Clone)]
pub struct Scalar {
    pub disc: Disc,
    pub exact: Option<Real>,
}

impl From<Disc> for Scalar {
    fn from(disc: Disc) -> Self {
        Self { disc, exact: None }
    }
}

impl Scalar {
    /// The effort of one product and sum of such values.
    pub fn product_cost(&self) -> f64 {
        200.0 + 4.0 * (f64::from(self.disc.bits()) / 64.0).powf(1.6)
    }

    /// Exact if this one is.
    pub fn rational(&self, value: &Rational) -> Self {
        let exact = self.exact.as_ref().map(|like| Real::rational(value, like.bits()));
        Self { disc: Disc::rounded(value, 0, self.disc.bits()), exact }
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        self * &self.rational(factor)
    }

    /// An exact form is real, and so stays.
    pub fn mirrored(&self) -> Self {
        Self { disc: Disc::conjugate(&self.disc), exact: self.exact.clone() }
    }

    pub fn may_be_zero(&self) -> bool {
        self.disc.may_be_zero()
    }

    pub fn re(&self) -> Real {
        self.exact.clone().unwrap_or_else(|| self.disc.real_part().into())
    }

    pub fn im(&self) -> Ball {
        (&self.disc * &Disc::rounded(0, -1, self.disc.bits())).real_part()
    }

    pub fn is_real(&self) -> bool {
        self.im().may_be_zero()
    }

    /// A disc of radius `r` around `c` is seen from 0 within the angle `2 r/|c|` of `c`, unless it holds 0.
    pub fn argument(&self) -> Ball {
        let error = (self.disc.radius() * self.disc.reciprocal_size()).to_float() * 2u32;
        Ball::enclosing(self.im().mid().atan2_ref(self.disc.real_part().mid()), self.disc.bits()).widened(&error)
    }

    /// Of the centre.
    pub fn exp(&self) -> Disc {
        let size = self.disc.real_part().mid().clone().exp();
        let (sine, cosine) = self.im().mid().clone().sin_cos(Float::new(self.disc.bits()));
        Disc::rounded(&size * &cosine, &size * &sine, self.disc.bits())
    }

    /// The distinct roots of a polynomial with their multiplicities, if whatever may be 0 is 0.
    pub fn roots(poly: &[Self], effort: &Effort) -> Result<Vec<(Self, usize)>> {
        let discs: Vec<Disc> = poly.iter().map(|value| value.disc.clone()).collect();
        let with_form = |(disc, multiplicity): (Disc, usize)| {
            let root = Self::from(disc);
            let exact: Option<Vec<Real>> = poly.iter().map(|value| value.exact.clone()).collect();
            let exact = exact.filter(|_| root.is_real()).map(|poly| {
                match &(1..multiplicity).fold(poly, |poly, _| dense::derivative(&poly))[..] {
                    [constant, leading] => -&(constant / leading),
                    [constant, ..] if root.may_be_zero() => constant.clone(),
                    simple => Real::polynomial_root(simple, &root.disc.real_part()),
                }
            });
            (Self { exact, ..root }, multiplicity)
        };
        Ok(likely_roots(&discs, effort)?.into_iter().map(with_form).collect())
    }

    fn combined(&self, other: &Self, disc: Disc, exactly: fn(&Real, &Real) -> Real) -> Self {
        Self { disc, exact: self.exact.as_ref().zip(other.exact.as_ref()).map(|(a, b)| exactly(a, b)) }
    }
}

impl Coefficient for Scalar {
    fn integer(&self, value: &Integer) -> Self {
        self.rational(&value.into())
    }

    fn is_exactly_zero(&self) -> bool {
        self.disc.is_exactly_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        self.combined(other, &self.disc + &other.disc, Real::plus)
    }

    fn times(&self, other: &Self) -> Self {
        self.combined(other, &self.disc * &other.disc, Real::times)
    }

    fn over(&self, divisor: &Self) -> Self {
        self.combined(divisor, &self.disc / &divisor.disc, Real::over)
    }

    fn negated(&self) -> Self {
        Self { disc: -&self.disc, exact: self.exact.as_ref().map(Real::negated) }
    }
}

operators!(Scalar);
