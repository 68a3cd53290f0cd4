//! The greatest common divisor of long integers. That of `BigInt` takes a bit at a time, and is deaf to Ctrl-C.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::runtime::{Result, interrupt};

/// The leading bits from which a run of quotients is found. No sum or product there then overflows `i128`.
const LEADING_BITS: u64 = 124;
/// The size to which a cofactor may grow, so that each is one machine word.
const COFACTOR: i128 = 1 << 62;

/// Lehmer's form of Euclid's algorithm, for numbers that are not negative: many steps are carried out on the
/// leading bits alone, and then applied to the whole numbers at once.
pub(super) fn gcd(mut a: BigInt, mut b: BigInt) -> Result<BigInt> {
    debug_assert!(!a.is_negative() && !b.is_negative());
    while !b.is_zero() {
        if let Some((a, b)) = a.to_u64().zip(b.to_u64()) {
            return Ok(a.gcd(&b).into());
        }
        interrupt::tick(16 + a.bits() as usize / 16)?;
        (a, b) = match certain_steps(&a, &b) {
            Some([[p, q], [r, s]]) => (&a * p + &b * q, a * r + b * s),
            None => {
                let rest = a % &b;
                (b, rest)
            }
        };
    }
    Ok(a)
}

/// The matrix of those first steps of Euclid's algorithm on (a, b) whose quotients the leading bits decide, if
/// there is one. A quotient is decided if it is the same at both ends of the range that the other bits allow.
fn certain_steps(a: &BigInt, b: &BigInt) -> Option<[[i64; 2]; 2]> {
    let shift = a.bits().checked_sub(LEADING_BITS).filter(|_| a > b)?;
    let (mut x, mut y) = ((a >> shift).to_i128()?, (b >> shift).to_i128()?);
    let [[mut p, mut q], [mut r, mut s]] = [[1i128, 0], [0, 1]];
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient >= COFACTOR || quotient != (x + q) / (y + s) {
            break;
        }
        let next = [p - quotient * r, q - quotient * s];
        if next.iter().any(|cofactor| cofactor.abs() >= COFACTOR) {
            break;
        }
        ([p, q], [r, s], x, y) = ([r, s], next, y, x - quotient * y);
    }
    (q != 0).then(|| [[p, q], [r, s]].map(|row| row.map(|cofactor| cofactor as i64)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_binary_algorithm() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut number = || {
            let bytes: Vec<u8> =
                (0..rng.usize(..70)).map(|_| [0, 255, rng.u8(..)][rng.usize(..9).min(2)]).collect();
            BigInt::from_bytes_le(num_bigint::Sign::Plus, &bytes)
        };
        for _ in 0..3000 {
            let common = number() + 1;
            let (a, b): (BigInt, BigInt) = (number() * &common, number() * &common);
            assert_eq!(gcd(a.clone(), b.clone()), Ok(a.gcd(&b)));
        }
    }
}
