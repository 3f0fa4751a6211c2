//! Integers in a base that is a power of 10. Converting a long one from binary can cost more than finding it.

use rug::Integer;

static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let (mut table, mut index) = ([[0; 4]; 10_000], 0);
    while index < 4 * table.len() {
        table[index / 4][index % 4] = b'0' + (index / 4 / 10_usize.pow(3 - index as u32 % 4) % 10) as u8;
        index += 1;
    }
    table
};

/// A limb has `DIGITS` digits: 12, 15 or 18.
#[derive(Debug, Clone)]
pub struct Decimal<const DIGITS: usize> {
    is_negative: bool,
    /// Of the absolute value, lowest first. The last is not 0.
    limbs: Vec<i64>,
}

impl<const DIGITS: usize> Decimal<DIGITS> {
    pub const BASE: i64 = 10_i64.pow(DIGITS as u32);

    pub fn new(value: &Integer) -> Self {
        let limb = |digits: &[u8]| digits.iter().fold(0, |limb, digit| 10 * limb + i64::from(digit - b'0'));
        let limbs = value.to_string().trim_start_matches(['-', '0']).as_bytes().rchunks(DIGITS).map(limb).collect();
        Self { is_negative: value.is_negative(), limbs }
    }

    /// The sum of `limbs[i] BASE^i`.
    pub fn of_limbs(mut limbs: Vec<i64>) -> Self {
        // A quotient is far below the base. So the carries are -1, 0 or 1, and the divisions do not wait for them.
        let settle = |limbs: &mut [i64], sign: i64| {
            let (mut quotient, mut carry) = (0, 0);
            for limb in limbs {
                let signed = sign * *limb;
                let value = signed.rem_euclid(Self::BASE) + quotient + carry;
                (quotient, carry) =
                    (signed.div_euclid(Self::BASE), i64::from(value >= Self::BASE) - i64::from(value < 0));
                *limb = value - carry * Self::BASE;
            }
            quotient + carry
        };
        let mut last = settle(&mut limbs, 1);
        let is_negative = last < 0;
        if is_negative {
            last = settle(&mut limbs, -1) - last;
        }
        limbs.push(last);
        limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1));
        Self { is_negative, limbs }
    }

    /// The sum of `columns[i] BASE^i`.
    pub fn of_columns(columns: &[i128]) -> Self {
        let (mut limbs, mut carry) = (Vec::with_capacity(columns.len() + 3), 0);
        if columns.iter().all(|column| column.unsigned_abs() < 1 << 63) {
            limbs.extend(columns.iter().map(|&column| column as i64));
            return Self::of_limbs(limbs);
        }
        for column in columns.iter().chain(&[0, 0]) {
            // Any quotient will do that leaves a word. Below 2^101, that of doubles leaves at most `2^51 + 2 BASE`.
            let (quotient, rest) = if column.unsigned_abs() < 1 << 101 {
                let quotient = ((column >> 39) as i64 as f64 * ((1_u64 << 39) as f64 / Self::BASE as f64)) as i64;
                (quotient.into(), (*column as i64).wrapping_sub(quotient.wrapping_mul(Self::BASE)))
            } else {
                floored(*column, Self::BASE)
            };
            let (excess, limb) = match i64::try_from(carry + i128::from(rest)) {
                Ok(limb) if limb != i64::MIN => (0, limb),
                _ => floored(carry + i128::from(rest), Self::BASE),
            };
            limbs.push(limb);
            carry = quotient + excess;
        }
        Self::of_limbs(limbs)
    }

    /// The limbs with the number's sign.
    pub fn limbs(&self) -> impl ExactSizeIterator<Item = i64> {
        let sign = if self.is_negative { -1 } else { 1 };
        self.limbs.iter().map(move |limb| sign * limb)
    }

    /// A lower bound on the binary logarithm of the absolute value, within 1 of it.
    pub fn bits(&self) -> f64 {
        let Some((highest, others)) = self.limbs.split_last() else { return 0.0 };
        (*highest as f64).log2() + (others.len() * DIGITS) as f64 * std::f64::consts::LOG2_10 - 1e-6
    }

    pub fn text(&self) -> String {
        let Some((highest, others)) = self.limbs.split_last() else { return "0".into() };
        let mut text = Vec::with_capacity(DIGITS * self.limbs.len() + 2);
        text.extend((if self.is_negative { -highest } else { *highest }).to_string().bytes());
        let start = text.len();
        text.resize(start + DIGITS * others.len(), 0);
        for (digits, &limb) in text[start..].as_chunks_mut::<DIGITS>().0.iter_mut().zip(others.iter().rev()) {
            let (mut rest, (first, groups)) = (limb as u64, digits.as_rchunks_mut::<4>());
            for group in groups.iter_mut().rev() {
                (*group, rest) = (FOUR_DIGITS[(rest % 10_000) as usize], rest / 10_000);
            }
            first.copy_from_slice(&FOUR_DIGITS[rest as usize][4 - DIGITS % 4..]);
        }
        String::from_utf8(text).expect("digits are ASCII")
    }
}

/// The quotient by a positive divisor, rounded down, and the remainder, for the price of one division.
#[inline(always)]
pub fn floored(dividend: i128, divisor: i64) -> (i128, i64) {
    let sign = dividend >> 127;
    let quotient = ((dividend ^ sign) as u128 / u128::from(divisor as u64)) as i128 ^ sign;
    (quotient, (dividend - quotient * i128::from(divisor)) as i64)
}
