//! The right sequence couple: the read-out φ and ψ̃ (section 6), and the way back.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};
use smallvec::{SmallVec, smallvec};

use super::map::MANY_TURNS;
use super::state::shifted;
use super::{Web, WebMonoid};
use crate::kernels::Integer;
use crate::runtime::{Result, brief, interrupt, refuse};

/// Where some strands of a web start and end, on the universal cover, counting from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Couple {
    /// The lower endpoints, increasing.
    pub a: Vec<BigInt>,
    /// The upper endpoints, increasing.
    pub b: Vec<BigInt>,
}

/// Calls `put(t, a, b)` for right strand number t of a window with these `turns`, and gives the number of
/// right strands. A strand starts at each value a of the map, and ends at the last place b that has this value.
///
/// So that no branch depends on the window, `put` is called for every place. Only the last call with each
/// t counts, and none counts whose t is the number of right strands.
#[inline(always)]
pub(super) fn each_right_strand<C: Integer>(
    window: &[C],
    turns: i64,
    mut put: impl FnMut(usize, i64, i64),
) -> usize {
    let (m, mut count) = (window.len(), 0);
    let mut visit = |j: usize, next: u32, lift: i64| {
        let value = window[j].low();
        let (start, end) = (i64::from(value) - lift, j as i64 + turns * m as i64 - lift);
        put(count, start, end);
        count += usize::from((value != next) & (start != end));
    };
    let after_the_last = window[0].low() + m as u32;
    // The strands with the least starts are those whose values are in the second period.
    let lifted = if turns == 0 { m } else { window.partition_point(|value| (value.low() as usize) < m) };
    for (places, lift) in [(lifted..m, m as i64), (0..lifted, 0)] {
        places.for_each(|j| visit(j, window.get(j + 1).map_or(after_the_last, |next| next.low()), lift));
    }
    count
}

impl Web {
    /// The right strands (a, b) in order, counted from 0, and the turns to add to each b.
    pub(crate) fn right_strands(&self) -> (SmallVec<[(i64, i64); 16]>, BigUint) {
        let kept = self.turns.to_u32().map_or(MANY_TURNS, |turns| turns.min(MANY_TURNS));
        let mut strands: SmallVec<_> = smallvec![(0, 0); self.window.len()];
        let list = &mut strands[..];
        let count = each_right_strand(&self.window, kept.into(), |t, a, b| list[t] = (a, b));
        strands.truncate(count);
        (strands, &self.turns - kept)
    }

    /// The element whose window `write` puts in place of zeros, and whose turns `write` gives.
    #[inline]
    pub(super) fn written(strands: usize, write: impl FnOnce(&mut [u32]) -> Option<i64>) -> Option<Self> {
        let mut window: SmallVec<_> = smallvec![0; strands];
        let turns = write(&mut window)?;
        Some(Self { window, turns: turns.unsigned_abs().into() })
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
        let shift = &turns * m;
        let small = |value: &BigInt| value.to_i64().expect("within five turns");
        let a: Vec<i64> = a.iter().map(small).collect();
        let b: Vec<i64> = b.iter().map(|b| small(&(b - &shift))).collect();
        let mut x = self.web_of_small_couple(&a, &b).expect("the couple has been checked");
        x.turns += turns.into_parts().1;
        x.within_limits()
    }

    /// The element of a couple in machine integers, or `None` if the couple breaks an inequality.
    #[inline]
    pub(crate) fn web_of_small_couple(&self, a: &[i64], b: &[i64]) -> Option<Web> {
        Web::written(self.strands(), |window| self.write_window_of_couple(a, b, window))
    }

    /// Writes the window of the couple's element to `window`, which holds zeros, and gives its turns. It
    /// gives `None` if the couple breaks an inequality; [`Self::check_couple`] then says which.
    ///
    /// The map takes the end of each right strand to its start. At any other place j, the value is the
    /// lesser of j and the value at j + 1.
    #[inline]
    pub(super) fn write_window_of_couple<C: Integer>(
        &self,
        a: &[i64],
        b: &[i64],
        window: &mut [C],
    ) -> Option<i64> {
        let (n, m) = (i64::from(self.n), window.len() as i64);
        let (first, last) = (b.first().copied().unwrap_or(1), b.last().copied().unwrap_or(1));
        let is_near = 1 <= first && first <= last && last - first < m && (self.circular || last <= m);
        if a.len() != b.len() || a.len() >= window.len() || !is_near {
            return None;
        }
        let whole_turns = if first <= m { 0 } else { (first - 1) / m };
        let origin = whole_turns * m + 1;
        let raised = if last - origin >= m { m } else { 0 };
        let turns = whole_turns + i64::from(raised > 0);
        let (mut before, mut least) = ((0, first - 1), turns.min(1) * m);
        for (&start, &end) in a.iter().zip(b) {
            if !(before.0 < start && before.1 < end && start < end && start <= n && end <= last) {
                return None;
            }
            let lift = if end - origin >= m { m } else { 0 };
            let value = start - 1 + raised - lift;
            // A value is stored as its distance from 2m, so that a zero stands for no strand.
            window[(end - origin - lift) as usize] = C::wrap((2 * m - value) as u32);
            (before, least) = ((start, end), least.min(value));
        }
        let (mut value, lowest, top) = ((least + m) as u32, (turns.min(2) * m) as u32, 2 * m as u32);
        for (j, cell) in window.iter_mut().enumerate().rev() {
            value = value.min((top - cell.low()).min(lowest + j as u32));
            *cell = C::wrap(value);
        }
        Some(turns)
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
