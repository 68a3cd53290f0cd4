//! What the shared questions need of webs.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::map::{MANY_TURNS, span};
use super::spiral::Spiral;
use super::{Web, WebMonoid};
use crate::graph::Structured;
use crate::runtime::{Result, interrupt, limits};
use crate::words::{Letter, Side};

impl Structured for WebMonoid {
    fn has_arrow(&self) -> bool {
        self.n > 1
    }

    fn weight(&self, _: &Web) -> usize {
        self.strands()
    }

    /// A turn of all the strands together can be taken from u and given to v.
    fn is_needless_prefix(&self, u: &Web) -> bool {
        u.turns > (MANY_TURNS + 1).into()
    }

    fn divide(&self, y: &Web, x: &Web, side: Side) -> Result<Option<Web>> {
        self.afford_strands()?;
        Ok(self.quotient(y, x, side))
    }

    /// On the left, x_c changes only the value c of the map, and on the right only its place c.
    fn absorbed(&self, x: &Web, side: Side) -> Result<Vec<Letter>> {
        self.afford_strands()?;
        let (m, window) = (self.strands(), x.window());
        let mut changes = vec![false; m];
        for (j, &value) in window.iter().enumerate() {
            match side {
                Side::Left => changes[value as usize % m] = true,
                Side::Right if j == 0 => changes[0] = window[m - 1] != value + m as u32,
                Side::Right => changes[j] = window[j - 1] != value,
            }
        }
        Ok((1..=self.n).filter(|&c| !changes[c as usize % m]).collect())
    }

    fn factors(&self, x: &Web) -> Result<Vec<(Vec<Letter>, BigUint)>> {
        self.afford_strands()?;
        let spiral = Spiral::new(*self, x);
        limits::letters(spiral.written_letters())?;
        let [head, turn, tail] = spiral.parts()?;
        Ok(vec![(head, 1u32.into()), (turn, spiral.repeats), (tail, 1u32.into())])
    }

    /// By the values of the maps.
    fn is_ordered(&self) -> bool {
        true
    }

    fn compare(&self, x: &Web, y: &Web) -> Result<Ordering> {
        self.shortlex_order(x, y)
    }
}

impl WebMonoid {
    /// [`Self::state`], if its entries fit 64 bits.
    pub(crate) fn small_state<'a>(&self, x: &'a Web) -> Option<impl ExactSizeIterator<Item = i64> + use<'a>> {
        let m = x.window.len() as i64;
        let shift = m * i64::from(x.turns.to_u32()?) + 1;
        Some(
            x.window
                .iter()
                .map(move |&w| shift + if i64::from(w) < m { w.into() } else { i64::from(w) - 2 * m }),
        )
    }

    /// The shortlex order, in a time that does not depend on the number of turns.
    ///
    /// After its first turn, a shortlex word repeats one turn of its right strands until they near
    /// their ends. So the turns that both webs have can be dropped but for a few, and the words
    /// then differ within a few more.
    fn shortlex_order(&self, x: &Web, y: &Web) -> Result<Ordering> {
        const FEW: u32 = 6;
        let by_length = x.crossings().cmp(&y.crossings());
        if by_length.is_ne() || x == y {
            return Ok(by_length);
        }
        let dropped = (&x.turns).min(&y.turns).clone().max(FEW.into()) - FEW;
        let shortened = |z: &Web| {
            let turns: BigUint = (&z.turns - &dropped).min((2 * FEW).into());
            self.descents_of(&Web { window: z.window.clone(), turns })
        };
        self.afford_strands()?;
        let (mut ours, mut theirs) = (shortened(x)?, shortened(y)?);
        loop {
            interrupt::tick(2)?;
            let order = ours.next().cmp(&theirs.next());
            if order.is_ne() {
                return Ok(order);
            }
        }
    }
}

impl Web {
    /// The number of strands that come through: the different values of the map in a period. O(m).
    pub(crate) fn rank(&self) -> u64 {
        span(&self.window).0
    }
}
