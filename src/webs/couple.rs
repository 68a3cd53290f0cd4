//! The right sequence couple: the read-out φ and ψ̃ (section 6), and the way back.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};
use smallvec::{SmallVec, smallvec};

use super::map::MANY_TURNS;
use super::state::shifted;
use super::{Web, WebMonoid};
use crate::runtime::{Result, brief, interrupt, refuse};

/// Where some strands of a web start and end, on the universal cover, counting from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Couple {
    /// The lower endpoints, increasing.
    pub a: Vec<BigInt>,
    /// The upper endpoints, increasing.
    pub b: Vec<BigInt>,
}

impl Web {
    /// The right strands (a, b) in order, and the turns to add to each b. A strand starts at each
    /// value of the map, and ends at the last place where the map takes it.
    pub(crate) fn right_strands(&self) -> (SmallVec<[(i64, i64); 16]>, BigUint) {
        let kept = self.turns.to_u32().map_or(MANY_TURNS, |turns| turns.min(MANY_TURNS));
        let (m, value) = (self.window.len(), |j: usize| i64::from(self.window[j]));
        let (mut strands, period): (SmallVec<_>, _) = (smallvec![(0, 0); m], m as i64);
        // The strands with the least starts are those whose values are in the second period.
        let (mut j, mut count) = (self.window.iter().filter(|&&w| (w as usize) < m).count(), 0);
        for _ in 0..m {
            j = if j == m { 0 } else { j };
            let (w, next) = (value(j), if j + 1 == m { value(0) + period } else { value(j + 1) });
            let (start, span) =
                (if w >= period { w - period } else { w }, j as i64 - w + i64::from(kept) * period);
            strands[count] = (start, start + span);
            (j, count) = (j + 1, count + usize::from((w != next) & (span != 0)));
        }
        strands.truncate(count);
        (strands, &self.turns - kept)
    }

    /// The inverse of [`Self::right_strands`], for strands that form a valid couple.
    pub(super) fn from_strands(m: usize, strands: &[(i64, i64)], turns: BigUint) -> Self {
        let Some(&(_, first_end)) = strands.first() else { return Self::identity(m) };
        let m = m as i64;
        // Start from a copy of the first strand that ends left of position 0.
        let (mut t, mut shift) = (0, -(first_end / m + 1) * m);
        let f: Vec<i64> = (0..m)
            .map(|j| {
                while strands[t].1 + shift < j {
                    (t, shift) = if t + 1 == strands.len() { (0, shift + m) } else { (t + 1, shift) };
                }
                j.min(strands[t].0 + shift)
            })
            .collect();
        Self::from_values(&f, turns)
    }
}

impl WebMonoid {
    /// The endpoints of the right strands. O(n).
    ///
    /// # Errors
    ///
    /// `Error::Limit` for a lack of memory.
    pub fn couple(&self, x: &Web) -> Result<Couple> {
        x.afford_integers()?;
        let (strands, turns) = x.right_strands();
        Ok(Couple {
            a: strands.iter().map(|&(a, _)| (a + 1).into()).collect(),
            b: shifted(strands.iter().map(|&(_, b)| b + 1), turns * self.strands())?,
        })
    }

    pub(super) fn web_of_couple(&self, a: &[BigInt], b: &[BigInt]) -> Result<Web> {
        self.check_couple(a, b).map_err(|error| error.within(format_args!("not a couple of {self}")))?;
        let m = self.strands();
        // Leave enough turns in the strands that each still passes all the others.
        let turns = b.first().map_or(BigInt::ZERO, |b| (b / m - 3u32).max(BigInt::ZERO));
        let shift = &turns * m + 1;
        let small = |value: BigInt| value.to_i64().expect("within five turns");
        let strands: Vec<_> = a.iter().zip(b).map(|(a, b)| (small(a - 1), small(b - &shift))).collect();
        Web::from_strands(m, &strands, turns.into_parts().1).within_limits()
    }

    /// The inequalities that define II_n and IIC_n (section 5).
    fn check_couple(&self, a: &[BigInt], b: &[BigInt]) -> Result<()> {
        let (k, n) = (a.len(), self.n);
        if k != b.len() {
            refuse!(Invalid, "a has {k} terms and b has {}", b.len());
        }
        let (Some(last_a), Some(last_b)) = (a.last(), b.last()) else { return Ok(()) };
        if a[0] < BigInt::one() {
            refuse!(Invalid, "1 <= a_1 fails, as a_1 = {}", brief(&a[0]));
        }
        for t in 0..k {
            interrupt::tick(16)?;
            for (name, terms) in [("a", a), ("b", b)] {
                if t > 0 && terms[t - 1] >= terms[t] {
                    let (before, after) = (brief(&terms[t - 1]), brief(&terms[t]));
                    refuse!(Invalid, "{name}_{t} < {name}_{} fails, as {before} >= {after}", t + 1);
                }
            }
            if a[t] >= b[t] {
                refuse!(Invalid, "a_{0} < b_{0} fails, as {1} >= {2}", t + 1, brief(&a[t]), brief(&b[t]));
            }
        }
        if !self.circular && *last_b > BigInt::from(n + 1) {
            refuse!(Invalid, "b_{k} <= n + 1 fails, as {} > {}", brief(last_b), n + 1);
        }
        if *last_a > BigInt::from(n) {
            refuse!(Invalid, "a_{k} <= n fails, as {} > {n}", brief(last_a));
        }
        if self.circular && k >= n as usize {
            refuse!(Invalid, "k < n fails, as the sequences have {k} terms");
        }
        if self.circular && *last_b >= &b[0] + n {
            refuse!(Invalid, "b_{k} < b_1 + n fails, as {} >= {} + {n}", brief(last_b), brief(&b[0]));
        }
        Ok(())
    }
}
