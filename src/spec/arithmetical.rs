//! The functions of numbers that exponents, weights and formulas may hold.

use std::sync::{Mutex, PoisonError};

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::limits;
use crate::number::{self, as_whole, prime_powers};

/// The last row of Stirling's triangles, which are kept whole.
const STIRLING_ROWS: u32 = 1_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arithmetical {
    Factorial,
    Binomial,
    Floor,
    /// The sum of the divisors, or with a second argument of their powers.
    Sigma,
    /// The number of divisors.
    Tau,
    Phi,
    Mu,
    Ceiling,
    Abs,
    Gcd,
    Lcm,
    /// With the sign of the modulus.
    Mod,
    Fibonacci,
    /// With their signs.
    Stirling1,
    Stirling2,
}

impl Arithmetical {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether its values follow no smooth law, so that the first of them say nothing of the later ones.
    pub fn is_irregular(self) -> bool {
        !matches!(self, Self::Factorial | Self::Binomial)
    }

    pub fn arguments(self) -> std::ops::RangeInclusive<usize> {
        match self {
            Self::Binomial | Self::Gcd | Self::Lcm | Self::Mod | Self::Stirling1 | Self::Stirling2 => 2..=2,
            Self::Sigma => 1..=2,
            Self::Factorial | Self::Floor | Self::Ceiling | Self::Abs | Self::Fibonacci => 1..=1,
            Self::Tau | Self::Phi | Self::Mu => 1..=1,
        }
    }

    /// The value, or what the arguments must be.
    pub fn at(self, arguments: &[Rational]) -> Result<Rational, String> {
        let whole = |value: &Rational, least: u32, most: u32| {
            let found = as_whole::<u32>(value).filter(|n| (least..=most).contains(n));
            found.ok_or_else(|| format!("`{}` needs a whole number from {least} to {most} here", self.name()))
        };
        let powers = || whole(&arguments[0], 1, u32::MAX).map(prime_powers);
        Ok(match self {
            Self::Factorial => Integer::from(Integer::factorial(whole(&arguments[0], 0, limits::EXPONENT)?)).into(),
            Self::Floor => arguments[0].clone().floor(),
            Self::Ceiling => arguments[0].clone().ceil(),
            Self::Abs => arguments[0].clone().abs(),
            Self::Gcd | Self::Lcm if !arguments.iter().all(Rational::is_integer) => {
                return Err(format!("`{}` needs whole numbers here", self.name()));
            }
            Self::Gcd => arguments[0].numer().clone().gcd(arguments[1].numer()).into(),
            Self::Lcm => arguments[0].numer().clone().lcm(arguments[1].numer()).into(),
            Self::Mod if arguments[1].is_zero() => return Err("this divides by zero".into()),
            Self::Mod => (arguments[0].clone() / &arguments[1]).rem_floor() * &arguments[1],
            Self::Fibonacci => {
                let index = whole(&arguments[0].as_abs(), 0, limits::EXPONENT)?;
                let number = Integer::from(Integer::fibonacci(index));
                if arguments[0] < 0 && index % 2 == 0 { -number } else { number }.into()
            }
            Self::Stirling1 | Self::Stirling2 if arguments[0] >= 0 && arguments[1].is_integer() && arguments[1] < 0 => {
                0.into()
            }
            Self::Stirling1 | Self::Stirling2 => {
                let (n, k) = (whole(&arguments[0], 0, STIRLING_ROWS)?, whole(&arguments[1], 0, u32::MAX)?);
                let number = stirling(n as usize, k as usize, self == Self::Stirling1);
                if self == Self::Stirling1 && n % 2 != k % 2 { -number } else { number }.into()
            }
            Self::Tau => powers()?.into_iter().map(|(_, e)| e + 1).product::<u32>().into(),
            Self::Binomial if arguments[1].is_integer() && arguments[1] < 0 => 0.into(),
            Self::Binomial => {
                let (top, count) = (&arguments[0], whole(&arguments[1], 0, limits::EXPONENT)?);
                let bits = top.numer().significant_bits().max(top.denom().significant_bits());
                whole(&arguments[1], 0, (3 * limits::NUMBER_DIGITS) as u32 / bits)?;
                let falling = || (0..count).map(|i| Rational::from(top - i) / (i + 1)).product();
                if top.is_integer() { top.numer().clone().binomial(count).into() } else { falling() }
            }
            Self::Sigma => {
                let power = arguments.get(1).map_or(Ok(1), |power| whole(power, 0, 1000))?;
                let part = |(p, e): (u32, u32)| (0..=e).map(|i| Integer::from(p).pow(i * power)).sum::<Integer>();
                powers()?.into_iter().map(part).product::<Integer>().into()
            }
            Self::Phi => number::totient(whole(&arguments[0], 1, u32::MAX)?).into(),
            Self::Mu => powers()?.into_iter().map(|(_, e)| -i32::from(e == 1)).product::<i32>().into(),
        })
    }
}

/// In increasing order, or what the number must be.
pub fn divisors(number: &Rational) -> Result<Vec<i64>, String> {
    let number = as_whole::<i32>(number).filter(|whole| *whole > 0);
    let number = number.ok_or_else(|| format!("a range of divisors needs a whole number from 1 to {}", i32::MAX))?;
    let mut found = Vec::from_iter(number::divisors(number as usize).map(|divisor| divisor as i64));
    found.sort_unstable();
    Ok(found)
}

/// The number of ways to part `n` things into `k` sets, or into `k` cycles.
fn stirling(n: usize, k: usize, of_cycles: bool) -> Integer {
    static TRIANGLES: [Mutex<Vec<Vec<Integer>>>; 2] = [const { Mutex::new(Vec::new()) }; 2];
    let mut rows = TRIANGLES[usize::from(of_cycles)].lock().unwrap_or_else(PoisonError::into_inner);
    for size in rows.len()..=n {
        let above = |parts: usize| rows[size - 1].get(parts).cloned().unwrap_or_default();
        let entry = |parts: usize| match parts {
            0 => u8::from(size == 0).into(),
            _ => above(parts) * if of_cycles { size - 1 } else { parts } + above(parts - 1),
        };
        let row = (0..=size).map(entry).collect();
        rows.push(row);
    }
    rows[n].get(k).cloned().unwrap_or_default()
}
