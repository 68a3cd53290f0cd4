//! The paper: the monoids L_n and C_n, whose elements are webs on the strip or the cylinder.
//!
//! | Section | Files |
//! |---|---|
//! | 2, Yang–Baxter chains | `chain`, and `known_chain` for what follows from the axioms |
//! | 3 and 4, diagrams and webs | `diagram/` |
//! | 5, the bijections | `couple`, `completion`, `permutation`, `spiral` |
//! | 6, the faithful action | `action/`, `state`, and `map`, the form in which an element is held |
//! | beyond it | `divisibility`, `structure`, `stepper` for walkers, `census/` for counting, `packed/` for arrays |
//!
//! Inside this folder positions count from 0: the letter c crosses the strands at c − 1 and c.
//! L_n is then the part of C_{n+1} that never uses its last letter, and one code serves both.

mod action;
mod census;
mod chain;
mod completion;
mod couple;
mod diagram;
mod divisibility;
mod known_chain;
mod map;
pub(crate) mod packed;
mod permutation;
mod shortlex;
mod spiral;
mod state;
mod stepper;
mod structure;

use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

pub use census::WebCensus;
pub(crate) use census::advance;
pub use chain::{Failure, TableChain};
pub use couple::Couple;
pub use diagram::{Crossing, Diagram, Face, Move};
pub(crate) use known_chain::KnownChain;
pub use map::Web;

use crate::graph::{Graph, HeckeKiselman};
use crate::kernels::vectorised;
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::{Letter, Monoid, Reader};

/// The Hecke–Kiselman monoid of the chain 1 → … → n, or of the cycle that adds n → 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WebMonoid {
    n: u32,
    circular: bool,
}

impl WebMonoid {
    /// L_n.
    ///
    /// # Errors
    ///
    /// `Error::Limit` past [`limits::GENERATORS`].
    pub fn linear(n: u64) -> Result<Self> {
        Ok(Self { n: limits::generators(n)?, circular: false })
    }

    /// C_n, for n ≥ 3.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` if n < 3, and `Error::Limit` past [`limits::GENERATORS`].
    pub fn circular(n: u64) -> Result<Self> {
        if n < 3 {
            refuse!(
                Invalid,
                "Circular(n) needs n >= 3, got {n}: a shorter cycle is no oriented graph, and its monoid \
                 is not described by sequence couples (for n = 2 the relations leave 4 elements, \
                 while there are infinitely many couples)"
            );
        }
        Ok(Self { n: limits::generators(n)?, circular: true })
    }

    /// Whether this is C_n.
    pub fn is_circular(&self) -> bool {
        self.circular
    }

    /// n + 1 on the strip and n on the cylinder.
    pub fn strands(&self) -> usize {
        self.n as usize + usize::from(!self.circular)
    }

    /// Refuses work on an element unless there is room for a few arrays over the strands.
    #[inline]
    pub(crate) fn afford_strands(&self) -> Result<()> {
        memory::afford("an element", 40.0 * f64::from(self.n))
    }

    /// The letter that crosses the strands at `position` − 1 and `position`, modulo the strands.
    pub(crate) fn letter_before(&self, position: i64) -> Letter {
        (position - 1).rem_euclid(self.strands() as i64) as Letter + 1
    }
}

impl fmt::Display for WebMonoid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", if self.circular { "Circular" } else { "Linear" }, self.n)
    }
}

impl Monoid for WebMonoid {
    type Element = Web;

    fn n(&self) -> u32 {
        self.n
    }

    fn reader(&self, right_to_left: bool) -> impl Reader<Element = Web> {
        action::Action::new(*self, right_to_left)
    }

    fn power(&self, x: &Web, k: &BigUint) -> Result<Web> {
        limits::exponent(k)?;
        self.afford_strands()?;
        x.power(k)?.within_limits()
    }

    fn with_couple(&self, a: &[BigInt], b: &[BigInt]) -> Result<Web> {
        self.web_of_couple(a, b)
    }
}

impl HeckeKiselman for WebMonoid {
    fn graph(&self) -> Arc<Graph> {
        let n = self.n;
        Arc::new(Graph::from_sorted(n, (1..n + u32::from(self.circular)).map(|a| (a, a % n + 1))))
    }

    fn identity(&self) -> Web {
        Web::identity(self.strands())
    }

    #[inline(always)]
    fn multiply(&self, x: &Web, y: &Web) -> Result<Web> {
        self.afford_strands()?;
        x.then(y).within_limits()
    }

    fn length(&self, x: &Web) -> BigUint {
        x.crossings()
    }

    fn content(&self, x: &Web) -> Vec<Letter> {
        let m = self.strands();
        let f = x.near().0;
        (1..=self.n).filter(|&c| f[c as usize % m] < (c as usize % m) as i64).collect()
    }

    fn word(&self, x: &Web) -> Result<Vec<Letter>> {
        if let Some(word) =
            x.turns.to_u64().and_then(|turns| spiral::short_word(&x.window, turns, spiral::widened))
        {
            return Ok(word);
        }
        if x.crossings_bound() > limits::LETTERS {
            limits::letters(x.crossings())?;
        }
        self.afford_strands()?;
        if x.turns.is_zero() {
            let mut word = memory::zeros("the word", map::span(&x.window).1 as usize, 1)?;
            vectorised(
                #[inline(always)]
                || spiral::write_unwound_word(&x.window, &mut word),
            );
            return interrupt::tick(word.len()).map(|()| word);
        }
        spiral::Spiral::new(*self, x).letters()
    }

    fn shortlex(&self, x: &Web) -> Result<Vec<Letter>> {
        self.least_word(x)
    }

    fn text(&self, x: &Web) -> Result<String> {
        self.afford_strands()?;
        self.spiral_text(x)
    }

    fn descents(&self, x: &Web, side: crate::words::Side) -> Result<Vec<Letter>> {
        self.afford_strands()?;
        Ok(self.web_descents(x, side))
    }

    fn written_letters(&self, x: &Web) -> usize {
        spiral::Spiral::new(*self, x).written_letters()
    }
}
