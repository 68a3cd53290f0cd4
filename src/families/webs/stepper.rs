//! The action, a letter at a time, with the length kept up to date.
//!
//! The letter c copies the value of the map at c − 1 to c. A right or trivial strand ends at the last
//! place of each value, and the length is how far those strands go together. So if the two values
//! differed, one strand goes a place further. If the old value at c stood nowhere else, its strand
//! stops being a right one, and the length loses the distance that it went.

use std::hint::select_unpredictable;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::map::span;
use super::{Web, WebMonoid};
use crate::runtime::{Result, memory, refuse};
use crate::words::Letter;
use crate::words::stepper::{AnyStepper, Stepper, Stepping, WALKER, cloned};

/// The most that the strands may go together, beyond the turns of the start. No distance is greater,
/// and a step adds at most 1, so a walk needs centuries to get there.
const FARTHEST: i64 = 1 << 62;

#[derive(Clone)]
struct Position {
    /// For each place j, the distance j − f(j), less the distance of the start's `far_turns`.
    distances: Vec<i64>,
    /// The right and trivial strands, and the sum of their `distances`.
    strands: i64,
    together: i64,
}

#[derive(Clone)]
struct Strands {
    monoid: WebMonoid,
    now: Position,
    start: Position,
    /// The turns of the start that are too many to be held in the distances.
    far_turns: BigUint,
    /// The distance that each remembered change wrote over.
    trail: Vec<i64>,
}

impl Position {
    /// The place that the letter `c` writes to, what it writes, and whether the value there is alone.
    #[inline(always)]
    fn around(&self, c: Letter, old: impl Fn(usize) -> i64) -> (usize, i64, bool) {
        let wrapped = |j: usize| if j == self.distances.len() { 0 } else { j };
        let place = wrapped(c as usize);
        (place, self.distances[c as usize - 1] + 1, self.distances[wrapped(place + 1)] != old(place) + 1)
    }
}

impl Stepping<Web> for WebMonoid {
    fn bytes(&self, x: &Web) -> usize {
        size_of_val(&x.window[..])
    }

    fn stepper(&self, start: &Web) -> Result<AnyStepper<Web>> {
        self.afford_strands()?;
        let (f, far_turns) = start.near();
        let distances: Vec<i64> = (0..).zip(f).map(|(j, value)| j - value).collect();
        let (strands, excess) = span(&start.window);
        let together = excess + strands as i64 * (distances[0] + i64::from(start.window[0]));
        let now = Position { distances, strands: strands as i64, together };
        Ok(Box::new(Strands { monoid: *self, start: now.clone(), now, far_turns, trail: Vec::new() }))
    }

    fn gains_from_a_table(&self) -> bool {
        false
    }
}

impl Strands {
    #[cold]
    fn too_far(&self) -> Result<bool> {
        refuse!(Limit, "a walker of {} goes at most {FARTHEST} letters beyond its start", self.monoid)
    }
}

impl Stepper for Strands {
    type Element = Web;

    #[inline(always)]
    fn push(&mut self, c: Letter, remembered: bool) -> Result<bool> {
        if self.now.together >= FARTHEST {
            return self.too_far();
        }
        let now = &mut self.now;
        let (place, new, is_alone) = now.around(c, |place| now.distances[place]);
        let old = now.distances[place];
        let is_change = new != old;
        if remembered && is_change {
            memory::push(WALKER, &mut self.trail, old)?;
        }
        now.distances[place] = new;
        now.together += i64::from(is_change) - select_unpredictable(is_change & is_alone, old, 0);
        now.strands -= i64::from(is_change & is_alone);
        Ok(is_change)
    }

    fn undo(&mut self, c: Letter) {
        let (now, old) = (&mut self.now, self.trail.pop().expect("a change was remembered"));
        let (place, _, was_alone) = now.around(c, |_| old);
        now.distances[place] = old;
        now.together -= 1 - select_unpredictable(was_alone, old, 0);
        now.strands += i64::from(was_alone);
    }

    fn forget(&mut self) {
        self.trail = Vec::new();
    }

    fn reset(&mut self) {
        self.now.distances.copy_from_slice(&self.start.distances);
        (self.now.strands, self.now.together) = (self.start.strands, self.start.together);
        self.trail.clear();
    }

    fn absorbs(&mut self, c: Letter) -> Result<bool> {
        let (place, new, _) = self.now.around(c, |_| 0);
        Ok(self.now.distances[place] == new)
    }

    fn length(&self) -> Option<u64> {
        let Position { ref distances, strands, together } = self.now;
        if self.far_turns.is_zero() {
            return Some(together as u64);
        }
        let far = self.far_turns.to_u64()?.checked_mul(strands as u64 * distances.len() as u64)?;
        far.checked_add(together as u64)
    }

    fn is_zero(&mut self) -> Result<bool> {
        Ok(self.now.strands == 1 && !self.monoid.circular)
    }

    fn element(&mut self) -> Result<Web> {
        self.monoid.afford_strands()?;
        let f: Vec<i64> = (0..).zip(&self.now.distances).map(|(j, distance)| j - distance).collect();
        Web::from_values(&f, self.far_turns.clone()).within_limits()
    }

    fn copy(&self) -> Result<AnyStepper<Web>> {
        cloned(self, 8 * (2 * self.now.distances.len() + self.trail.len()))
    }
}
