//! Shows that the term of an infinite sum or product is at most exponential in its index, on one disc around 0.
//!
//! The series then has a positive radius, by Schwarz's lemma: its convergence as a formal series is proved elsewhere,
//! and with the exponents that are admitted here the valuation of the term grows at least like the index. That proof
//! also leaves no divisor that varies and vanishes at 0.
//!
//! Each index is counted from the start of its range, by steps `t >= 0`. Whatever has no rule here has no bound.

mod exponents;

use rug::Rational;

use self::exponents::{Steps, indices_of, is_falling, is_linear, is_rising, is_small};
use super::late_turns::is_modest;
use super::ray::Ray;
use crate::spec::{Arithmetical, Expression, ExpressionKind, Operation, SeriesOperator};

/// A set of indices, with a bit for each depth.
type IndexSet = u64;
/// Stands in a set for a factor `z`, whatever the indices are.
const AT_ZERO: IndexSet = 1 << 63;

/// A bound `C^(1 + t + ...)` on the disc, times some factorials.
#[derive(Clone, Default)]
struct Majorant {
    /// The indices whose steps stand in that exponent. With none, and no factorial, the bound is *uniform*.
    grows: IndexSet,
    /// The valuation grows at least like each of these. On a smaller disc, that makes up for any growth in it.
    decays: IndexSet,
    /// The same for the part less 1.
    nears_one: IndexSet,
    /// The coefficient of each `t` is the power of `t!`.
    factorials: Steps,
    /// Whether the reciprocal has the same bound, with the factorials inverted.
    is_two_sided: bool,
}

impl Majorant {
    fn exponential(grows: IndexSet, is_two_sided: bool) -> Self {
        Self { grows, is_two_sided, ..Self::default() }
    }

    fn factorial(of: Steps) -> Self {
        Self { grows: indices_of(&of), factorials: of, is_two_sided: true, ..Self::default() }
    }

    fn constant(value: &Rational) -> Self {
        Self { nears_one: if *value == 1 { IndexSet::MAX } else { 0 }, ..Self::exponential(0, true) }
    }

    fn is_uniform(&self) -> bool {
        self.grows == 0 && indices_of(&self.factorials) == 0
    }

    fn uniform(self) -> Option<Self> {
        self.without_factorials().filter(Self::is_uniform)
    }

    /// `None` unless each has a power of at most 0.
    fn without_factorials(self) -> Option<Self> {
        let is_two_sided = self.is_two_sided && indices_of(&self.factorials) == 0;
        is_falling(&self.factorials).then(|| Self { factorials: Steps::default(), is_two_sided, ..self })
    }

    fn times(self, other: Self) -> Self {
        let decays = self.decays | other.decays;
        Self {
            grows: (self.grows | other.grows) & !decays,
            decays,
            nears_one: self.nears_one & other.nears_one,
            factorials: &self.factorials + &other.factorials,
            is_two_sided: (self.is_two_sided || self.is_uniform()) && (other.is_two_sided || other.is_uniform()),
        }
    }

    /// To a fixed power.
    fn pow(self, exponent: &Rational) -> Option<Self> {
        let is_natural = exponent.is_integer() && *exponent >= 0;
        let decays = if *exponent > 0 { self.decays } else { 0 };
        (is_natural || self.is_two_sided || self.is_uniform()).then(|| Self {
            decays,
            factorials: self.factorials.scaled(exponent),
            ..self
        })
    }

    /// A rational number whose parts are at most exponential is no nearer to 0 than their reciprocal.
    fn sum(terms: Vec<Self>, is_number: bool) -> Option<Self> {
        let terms = terms.into_iter().map(Self::without_factorials).collect::<Option<Vec<_>>>()?;
        let common = |terms: &[&Self]| terms.iter().fold(IndexSet::MAX, |all, term| all & term.decays);
        let (ones, others): (Vec<_>, Vec<_>) = terms.iter().partition(|term| term.nears_one != 0);
        Some(Self {
            grows: terms.iter().fold(0, |all, term| all | term.grows),
            decays: common(&Vec::from_iter(&terms)),
            nears_one: if let [one] = ones[..] { one.nears_one & common(&others) } else { 0 },
            factorials: Steps::default(),
            is_two_sided: is_number && terms.iter().all(|term| term.is_two_sided),
        })
    }
}

