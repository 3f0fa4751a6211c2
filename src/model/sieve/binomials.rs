//! The factors of an infinite product for all values of its index at once, as its asymptotics need them.

use rug::Rational;
use rug::ops::Pow;

use crate::model::ray::Ray;
use crate::model::tails::Heads;
use crate::number::{Polynomial, as_whole};
use crate::spec::{Arithmetical, Expression, ExpressionKind, Operation, SeriesOperator};
use crate::system::{Binomials, Geometric};

const HIGHEST_DIVISOR_POWER: u32 = 16;

/// `None` unless each factor is a power of a binomial, or the sum is the logarithm of such a product.
pub fn describe(ray: &Ray) -> Option<Vec<Binomials>> {
    match ray.operation {
        _ if ray.step != 1 => None,
        Operation::Product => binomials(ray, &ray.term, &constant(1)),
        Operation::Sum => of_logarithm(ray).map(|only| vec![only]),
    }
}

/// The sum of `sigma(k, m) y^k/k` is the logarithm of the product of `(1 - y^k)^(-k^(m - 1))`.
fn of_logarithm(ray: &Ray) -> Option<Binomials> {
    let mut term = ray.term.clone();
    let power = take_sigma(ray, &mut term)?;
    take_factor(&mut term, -1, &|factor| factor.is_index(&ray.index).then_some(()))?;
    let (Geometric { factor, ratio }, degree) = monomial(ray, &term)?;
    (ray.first == 1 && factor.degree() == 0 && degree.degree() == 1 && degree.coefficient(0).is_zero()).then_some(())?;
    let exponent = Geometric { factor: (-&factor).shifted(power as usize - 1), ratio: 1.into() };
    Some(Binomials { first: 1, degree, weight: Geometric { ratio, ..constant(-1) }, exponent, divisor_power: None })
}

/// Takes a factor `sigma(k, m)` out of a product, and gives `m`.
fn take_sigma(ray: &Ray, product: &mut Expression) -> Option<u32> {
    take_factor(product, 1, &|factor| match factor.operator()? {
        (SeriesOperator::Arithmetical(Arithmetical::Sigma), [index, power @ ..]) if index.is_index(&ray.index) => {
            match power.first().map(|power| &power.kind) {
                None => Some(1),
                Some(ExpressionKind::Number(power)) => (1..=HIGHEST_DIVISOR_POWER).find(|whole| power == whole),
                Some(_) => None,
            }
        }
        _ => None,
    })
}

/// Puts 1 for the first factor that has this power, 1 or -1, and of which something can be read.
fn take_factor<T>(product: &mut Expression, power: i32, read: &impl Fn(&Expression) -> Option<T>) -> Option<T> {
    if let Some(found) = read(product).filter(|_| power == 1) {
        product.kind = ExpressionKind::Number(1.into());
        return Some(found);
    }
    match &mut product.kind {
        ExpressionKind::Negation(operand) => take_factor(operand, power, read),
        ExpressionKind::Product(factors) => factors.iter_mut().find_map(|factor| take_factor(factor, power, read)),
        ExpressionKind::Quotient(a, b) => take_factor(a, power, read).or_else(|| take_factor(b, -power, read)),
        _ => None,
    }
}

fn constant(value: impl Into<Rational>) -> Geometric {
    Geometric { factor: Polynomial::constant(value), ratio: 1.into() }
}

fn product(a: &Geometric, b: &Geometric) -> Geometric {
    Geometric { factor: &a.factor * &b.factor, ratio: a.ratio.clone() * &b.ratio }
}

/// To a power that is a polynomial in the index.
fn raised(base: &Geometric, exponent: &Polynomial) -> Option<Geometric> {
    let value = Some(base.factor.coefficient(0)).filter(|value| base.factor.degree() == 0 && !value.is_zero())?;
    if value == 1 && base.ratio == 1 {
        return Some(constant(1));
    }
    let whole = |k| as_whole::<i8>(&exponent.coefficient(k));
    let (start, slope) = (i32::from(whole(0)?), i32::from(whole(1)?));
    (exponent.degree() == 0 || (exponent.degree() == 1 && base.ratio == 1)).then_some(())?;
    let ratio = value.clone().pow(slope) * base.ratio.clone().pow(start);
    Some(Geometric { factor: Polynomial::constant(value.pow(start)), ratio })
}

