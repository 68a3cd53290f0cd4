//! The state x · (1, 2, …) of the faithful action, and the way back.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::{Web, WebMonoid};
use crate::runtime::{Result, brief, interrupt, refuse};

/// The entry a + m·h that stands for the value a − m·h of the map, where a counts from 1.
pub(super) fn entry(value: i64, m: i64) -> i64 {
    2 * value.rem_euclid(m) - value + 1
}

/// The inverse of [`entry`].
pub(super) fn value(entry: i64, m: i64) -> i64 {
    2 * (entry - 1).rem_euclid(m) - (entry - 1)
}

/// Each of `values`, plus `shift`.
pub(super) fn shifted(values: impl Iterator<Item = i64>, shift: BigUint) -> Result<Vec<BigInt>> {
    let shift = BigInt::from(shift);
    let cost = 8 + shift.bits() as usize / 64;
    values.map(|value| interrupt::tick(cost).map(|()| &shift + value)).collect()
}

impl WebMonoid {
    /// The result of acting on (1, …, n + 1) or (1, …, n). O(n).
    ///
    /// # Errors
    ///
    /// `Error::Limit` for a lack of memory.
    pub fn state(&self, x: &Web) -> Result<Vec<BigInt>> {
        x.afford_integers()?;
        let (f, turns) = x.near();
        shifted(f.iter().map(|&value| entry(value, f.len() as i64)), turns * f.len())
    }

    /// The element with this state, or the inequality that no element's state breaks. O(n).
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if no element has this state, and `Error::Limit` if the element winds too often.
    pub fn with_state(&self, state: &[BigInt]) -> Result<Web> {
        let m = self.strands();
        if state.len() != m {
            refuse!(Invalid, "a state of {self} has {m} entries, got {}", state.len());
        }
        let (strands, rule) = (BigInt::from(m), self.state_rule());
        let mut f: Vec<BigInt> = Vec::with_capacity(m);
        for (i, s) in (1..).zip(state) {
            interrupt::tick(32)?;
            if *s < BigInt::one() {
                refuse!(Invalid, "not a state of {self}: entry {i} >= 1 fails, as it is {}", brief(s));
            }
            let value = if self.circular { 2 * ((s - 1u32) % &strands + 1u32) - s } else { s.clone() };
            if value > BigInt::from(i) {
                refuse!(
                    Invalid,
                    "not a state of {self}: f({i}) <= {i} fails, as f({i}) = {}{rule}",
                    brief(&value)
                );
            }
            if let Some(before) = f.last().filter(|&before| *before > value) {
                let (h, before, value) = (i - 1, brief(before), brief(&value));
                refuse!(
                    Invalid,
                    "not a state of {self}: f({h}) <= f({i}) fails, as {before} > {value}{rule}"
                );
            }
            f.push(value);
        }
        let bound = &f[0] + m;
        if f[m - 1] > bound {
            let (last, bound) = (brief(&f[m - 1]), brief(&bound));
            refuse!(Invalid, "not a state of {self}: f({m}) <= f(1) + {m} fails, as {last} > {bound}{rule}");
        }
        if !f[0].is_one() && f[m - 1] < bound && f.windows(2).all(|pair| pair[0] < pair[1]) {
            refuse!(
                Invalid,
                "not a state of {self}: k < n fails, as all {m} strands go right; this is a twist of the cylinder"
            );
        }
        let turns = (1u32 - &f[0]).div_floor(&strands);
        let shift = &turns * &strands - 1u32;
        let near: Vec<i64> =
            f.iter().map(|value| (value + &shift).to_i64().expect("within two turns")).collect();
        Web::from_values(&near, turns.into_parts().1).within_limits()
    }

    fn state_rule(&self) -> &'static str {
        if self.circular {
            " (an entry a + n*h, with 1 <= a <= n, has f = a - n*h)"
        } else {
            " (f(i) is entry i)"
        }
    }
}