pub fn is_at_most_exponential(ray: &Ray) -> bool {
    let outer = ray.outer.iter().map(|(name, value)| (name.as_str(), Rational::from(*value).into()));
    let mut growth = Growth { indices: outer.collect(), doubtful_divisors: 0 };
    growth
        .over_range(ray.operation, &ray.index, &ray.term, (Rational::from(ray.first).into(), ray.step), None)
        .is_some()
}

struct Growth<'a> {
    /// Each with its value. The innermost is last, and its place is the variable of its steps.
    indices: Vec<(&'a str, Steps)>,
    /// How many have been met that may vanish at 0, and so cancel a factor `z`.
    doubtful_divisors: usize,
}

impl<'a> Growth<'a> {
    fn of(&mut self, part: &'a Expression) -> Option<Majorant> {
        use ExpressionKind as Kind;
        Some(match &part.kind {
            Kind::Number(value) => Majorant::constant(value),
            Kind::Z => Majorant { decays: AT_ZERO, ..Majorant::default() },
            Kind::Negation(operand) => Majorant { nears_one: 0, ..self.of(operand)? },
            Kind::Sum(terms) => {
                Majorant::sum(terms.iter().map(|term| self.of(term)).collect::<Option<_>>()?, !part.holds_z())?
            }
            Kind::Product(factors) => {
                let one = Majorant::constant(Rational::ONE);
                factors.iter().try_fold(one, |product, factor| Some(product.times(self.of(factor)?)))?
            }
            Kind::Quotient(dividend, divisor) => self.of(dividend)?.times(self.power(divisor, Rational::NEG_ONE)?),
            Kind::Power(base, exponent) => self.power(base, exponent)?,
            Kind::Apply(function, operand) => {
                let operand = self.of(operand)?.uniform()?;
                let nears_centre = if function.centre.0 == 0 { operand.decays } else { operand.nears_one };
                let [decays, nears_one] = [0, 1].map(|value| if function.centre.1 == value { nears_centre } else { 0 });
                Majorant { decays, nears_one, ..Majorant::default() }
            }
            Kind::Operator(operator, operands) => self.operator(operator, operands, part)?,
            Kind::Mark(_) | Kind::Series { .. } | Kind::Construction(..) => return None,
        })
    }

    fn operator(
        &mut self,
        operator: &'a SeriesOperator,
        operands: &'a [Expression],
        whole: &Expression,
    ) -> Option<Majorant> {
        use SeriesOperator as Operator;
        match operator {
            Operator::Index(_) => Some(Majorant::exponential(indices_of(&self.polynomial(whole)?), true)),
            Operator::Raised => self.raised(&operands[0], &operands[1]),
            Operator::Arithmetical(function) => self.arithmetical(*function, operands),
            Operator::Iterated(operation, index) => self.iterated(*operation, index, operands),
            // By Cauchy's inequality.
            Operator::Derivative | Operator::Integral => {
                Some(Majorant::exponential(self.of(&operands[0])?.without_factorials()?.grows, false))
            }
            Operator::Infinity | Operator::Divisors | Operator::Reversion | Operator::Member => None,
            Operator::Given(_) | Operator::Family(_) | Operator::Implicit | Operator::Starting(_) => None,
        }
    }

    fn power(&mut self, written: &'a Expression, exponent: &Rational) -> Option<Majorant> {
        let base = self.of(written)?;
        self.doubtful_divisors += usize::from(*exponent < 0 && written.holds_z() && base.nears_one & AT_ZERO == 0);
        base.pow(exponent)
    }

