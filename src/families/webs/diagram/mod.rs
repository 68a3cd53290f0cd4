//! Diagrams on the strip and the cylinder (sections 3 and 4 of the paper).
//!
//! Nothing here uses the action, so diagrams are a second, independent route to the couple.

mod faces;
mod moves;
mod straight;

use std::hash::{Hash, Hasher};

pub use faces::Face;
pub use moves::Move;
pub use straight::Crossing;

use super::{Web, WebMonoid};
use crate::graph::{HeckeKiselman, commutation};
use crate::runtime::{Result, limits, memory, refuse};
use crate::words::{Letter, Monoid, Numbering, decoder};

/// A word up to isotopy, drawn from the bottom up, and above it a power of the twist t.
#[derive(Clone, Debug)]
pub struct Diagram {
    monoid: WebMonoid,
    word: Vec<Letter>,
    twist: i64,
    /// The least word that is isotopic to `word`.
    least: Vec<Letter>,
}

impl PartialEq for Diagram {
    fn eq(&self, other: &Self) -> bool {
        (self.monoid, self.twist, &self.least) == (other.monoid, other.twist, &other.least)
    }
}

impl Eq for Diagram {}

impl Hash for Diagram {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.monoid, self.twist, &self.least).hash(state);
    }
}

impl Diagram {
    /// The diagram of `word`, after which every strand goes `twist` places to the right.
    ///
    /// # Errors
    ///
    /// `Error::Word` for a letter that is no generator, `Error::Invalid` for a twist on the strip, and
    /// `Error::Limit` past [`limits::CROSSINGS`] or [`limits::TWIST`].
    pub fn new(monoid: WebMonoid, word: Vec<Letter>, twist: i64) -> Result<Self> {
        decoder(&monoid, Numbering::OneBased, 0).check(word[..].into())?;
        if word.len() > limits::CROSSINGS {
            refuse!(Limit, "a diagram may have at most {} crossings, got {}", limits::CROSSINGS, word.len());
        }
        if twist != 0 && !monoid.is_circular() {
            refuse!(Invalid, "only a diagram on the cylinder can be twisted, and {monoid} is on the strip");
        }
        if twist.unsigned_abs() > limits::TWIST {
            refuse!(Limit, "a twist may be at most {} places", limits::TWIST);
        }
        // Enough for whatever is asked of the diagram later.
        memory::afford("the diagram", 120.0 * word.len() as f64 + 40.0 * monoid.strands() as f64)?;
        let least = commutation::least(&monoid.graph(), word.clone())?;
        Ok(Self { monoid, word, twist, least })
    }

    /// The crossings from the bottom up. Other methods name a crossing by its index here.
    pub fn word(&self) -> &[Letter] {
        &self.word
    }

    /// The net power of t.
    pub fn twist(&self) -> i64 {
        self.twist
    }

    /// `other` on top of this one.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if the diagrams belong to different monoids, and `Error::Limit` as for [`Self::new`].
    pub fn then(&self, other: &Self) -> Result<Self> {
        if self.monoid != other.monoid {
            refuse!(Invalid, "diagrams of different monoids: {} and {}", self.monoid, other.monoid);
        }
        // Pushing the twist up past a crossing moves the crossing back by as many places.
        let upper = other.word.iter().map(|&c| self.monoid.letter_before(i64::from(c) - self.twist));
        Self::new(self.monoid, self.word.iter().copied().chain(upper).collect(), self.twist + other.twist)
    }

    /// The two places, from 0, that the letter `c` exchanges.
    fn places(&self, c: Letter) -> [usize; 2] {
        [c as usize - 1, c as usize % self.monoid.strands()]
    }

    /// Follows the strands upwards, each named by its lower end on the universal cover, from 0.
    /// `visit` gets the strand that goes right and the one that goes left at each crossing.
    /// Gives the strand at each place below the twist.
    fn follow(&self, mut visit: impl FnMut([i64; 2])) -> Vec<i64> {
        let m = self.monoid.strands() as i64;
        let mut at: Vec<i64> = (0..m).collect();
        for &c in &self.word {
            let [left, right] = self.places(c);
            let lift = if right == 0 { m } else { 0 };
            visit([at[left], at[right] + lift]);
            (at[left], at[right]) = (at[right] + lift, at[left] - lift);
        }
        at
    }

    /// Where the strands from 1, 2, … end, on the universal cover.
    pub fn permutation(&self) -> Vec<i64> {
        let at = self.follow(|_| ());
        let mut ends = vec![0; at.len()];
        for (place, strand) in (1..).zip(&at) {
            let start = strand.rem_euclid(at.len() as i64);
            ends[start as usize] = place + start - strand + self.twist;
        }
        ends
    }

    /// The element that the diagram stands for. One with a net twist stands for none.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if the diagram has a net twist.
    pub fn element(&self) -> Result<Web> {
        if self.twist != 0 {
            refuse!(
                Invalid,
                "this extended diagram has a net twist t^{}, so it is no element of {}",
                self.twist,
                self.monoid
            );
        }
        self.monoid.evaluate(&self.word)
    }
}
