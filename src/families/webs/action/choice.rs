//! Which kernel reads a task: chosen by the number of strands, and by the boundaries that the state
//! turns out to have.

use crate::kernels::boundaries::BLOCK;
use crate::kernels::{Kernel, search, wide_search};

/// Up to this many letters, setting up a kernel costs more than it saves…
const SHORT: usize = 256;
/// …or on the cylinder this many for each strand, as the letter m is then guessed wrong too often.
const SHORT_A_STRAND: usize = 16;
/// From this many strands on, a search follows a boundary faster than the lanes do.
const SEARCHED: usize = 128;
/// A lane holds a place in a byte.
const BYTE: usize = 256;
/// The letters for each strand after which a word that winds has merged its boundaries.
const WINDING_START: usize = 4;
/// The fewest letters for which the lanes take a winding word from the search.
const WINDING: usize = 1 << 18;
/// What setting up any lanes costs, in letters: this much, and that for each strand.
const LANE_SETUP: usize = 1024;
const LANE_SETUP_A_STRAND: usize = 128;
/// The fewest letters for which boundaries are followed where batches would serve.
const FOLLOWED: usize = 1 << 16;
/// Batches pay from this many times m² letters on.
const BATCHED_SQUARES: usize = 6;
/// After m³ over this many letters, a random word has left about a dozen boundaries.
const MERGING: usize = 400;
/// A search needs more strands than this, and so many letters.
const SEARCH_STRANDS: usize = 32;
const SEARCH_LETTERS: usize = 1024;
/// With more strands than this, no task of a random word is long enough to leave few boundaries.
pub(super) const MOST_SEARCH_STRANDS: usize = 4096;

/// How the rest of a word is read.
pub(super) enum Reading {
    /// From its first letter to its last.
    InTurn,
    /// As batches of short words, one in each lane.
    InBatches,
    /// By following the boundaries of one piece in each lane.
    ByBoundaries,
}

/// What the choice depends on, apart from the word.
#[derive(Clone, Copy)]
pub(super) struct Strands {
    pub kernel: Kernel,
    pub m: usize,
    pub is_linear: bool,
}

impl Strands {
    pub fn is_zero(self, f: &[i32]) -> bool {
        self.is_linear && f[self.m - 1] == 0
    }

    /// The most letters that are read with no kernel.
    pub fn short(self) -> usize {
        if self.is_linear { SHORT } else { (SHORT_A_STRAND * self.m).min(SHORT) }
    }

    /// The letters that are read before the method is chosen. A random word soon reaches the zero of
    /// L_n. On many strands the boundaries may merge at once, as when a word winds.
    pub fn trial(self) -> usize {
        match self.m {
            m if self.is_linear => 2 * m * m,
            m @ SEARCHED.. => WINDING_START * m,
            _ => 0,
        }
    }

    /// The method for the `left` letters that follow the state `f`.
    #[inline]
    pub fn reading(self, f: &[i32], left: usize) -> Reading {
        let (m, capacity) = (self.m, self.kernel.lane_capacity());
        let winds = || m < BYTE && left >= WINDING && !self.is_linear && search::suits(self.kernel, f);
        let is_searched = m >= SEARCHED && !winds();
        let fits_a_batch = m <= capacity + capacity / 4;
        if capacity == 0 || is_searched || left < LANE_SETUP + LANE_SETUP_A_STRAND * m || self.is_zero(f) {
            Reading::InTurn
        } else if m >= SEARCHED || left >= if fits_a_batch { FOLLOWED.max(2 * m.pow(3)) } else { m.pow(3) } {
            Reading::ByBoundaries
        } else if fits_a_batch && left >= BATCHED_SQUARES * m * m {
            Reading::InBatches
        } else {
            Reading::InTurn
        }
    }

    /// Whether a search is tried on that many `letters` of the type `L`, from the state `f`.
    #[inline]
    pub fn searches<L>(self, f: &[i32], letters: usize) -> bool {
        let suits = if size_of::<L>() == 1 { search::suits } else { wide_search::suits };
        (SEARCH_STRANDS + 1..=MOST_SEARCH_STRANDS).contains(&self.m)
            && letters >= SEARCH_LETTERS
            && suits(self.kernel, f)
    }

    /// The letters of a lane for which boundaries are followed, however many they are.
    pub fn patience(self) -> usize {
        if self.m < SEARCHED { BLOCK + self.m.pow(3) / MERGING } else { WINDING_START * self.m }
    }
}