    fn raised(&mut self, written: &'a Expression, exponent: &'a Expression) -> Option<Majorant> {
        let (polynomial, divisors_before) = (self.polynomial(exponent), self.doubtful_divisors);
        if let Some(fixed) = polynomial.as_ref().and_then(exponents::as_constant) {
            return self.power(written, &fixed).filter(|_| *fixed.as_abs() <= exponents::LARGEST_FIXED);
        }
        let base = self.of(written)?;
        let line = polynomial.filter(|it| is_linear(it) && is_small(it));
        if let (Some(own), Some(line)) = (self.polynomial(written).filter(is_linear), &line)
            && indices_of(&own).is_power_of_two()
        {
            // By Stirling's formula, `k^k` is `k!` but for an exponential.
            return (indices_of(&own) == indices_of(line)).then(|| Majorant::factorial(line.clone()));
        }
        let base = base.uniform()?;
        if base.decays & AT_ZERO != 0 && self.doubtful_divisors == divisors_before {
            // Sparse powers of anything but `z` may be large, and yet miss the sizes whose counts are looked at.
            (line.is_some() || exponents::is_power_of_z(written)).then_some(())?;
            return Some(Majorant { decays: self.rises_with(exponent)?, ..Majorant::default() });
        }
        // In `exp(exponent log(base))`, the logarithm may make up for the exponent.
        let size = self.of(exponent).and_then(Majorant::without_factorials).filter(|_| is_modest(exponent, &[]));
        let is_sign = self.polynomial(written).as_ref().and_then(exponents::as_constant).is_some_and(|it| it == -1);
        if size.is_some_and(|size| is_sign || base.nears_one != 0 && size.grows & !base.nears_one == 0) {
            return Some(Majorant { nears_one: base.nears_one, ..Majorant::exponential(0, true) });
        }
        Some(Majorant::exponential(indices_of(&line?), true))
    }

    fn arithmetical(&self, function: Arithmetical, operands: &[Expression]) -> Option<Majorant> {
        use Arithmetical::*;
        let arguments = operands.iter().map(|it| self.polynomial(it).filter(is_small)).collect::<Option<Vec<_>>>()?;
        let (first, grows) = (&arguments[0], arguments.iter().fold(0, |all, it| all | indices_of(it)));
        match function {
            _ if grows == 0 => Some(Majorant::exponential(0, true)),
            Factorial => (is_linear(first) && is_rising(first)).then(|| Majorant::factorial(first.clone())),
            Binomial | Fibonacci => arguments.iter().all(is_linear).then(|| Majorant::exponential(grows, true)),
            Sigma if arguments.get(1).is_some_and(|power| indices_of(power) != 0) => None,
            Sigma | Tau | Phi | Mu | Floor | Ceiling | Abs | Gcd | Lcm | Mod => {
                Some(Majorant::exponential(grows, true))
            }
            Stirling1 | Stirling2 => None,
        }
    }

    fn iterated(&mut self, operation: Operation, index: &'a str, operands: &'a [Expression]) -> Option<Majorant> {
        let [term, from, to] = operands else { return None };
        let end = |end: &Expression| self.polynomial(end).filter(|it| is_linear(it) && is_small(it));
        let first = if let Some((SeriesOperator::Divisors, _)) = from.operator() { 1.into() } else { end(from)? };
        let length = match to.operator() {
            Some((SeriesOperator::Infinity, _)) => None,
            _ => Some(indices_of(&end(to)?) | indices_of(&first)),
        };
        self.over_range(operation, index, term, (first, 1), length)
    }

    /// `length` holds the indices in which the number of terms is linear, if that is finite.
    fn over_range(
        &mut self,
        operation: Operation,
        index: &'a str,
        term: &'a Expression,
        (first, step): (Steps, i64),
        length: Option<IndexSet>,
    ) -> Option<Majorant> {
        let place = self.indices.len();
        let own: IndexSet = (place < 63).then(|| 1 << place)?;
        self.indices.push((index, &first + &Steps::variable(place).scaled(&step.into())));
        let term = self.of(term).and_then(Majorant::without_factorials);
        self.indices.pop();
        let term = term?;
        Some(match operation {
            Operation::Sum => {
                let decays = term.decays & !own;
                let grows = (term.grows | length.filter(|_| term.decays & own == 0).unwrap_or(0)) & !own & !decays;
                Majorant { grows, decays, ..Majorant::default() }
            }
            Operation::Product if !term.is_uniform() => return None,
            Operation::Product if term.nears_one & own != 0 => {
                Majorant { nears_one: term.nears_one & !own, ..Majorant::default() }
            }
            Operation::Product => Majorant::exponential(length.unwrap_or(0), true),
        })
    }
}
