//! The numerators of a sum. They are kept in 64 bits while they fit, and each computation takes the narrowest
//! integers in which a bound shows that nothing can overflow.

use std::ops::AddAssign;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::gcd::gcd;
use crate::runtime::{Result, interrupt, limits, memory, refuse};

pub(super) const WHAT: &str = "the coefficients";
/// The bits of a number that has the most digits.
const MOST_BITS: u64 = limits::COUNT_DIGITS as u64 * 3322 / 1000;

/// `Big` has a number that does not fit `Small`.
#[derive(Clone)]
pub(crate) enum Numbers {
    Small(Vec<i64>),
    Big(Vec<BigInt>),
}

/// Integers in which a computation is done.
pub(super) trait Ring:
    Clone + Zero + for<'a> AddAssign<&'a Self> + From<i64> + Into<BigInt> + ToPrimitive + Send + Sync
{
    /// `number` must fit.
    fn of(number: &BigInt) -> Self;

    fn times(&self, other: &Self) -> Self;
}

macro_rules! machine_rings {
    ($($ring:ty)*) => {$(
        impl Ring for $ring {
            fn of(number: &BigInt) -> Self {
                number.try_into().expect("the bound has room for each operand")
            }

            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
        }
    )*};
}
machine_rings!(i64 i128);

impl Ring for BigInt {
    fn of(number: &BigInt) -> Self {
        number.clone()
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

/// No number of a computation is greater in size than one of so many bits.
#[derive(Clone, Copy)]
pub(super) struct Bound(pub u64);

impl Bound {
    pub fn of(greatest: &BigInt) -> Result<Self> {
        if greatest.bits() > MOST_BITS {
            refuse!(Limit, "a coefficient may have at most {} digits", limits::COUNT_DIGITS);
        }
        Ok(Self(greatest.bits()))
    }

    /// About the steps of one product of such numbers.
    pub fn cost(self) -> usize {
        let words = self.0 as usize / 64;
        if words < 2 { 1 } else { 16 + words * words.isqrt() }
    }

    /// Refuses that many numbers of this size, unless they fit in memory.
    pub fn afford(self, count: usize) -> Result<()> {
        memory::afford(WHAT, count as f64 * if self.0 < 128 { 16.0 } else { 48.0 + self.0 as f64 / 8.0 })
    }
}

/// Evaluates `$work` with `$c` as the narrowest [`Ring`] for the [`Bound`].
macro_rules! with_ring {
    ($bound:expr, $c:ident => $work:expr) => {
        match $bound.0 {
            ..64 => {
                type $c = i64;
                $work
            }
            64..128 => {
                type $c = i128;
                $work
            }
            _ => {
                type $c = num_bigint::BigInt;
                $work
            }
        }
    };
}
pub(super) use with_ring;

impl Numbers {
    pub(super) fn of<C: Ring>(values: Vec<C>) -> Result<Self> {
        let mut small = memory::room(WHAT, values.len())?;
        small.extend(values.iter().map_while(ToPrimitive::to_i64));
        if small.len() == values.len() {
            return Ok(Self::Small(small));
        }
        memory::afford(WHAT, 64.0 * values.len() as f64)?;
        Ok(Self::Big(values.into_iter().map(Into::into).collect()))
    }

    pub fn of_any_size(values: Vec<BigInt>) -> Result<Self> {
        Self::of(values)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Small(values) => values.len(),
            Self::Big(values) => values.len(),
        }
    }

    pub fn get(&self, i: usize) -> BigInt {
        match self {
            Self::Small(values) => values[i].into(),
            Self::Big(values) => values[i].clone(),
        }
    }

    /// About the memory of the numbers' digits.
    fn bytes(&self) -> usize {
        match self {
            Self::Small(values) => size_of_val(&values[..]),
            Self::Big(values) => values.iter().map(|value| value.bits() as usize / 8).sum(),
        }
    }

    /// The sum of the absolute values.
    pub(super) fn norm(&self) -> BigInt {
        match self {
            Self::Small(values) => {
                values.iter().map(|value| u128::from(value.unsigned_abs())).sum::<u128>().into()
            }
            Self::Big(values) => values.iter().map(Signed::abs).sum(),
        }
    }

    /// Each number times `factor`, in a ring for this `bound`.
    pub(super) fn scaled<C: Ring>(&self, factor: &BigInt, bound: Bound) -> Result<Vec<C>> {
        bound.afford(self.len())?;
        let mut scaled = memory::room(WHAT, self.len())?;
        if self.len() == 0 {
            return Ok(scaled);
        }
        let factor = C::of(factor);
        match self {
            Self::Small(values) if bound.cost() == 1 => {
                scaled.extend(values.iter().map(|&value| C::from(value).times(&factor)));
                interrupt::tick(values.len())?;
            }
            _ => {
                for i in 0..self.len() {
                    interrupt::tick(bound.cost())?;
                    scaled.push(C::of(&self.get(i)).times(&factor));
                }
            }
        }
        Ok(scaled)
    }

    /// The same fractions over the least positive `denominator`.
    pub(super) fn in_lowest_terms(self, denominator: BigInt) -> Result<(Self, BigInt)> {
        debug_assert!(denominator.is_positive());
        let (mut common, cost) = (denominator.clone(), 8 * Bound::of(&denominator)?.cost());
        for i in 0..self.len() {
            if common.is_one() {
                return Ok((self, denominator));
            }
            interrupt::tick(cost)?;
            common = gcd(common, self.get(i).abs())?;
        }
        memory::afford(WHAT, 64.0 * self.len() as f64 + self.bytes() as f64)?;
        let divided = (0..self.len()).map(|i| interrupt::tick(cost).map(|()| self.get(i) / &common));
        Ok((Self::of(divided.collect::<Result<Vec<_>>>()?)?, denominator / common))
    }
}