/// Those of `factor^exponent`.
fn binomials(ray: &Ray, factor: &Expression, exponent: &Geometric) -> Option<Vec<Binomials>> {
    let of_power = |base: &Expression, by: Geometric| binomials(ray, base, &product(exponent, &by));
    match &factor.kind {
        ExpressionKind::Number(value) => (*value == 1).then(Vec::new),
        ExpressionKind::Product(factors) => {
            Some(factors.iter().map(|it| binomials(ray, it, exponent)).collect::<Option<Vec<_>>>()?.concat())
        }
        ExpressionKind::Quotient(a, b) => Some([of_power(a, constant(1))?, of_power(b, constant(-1))?].concat()),
        ExpressionKind::Power(base, power) => of_power(base, constant(power)),
        ExpressionKind::Operator(SeriesOperator::Raised, parts) => {
            let mut power = parts[1].clone();
            let divisor_power = take_sigma(ray, &mut power);
            let mut all = of_power(&parts[0], monomial(ray, &power).filter(|(_, degree)| degree.is_zero())?.0)?;
            for each in all.iter_mut().filter(|_| divisor_power.is_some()) {
                // Two such factors would make another Dirichlet series.
                std::mem::replace(&mut each.divisor_power, divisor_power).is_none().then_some(())?;
            }
            Some(all)
        }
        ExpressionKind::Sum(terms) => {
            let is_one = |term: &&Expression| matches!(&term.kind, ExpressionKind::Number(value) if *value == 1);
            let (ones, others): (Vec<_>, Vec<_>) = terms.iter().partition(is_one);
            let ([_], [other]) = (&ones[..], &others[..]) else { return None };
            let (weight, degree) = monomial(ray, other).filter(|(_, degree)| degree.degree() > 0)?;
            Some(vec![Binomials { first: ray.first, degree, weight, exponent: exponent.clone(), divisor_power: None }])
        }
        _ => None,
    }
}

/// The weight and the degree of a monomial.
fn monomial(ray: &Ray, term: &Expression) -> Option<(Geometric, Polynomial)> {
    if let Some(factor) = polynomial(ray, term) {
        return Some((Geometric { factor, ratio: 1.into() }, Polynomial::zero()));
    }
    let times = |a: (Geometric, Polynomial), b: (Geometric, Polynomial)| (product(&a.0, &b.0), &a.1 + &b.1);
    let power = |base: &Expression, exponent: Polynomial| {
        let (weight, degree) = monomial(ray, base)?;
        Some((raised(&weight, &exponent)?, &degree * &exponent))
    };
    let number = |value: i32| (constant(value), Polynomial::zero());
    match &term.kind {
        ExpressionKind::Z => Some((constant(1), Polynomial::constant(1))),
        ExpressionKind::Negation(inner) => Some(times(number(-1), monomial(ray, inner)?)),
        ExpressionKind::Product(factors) => {
            factors.iter().try_fold(number(1), |all, it| Some(times(all, monomial(ray, it)?)))
        }
        ExpressionKind::Quotient(a, b) => Some(times(monomial(ray, a)?, power(b, Polynomial::constant(-1))?)),
        ExpressionKind::Power(base, exponent) => power(base, Polynomial::constant(exponent)),
        ExpressionKind::Operator(SeriesOperator::Raised, parts) => power(&parts[0], polynomial(ray, &parts[1])?),
        _ => None,
    }
}

/// A polynomial in the index. Only what is exact can be relied on, since the index starts at 0 here.
fn polynomial(ray: &Ray, expression: &Expression) -> Option<Polynomial> {
    let bound = ray.tail(Polynomial::variable(), &Heads::default()).bound(expression)?;
    let is_number = !expression.parts().any(|part| matches!(part.kind, ExpressionKind::Z));
    bound.head.polynomial().filter(|_| is_number).cloned()
}
