//! Rational power series with integer coefficients.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::integers::{allow_bits, allow_steps};
use crate::runtime::{Result, interrupt, memory, refuse};

/// A quotient of polynomials, each from its constant term up. The denominator starts with 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series {
    /// The numerator.
    pub numerator: Vec<BigInt>,
    /// The denominator.
    pub denominator: Vec<BigInt>,
}

/// The product of two polynomials, cut to at most `terms` terms.
pub(crate) fn multiply<T>(p: &[T], q: &[T], terms: usize) -> Result<Vec<T>>
where
    T: Zero + Clone + std::ops::AddAssign,
    for<'a> &'a T: std::ops::Mul<Output = T>,
{
    allow_steps(4.0 * p.len() as f64 * q.len() as f64)?;
    let mut result = vec![T::zero(); terms.min(p.len() + q.len() - 1)];
    for (i, a) in p.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        for (slot, b) in result.iter_mut().skip(i).zip(q) {
            interrupt::tick(256)?;
            *slot += a * b;
        }
    }
    Ok(result)
}

fn trimmed(mut p: Vec<BigInt>) -> Vec<BigInt> {
    p.truncate(p.iter().rposition(|c| !c.is_zero()).map_or(1, |last| last + 1));
    p
}

/// Coefficient `k` of the product of `p` and the series `terms`, but for the terms it lacks.
fn coefficient(p: &[BigInt], terms: &[BigInt], k: usize) -> Result<BigInt> {
    interrupt::tick(64 * p.len())?;
    Ok(p.iter().zip(terms[..=k].iter().rev()).map(|(a, b)| a * b).sum())
}

/// The shortest recurrence of `terms` modulo `prime` (Berlekamp–Massey), with its coefficients
/// as near zero as possible. It has one coefficient more than its order.
fn recurrence_modulo(terms: &[BigInt], prime: &BigInt) -> Result<Vec<BigInt>> {
    let terms: Vec<BigInt> = terms.iter().map(|term| term % prime).collect();
    let (mut current, mut previous) = (vec![BigInt::one()], vec![BigInt::one()]);
    let (mut gap, mut inverse) = (1, BigInt::one());
    for k in 0..terms.len() {
        let miss = coefficient(&current, &terms, k)?.mod_floor(prime);
        if !miss.is_zero() {
            let (old, scale) = (current.clone(), &miss * &inverse % prime);
            current.resize(old.len().max(previous.len() + gap), BigInt::ZERO);
            for (c, p) in current[gap..].iter_mut().zip(&previous) {
                *c = (&*c - &scale * p).mod_floor(prime);
            }
            if current.len() > old.len() {
                (previous, gap, inverse) = (old, 0, miss.modinv(prime).expect("the modulus is prime"));
            }
        }
        gap += 1;
    }
    Ok(current.into_iter().map(|c| if &c * 2 > *prime { c - prime } else { c }).collect())
}

impl Series {
    pub(crate) fn polynomial(counts: Vec<BigUint>) -> Self {
        Self { numerator: counts.into_iter().map(Into::into).collect(), denominator: vec![BigInt::one()] }
    }

    /// The series with these first terms, in lowest terms. From `start` on it must obey some
    /// recurrence whose order is at most half the number of terms given from there.
    ///
    /// A recurrence is found modulo a prime and checked over the integers. Two sequences of such
    /// order that agree on all those terms agree for ever, so the result is proved.
    pub(crate) fn from_terms(terms: &[BigInt], start: usize) -> Result<Self> {
        let tail = &terms[start..];
        for mersenne in [127, 521, 2203, 9689, 44497] {
            let recurrence = recurrence_modulo(tail, &((BigInt::one() << mersenne) - 1))?;
            let order = recurrence.len() - 1;
            let mut misses = (order..tail.len()).map(|k| coefficient(&recurrence, tail, k));
            if misses.find(|miss| !miss.as_ref().is_ok_and(Zero::is_zero)).transpose()?.is_none() {
                let numerator = trimmed(multiply(&recurrence, terms, (start + order).max(1))?);
                return Ok(Self { numerator, denominator: trimmed(recurrence) });
            }
        }
        refuse!(Limit, "the denominator of the growth series has coefficients of more than 13000 digits")
    }

    /// The product, in lowest terms.
    pub(crate) fn times(&self, other: &Self) -> Result<Self> {
        let numerator = multiply(&self.numerator, &other.numerator, usize::MAX)?;
        let denominator = multiply(&self.denominator, &other.denominator, usize::MAX)?;
        if denominator.len() == 1 {
            return Ok(Self { numerator, denominator });
        }
        let mut terms = Vec::new();
        for k in 0..numerator.len() + 2 * denominator.len() {
            terms.push(BigInt::ZERO);
            terms[k] = numerator.get(k).unwrap_or(&BigInt::ZERO) - coefficient(&denominator, &terms, k)?;
        }
        Self::from_terms(&terms, numerator.len())
    }

    /// The coefficients up to that of t^`longest`, which must be counts.
    pub(crate) fn counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        let mut terms: Vec<BigInt> = Vec::new();
        for k in 0..=longest {
            if k % 64 == 0 {
                // Most of the terms to come are at least as large as the last.
                let (bits, rest) = (terms.last().map_or(0, BigInt::bits) as f64, (longest - k) as f64);
                allow_bits(bits)?;
                allow_steps(rest * self.denominator.len() as f64 * (16.0 + bits / 64.0))?;
                memory::afford("the counts", rest * (64.0 + bits / 8.0))?;
            }
            terms.push(BigInt::ZERO);
            terms[k] =
                self.numerator.get(k).unwrap_or(&BigInt::ZERO) - coefficient(&self.denominator, &terms, k)?;
        }
        Ok(terms.into_iter().map(|term| term.into_parts().1).collect())
    }

    /// The coefficient of tᵏ, in O(log k) products of polynomials: multiplying both parts by
    /// the denominator at −t makes it even, and then k can be halved.
    pub(crate) fn term(&self, k: &BigUint) -> Result<BigUint> {
        let (mut top, mut bottom) = (self.numerator.clone(), self.denominator.clone());
        for bit in 0..k.bits() {
            let bits = bottom.iter().map(BigInt::bits).max().unwrap_or(0);
            // Coefficients this large mean a pole inside the unit circle, so they double each round.
            if bits > 4 * bottom.len() as u64 + 64 {
                allow_bits(bits as f64 * ((k.bits() - bit - 1) as f64).exp2())?;
            }
            allow_bits(top.iter().map(BigInt::bits).max().unwrap_or(0) as f64)?;
            let mirror: Vec<BigInt> =
                bottom.iter().enumerate().map(|(i, c)| if i % 2 == 0 { c.clone() } else { -c }).collect();
            let needed = usize::try_from(k >> bit).map_or(usize::MAX, |k| k.saturating_add(1));
            let half = |p: &[BigInt], odd: bool| -> Result<Vec<BigInt>> {
                Ok(multiply(p, &mirror, needed)?
                    .into_iter()
                    .chain([BigInt::ZERO])
                    .skip(odd.into())
                    .step_by(2)
                    .collect())
            };
            (top, bottom) = (trimmed(half(&top, k.bit(bit))?), trimmed(half(&bottom, false)?));
        }
        Ok(top.swap_remove(0).into_parts().1)
    }
}
