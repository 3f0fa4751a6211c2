//! The series of a formal solution, term by term, by Frobenius's method.
//!
//! `n^s log(n)^l / l!` is the coefficient of `e^l` in `n^(s + e)`. So an operator that multiplies `n^s` by `f(s)` takes
//! the weights `c_l` of those functions to the sums of `c_(l + i) f^(i)(s) / i!`.

use rug::{Float, Integer, Rational};

use super::formal::{Operator, Shape};
use super::value::Scalar;
use crate::algebraic::Disc;
use crate::error::Result;
use crate::number::{Coefficient, dense};

pub struct FormalSolution {
    pub shape: Shape,
    /// `[l][t]` multiplies `n^(exponent - t/ramification) log(n)^l / l!`.
    pub series: Vec<Vec<Scalar>>,
}

impl Shape {
    /// Whether it is the complex conjugate of another. Distinct shapes of one recurrence have disjoint discs.
    pub fn mirrors(&self, other: &Self) -> bool {
        let (own, others) = (&self.prefactor, &other.prefactor);
        let mirrors = |a: &Scalar, b: &Scalar| (a - &b.mirrored()).may_be_zero();
        (&own.factorial, own.stretch.len(), self.log_power)
            == (&others.factorial, others.stretch.len(), other.log_power)
            && mirrors(&own.growth, &others.growth)
            && mirrors(&self.exponent, &other.exponent)
            && own.stretch.iter().zip(&others.stretch).all(|(a, b)| a.0 == b.0 && mirrors(&a.1, &b.1))
    }
}

impl FormalSolution {
    /// The solution whose shape [`mirrors`](Shape::mirrors) this one's. The recurrence is real, so it is the conjugate.
    pub fn mirrored(&self, shape: Shape) -> Self {
        Self { shape, series: self.series.iter().map(|of_log| of_log.iter().map(Scalar::mirrored).collect()).collect() }
    }

    /// The effort that [`Self::new`] spends, or a little less.
    pub fn cost(operator: &Operator, shape: &Shape, depth: usize) -> f64 {
        let length = depth * shape.prefactor.ramification();
        (operator.weights.len() * shape.indicial.len() * length * length) as f64 * shape.exponent.product_cost()
    }

    /// To so many powers of `n`.
    pub fn new(operator: &Operator, shape: Shape, depth: usize) -> Result<Self> {
        let (ramification, logs) = (shape.prefactor.ramification(), shape.indicial.len() - 1);
        let (length, zero) = (depth * ramification, shape.exponent.integer(&Integer::ZERO));
        let twisted = operator.twisted(&shape.prefactor, length + shape.loss)?;
        operator.spend(twisted.len() * logs * length * length, &zero)?;
        // What is known of the series, at each shift of `n`, by powers of the logarithm.
        let mut shifted = vec![vec![vec![zero.clone(); length + shape.loss]; logs]; twisted.len()];
        let mut series = vec![Vec::new(); logs];
        let powers_of = |shift| {
            (0..=(length + shape.loss) / ramification)
                .map(move |order| Integer::from(Integer::u_pow_u(shift, order as u32)))
        };
        let powers = Vec::from_iter(
            (0..twisted.len() as u32).map(|shift| Vec::from_iter(powers_of(shift).map(|it| zero.integer(&it)))),
        );
        for step in 0..length {
            let power = &shape.exponent - &zero.rational(&(step, ramification).into());
            let mut weights = vec![zero.clone(); logs];
            if step == 0 {
                weights[shape.log_power] = zero.integer(Integer::ONE);
            } else {
                let residual = |log: usize| {
                    let pairs = twisted
                        .iter()
                        .zip(&shifted)
                        .flat_map(|(weight, known)| weight.iter().zip(known[log][..=step + shape.loss].iter().rev()));
                    let pairs = pairs.filter(|(a, b)| !a.is_exactly_zero() && !b.is_exactly_zero());
                    pairs.fold(zero.clone(), |sum, (a, b)| &sum + &(a * b))
                };
                let taylor = taylor(&shape.indicial, &power);
                let vanishing = taylor.iter().take_while(|value| value.may_be_zero()).count();
                for log in (vanishing..logs).rev() {
                    let later = taylor[vanishing + 1..].iter().zip(&weights[log + 1..]);
                    weights[log] =
                        &-&later.fold(residual(log - vanishing), |sum, (a, b)| &sum + &(a * b)) / &taylor[vanishing];
                }
            }
            series.iter_mut().zip(&weights).for_each(|(of_log, weight)| of_log.push(weight.clone()));
            // `(n + k)^s` is the sum of `binomial(s, j) k^j n^(s - j)`.
            for (order, place) in (0u32..).zip((step..length + shape.loss).step_by(ramification)) {
                if weights.iter().all(Scalar::is_exactly_zero) {
                    break;
                }
                for (powers, known) in powers.iter().zip(&mut shifted) {
                    let factor = &powers[order as usize];
                    known.iter_mut().zip(&weights).for_each(|(it, weight)| it[place] = &it[place] + &(weight * factor));
                }
                let factor = &power - &zero.integer(&order.into());
                let next = |log: usize| &(&weights[log] * &factor) + weights.get(log + 1).unwrap_or(&zero);
                weights = (0..logs).map(|log| next(log).scale(&(1, order + 1).into())).collect();
            }
        }
        Ok(Self { shape, series })
    }

    /// The sum of all its terms at one size, without any bound on the rest.
    pub fn at(&self, size: usize) -> Disc {
        let Shape { prefactor, exponent, .. } = &self.shape;
        let bits = exponent.disc.bits();
        let (n, real) = (Float::with_val(bits, size), |value: Float| Scalar::from(Disc::rounded(value, 0, bits)));
        let power = |exponent: &Rational| real((n.clone().ln() * exponent).exp());
        let mut logarithm = exponent * &real(n.clone().ln());
        if !prefactor.factorial.is_zero() {
            logarithm =
                &logarithm + &real(Float::with_val(bits, Float::factorial(size as u32)).ln() * &prefactor.factorial);
        }
        let logarithm =
            prefactor.stretch.iter().fold(logarithm, |sum, (exponent, constant)| &sum + &(constant * &power(exponent)));
        let step = power(&(-1, prefactor.ramification()).into());
        let sum = self.series.iter().enumerate().rev().fold(real(Float::new(bits)), |sum, (log, series)| {
            &(&sum * &real(n.clone().ln() / (log + 1) as u32)) + &dense::evaluate(series, &step)
        });
        (&(&sum.disc * &logarithm.exp()) * &prefactor.growth.disc.centre().power(size)).centre()
    }
}

/// The coefficients of `poly(point + e)`.
fn taylor(poly: &[Scalar], point: &Scalar) -> Vec<Scalar> {
    let line = [point.clone(), point.integer(Integer::ONE)];
    let mut taylor =
        poly.iter().rev().fold(Vec::new(), |sum, value| dense::multiply_add(&sum, &line, std::slice::from_ref(value)));
    taylor.truncate(poly.len());
    taylor
}
