//! What `structure/` needs of webs.

use std::cmp::Ordering;

use num_bigint::BigUint;

use super::spiral::Spiral;
use super::{Web, WebMonoid};
use crate::graph::Structured;
use crate::runtime::{Result, limits};
use crate::words::{Letter, Side};

impl Structured for WebMonoid {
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
