//! An element as its monotone map: products, powers and length without words.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use smallvec::SmallVec;

use crate::runtime::{Result, interrupt, limits, memory, refuse};

/// An element of L_n or C_n.
///
/// It is stored as the non-decreasing map f with f(i) ≤ i and f(i + m) = f(i) + m that says where
/// the action takes entry i from, m being the number of strands: f(i) = `window[i]` − m · `turns`.
/// `window[0]` is below m, which makes the form unique and keeps the window below 2m.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Web {
    pub(super) window: SmallVec<[u32; INLINE]>,
    pub(super) turns: BigUint,
}

/// Windows up to this size need no allocation.
const INLINE: usize = 16;

/// From this many turns on, every strand that survives the action goes right past all others,
/// and one more turn changes nothing else.
pub(super) const MANY_TURNS: u32 = 4;

impl Web {
    pub(super) fn identity(strands: usize) -> Self {
        Self { window: (0..strands as u32).collect(), turns: BigUint::ZERO }
    }

    /// The element whose map is `f`, lowered by `more_turns` further turns.
    pub(crate) fn from_values<T: Copy + Into<i64>>(f: &[T], more_turns: BigUint) -> Self {
        let m = f.len() as i64;
        let turns = -f[0].into().div_euclid(m);
        let lifted = f.iter().map(|&value| (value.into() + turns * m) as u32);
        // A `SmallVec` collects item by item, which is several times as slow.
        let window = if f.len() <= INLINE {
            let mut window = [0; INLINE];
            window.iter_mut().zip(lifted).for_each(|(entry, value)| *entry = value);
            SmallVec::from_buf_and_len(window, f.len())
        } else {
            SmallVec::from_vec(lifted.collect())
        };
        Self {
            window,
            turns: if more_turns.is_zero() { (turns as u64).into() } else { more_turns + turns as u64 },
        }
    }

    /// The map but for its turns, of which L_n has none.
    pub(crate) fn window(&self) -> &[u32] {
        &self.window
    }

    /// The inverse of [`Self::from_values`], with small values: no more than a few turns are left
    /// in the map.
    pub(super) fn near(&self) -> (SmallVec<[i64; 16]>, BigUint) {
        let kept = self.turns.to_u32().map_or(MANY_TURNS, |turns| turns.min(MANY_TURNS));
        let shift = i64::from(kept) * self.window.len() as i64;
        (self.window.iter().map(|&w| i64::from(w) - shift).collect(), &self.turns - kept)
    }

    #[inline]
    pub(super) fn within_limits(self) -> Result<Self> {
        if self.turns.bits() > limits::TURN_BITS {
            refuse!(
                Limit,
                "the element would wind round the cylinder about 10^{} times or more",
                limits::EXPONENT_DIGITS - 1
            );
        }
        Ok(self)
    }

    /// Refuses to spell out one big integer for each strand if they would not fit in memory.
    pub(super) fn afford_integers(&self) -> Result<()> {
        memory::afford("the integers", self.window.len() as f64 * (self.turns.bits() as f64 / 3.0 + 80.0))
    }

    /// The product: f_{xy} = f_x ∘ f_y. O(m).
    #[inline]
    pub(super) fn then(&self, other: &Self) -> Self {
        let (x, y) = (self.window.as_slice(), other.window.as_slice());
        // A map with no turns stays in its first period, as in all of L_n.
        if x.len() <= INLINE && self.turns.is_zero() && other.turns.is_zero() {
            let mut window = [0; INLINE];
            window.iter_mut().zip(y).for_each(|(entry, &j)| *entry = x[j as usize]);
            return Self { window: SmallVec::from_buf_and_len(window, x.len()), turns: BigUint::ZERO };
        }
        let mut window = SmallVec::from_slice(&other.window);
        let carry = compose(&self.window, &mut window);
        Self { window, turns: &self.turns + &other.turns - u32::from(carry) }
    }

    /// O(m log min(k, m)): from the m-th on, the powers repeat but for their turns.
    pub(super) fn power(&self, k: &BigUint) -> Result<Self> {
        let m = self.window.len();
        if let Some(k) = k.to_usize().filter(|&k| k < 2 * m) {
            return self.small_power(k);
        }
        let (period, turns) = self.rotation_number();
        let (periods, rest) = (k - m).div_rem(&period.into());
        let mut result = self.small_power(m + rest.to_usize().expect("below the period"))?;
        result.turns += periods * turns;
        Ok(result)
    }

    fn small_power(&self, k: usize) -> Result<Self> {
        let mut result = Self::identity(self.window.len());
        for bit in (0..usize::BITS - k.leading_zeros()).rev() {
            interrupt::tick(self.window.len())?;
            result = result.then(&result);
            if k >> bit & 1 == 1 {
                result = result.then(self);
            }
        }
        Ok(result)
    }

    /// (p, t) such that p steps of f take a periodic point t turns back. A monotone map of the
    /// circle has the same pair at all its periodic points, and m steps reach one from anywhere.
    fn rotation_number(&self) -> (usize, BigUint) {
        let m = self.window.len();
        let step = |i: usize| Integer::div_rem(&(self.window[i] as usize), &m);
        let start = (0..m).fold(0, |i, _| step(i).1);
        let (mut at, mut period, mut carries) = (start, 0, 0);
        while period == 0 || at != start {
            let (carry, next) = step(at);
            (at, period, carries) = (next, period + 1, carries + carry);
        }
        (period, &self.turns * period - carries)
    }

    /// At least the number of crossings. O(1).
    pub(crate) fn crossings_bound(&self) -> usize {
        let m = self.window.len();
        self.turns
            .to_usize()
            .map_or(usize::MAX, |turns| turns.saturating_add(1).saturating_mul(m).saturating_mul(m))
    }

    /// The number of crossings of the web, which is the length of every shortest word. O(m).
    pub(super) fn crossings(&self) -> BigUint {
        let (strands, excess) = span(&self.window);
        let whole_turns = &self.turns * (strands * self.window.len() as u64);
        if excess < 0 { whole_turns - excess.unsigned_abs() } else { whole_turns + excess as u64 }
    }
}

/// Replaces the window `y` by that of the product x y, and says whether that has a turn fewer
/// than its factors together.
#[inline]
pub(super) fn compose<C: crate::kernels::Integer>(x: &[C], y: &mut [C]) -> bool {
    let m = x.len() as u32;
    let image = |j: C| {
        let lift = if j.low() >= m { m } else { 0 };
        x[(j.low() - lift) as usize].low() + lift
    };
    let carry = image(y[0]) >= m;
    let drop = if carry { m } else { 0 };
    for entry in y {
        *entry = C::wrap(image(*entry) - drop);
    }
    carry
}

/// The number of right and trivial strands, and how far they go together but for whole turns.
#[inline]
pub(super) fn span<C: crate::kernels::Integer>(window: &[C]) -> (u64, i64) {
    let (m, low) = (window.len(), |j: usize| window[j].low());
    let (mut strands, mut excess) = (0, 0);
    let mut add = |j: usize, w: u32, next: u32| {
        strands += u64::from(w != next);
        excess += std::hint::select_unpredictable(w != next, j as i64 - i64::from(w), 0);
    };
    window.iter().zip(&window[1..]).enumerate().for_each(|(j, (w, next))| add(j, w.low(), next.low()));
    add(m - 1, low(m - 1), low(0) + m as u32);
    (strands, excess)
}
