//! One far coefficient of a fraction whose poles are all roots of unity, as those of short counts are.
//!
//! Its denominator becomes a product of binomials `1 - z^k`. A halving of Bostan and Mori then takes only additions:
//! a binomial is even already, or becomes so when multiplied by `1 + z^k`.

use rug::{Integer, Rational};

use crate::number::Polynomial;

/// `scale above / product of (1 - z^k)`
pub struct OverBinomials {
    scale: Rational,
    above: Vec<Integer>,
    degrees: Vec<usize>,
}

impl OverBinomials {
    /// `None` unless `below` is a quotient of binomials, so few that a pass for each beats a dense product.
    pub fn new(above: &Polynomial, below: &Polynomial) -> Option<Self> {
        let lead = Some(below.coefficient(0)).filter(|lead| !lead.is_zero())?;
        let monic = Some(below.scale(&lead.clone().recip())).filter(|it| it.coefficient(0) == it.numerators()[0])?;
        // Binomials go to either side until the two are equal, each removing the lowest difference.
        let (mut sides, mut degrees) =
            ([vec![Integer::from(1)], monic.numerators().to_vec()], [Vec::new(), Vec::new()]);
        let at = |side: &[Integer], power: usize| side.get(power).cloned().unwrap_or_default();
        let (most, mut k) = (2 * below.degree().isqrt() + 4, 1);
        while k < sides[0].len().max(sides[1].len()) {
            let difference = at(&sides[1], k) - at(&sides[0], k);
            if difference.is_zero() {
                k += 1;
                continue;
            }
            let side = usize::from(difference.is_positive());
            multiply(&mut sides[side], -1, k);
            degrees[side].push(k);
            (degrees[0].len() + degrees[1].len() <= most && sides[side].len() <= 4 * (below.degree() + 1))
                .then_some(())?;
        }
        let [degrees, lifted] = degrees;
        let (scale, mut numerators) = (above.content() / lead, above.primitive().numerators().to_vec());
        lifted.into_iter().for_each(|k| multiply(&mut numerators, -1, k));
        Some(Self { scale: scale * above.leading().signum(), above: numerators, degrees })
    }

    pub fn coefficient(mut self, mut size: usize) -> Rational {
        while size > 0 {
            self.degrees.retain(|&k| k <= size);
            for k in &mut self.degrees {
                if k.is_multiple_of(2) {
                    *k /= 2;
                } else {
                    multiply(&mut self.above, 1, *k);
                }
            }
            self.above = self.above.into_iter().take(size + 1).skip(size % 2).step_by(2).collect();
            size /= 2;
        }
        self.scale * self.above.first().unwrap_or(&Integer::ZERO)
    }
}

/// By `1 + sign z^degree`.
fn multiply(values: &mut Vec<Integer>, sign: i32, degree: usize) {
    crate::threads::checkpoint();
    values.resize(values.len() + degree, Integer::new());
    for power in (degree..values.len()).rev() {
        let (lower, upper) = values.split_at_mut(power);
        let term = &lower[power - degree];
        if !term.is_zero() {
            upper[0] += term * sign;
        }
    }
}
