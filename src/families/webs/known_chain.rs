//! A chain of tables that remembers whether it satisfies the axioms.
//!
//! The action through such a chain depends only on the element (section 2 of the paper). So a long word may
//! be reduced first, and a huge power needs only the cycle that its state runs into.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::spiral::Spiral;
use super::{Failure, TableChain, Web, WebMonoid};
use crate::kernels::states::{BYTE_VALUES, ByteMaps};
use crate::runtime::{Result, limits, refuse};
use crate::words::{Letter, Monoid};

/// A check of this many triples takes less than a millisecond, and is made without hesitation.
const FREE_TRIPLES: f64 = 1e5;
/// Checking one triple takes about as long as acting by this many letters.
const LETTERS_A_TRIPLE: f64 = 2.0;
/// Up to this many repeats of a turn are carried out one by one, with no search for a cycle.
const FEW_REPEATS: usize = 64;

/// The word of an element: a head, then a turn round the cylinder that is repeated, and then a tail.
#[derive(Default)]
pub(crate) struct Program {
    parts: [Vec<Letter>; 3],
    repeats: BigUint,
}

impl Program {
    pub fn of(monoid: WebMonoid, x: &Web) -> Result<Self> {
        monoid.afford_strands()?;
        let spiral = Spiral::new(monoid, x);
        limits::letters(spiral.written_letters())?;
        Ok(Self { parts: spiral.parts()?, repeats: spiral.repeats })
    }

    /// Makes this the `word` with no turn, in the memory that it has.
    pub fn set_short(&mut self, word: &[u8]) {
        self.parts.iter_mut().for_each(Vec::clear);
        self.parts[0].extend(word.iter().map(|&letter| Letter::from(letter)));
        self.repeats = BigUint::ZERO;
    }

    /// The number of repeats, unless they are so many that a cycle should be sought.
    pub fn few_repeats(&self) -> Option<usize> {
        self.repeats.to_usize().filter(|&repeats| repeats <= FEW_REPEATS)
    }

    /// The word in pieces, with that many `repeats` of the turn.
    pub fn parts(&self, repeats: usize) -> impl Iterator<Item = &[Letter]> {
        let [head, turn, tail] = self.parts.each_ref().map(|part| &part[..]);
        [head].into_iter().chain(std::iter::repeat_n(turn, repeats)).chain([tail])
    }

    /// The length of [`Self::parts`].
    pub fn letters(&self, repeats: usize) -> usize {
        self.parts[0].len() + repeats * self.parts[1].len() + self.parts[2].len()
    }
}

/// A [`TableChain`], and what has been found out about it.
pub(crate) struct KnownChain {
    chain: TableChain,
    bytes: Option<ByteMaps>,
    /// The result of the check, for each class of monoids that [`Self::verdict`] tells apart.
    verdicts: [OnceLock<Option<Failure>>; 4],
    /// The letters that have acted one by one because the chain had not been checked.
    unreduced: AtomicUsize,
}

impl KnownChain {
    pub fn new(chain: TableChain) -> Self {
        let bytes = (chain.size <= BYTE_VALUES).then(|| ByteMaps::new(chain.size, &chain.tables));
        Self { chain, bytes, verdicts: Default::default(), unreduced: AtomicUsize::new(0) }
    }

    /// The number of values.
    pub fn size(&self) -> usize {
        self.chain.size
    }

    pub(super) fn bytes(&self) -> Option<&ByteMaps> {
        self.bytes.as_ref()
    }

    /// A chain with one map has the same axioms in all cycles, and in all chains L_n with n ≥ 2. A chain with
    /// more maps fits only one n.
    fn verdict(&self, monoid: &WebMonoid) -> &OnceLock<Option<Failure>> {
        &self.verdicts[if monoid.is_circular() { 3 } else { monoid.n().min(2) as usize }]
    }

    /// The triples of values that a check goes through.
    fn triples(&self) -> f64 {
        self.chain.tables.len() as f64 * (self.size() as f64).powi(3)
    }

    /// [`TableChain::check`], which is computed only once.
    pub fn check(&self, monoid: &WebMonoid) -> Result<&Option<Failure>> {
        self.chain.fits(monoid)?;
        if let Some(known) = self.verdict(monoid).get() {
            return Ok(known);
        }
        let found = self.chain.check(monoid)?;
        Ok(self.verdict(monoid).get_or_init(|| found))
    }

    /// [`Self::check`] for a caller who did not ask for it, and so should not wait for a very long one.
    pub fn check_within_limits(&self, monoid: &WebMonoid) -> Result<&Option<Failure>> {
        if self.verdict(monoid).get().is_none() && self.triples() > limits::SEARCH_STEPS {
            refuse!(
                Limit,
                "an element acts only through a chain that satisfies the axioms, and testing them takes {:.0e} \
                 triples; chain.check(M) tests them however long it takes, and the chain keeps the result",
                self.triples()
            );
        }
        self.check(monoid)
    }

    /// Whether the chain is known to satisfy the axioms, now that `letters` more are to act. It is checked as
    /// soon as the letters that went one by one have cost as much as the check. So the total time is at most
    /// about twice that of the better choice.
    pub fn reduces(&self, monoid: &WebMonoid, letters: usize) -> Result<bool> {
        if self.verdict(monoid).get().is_none() {
            let spent = self.unreduced.fetch_add(letters, Relaxed) + letters;
            if self.triples() > FREE_TRIPLES.max(spent as f64 / LETTERS_A_TRIPLE) {
                return Ok(false);
            }
        }
        Ok(self.check(monoid)?.is_none())
    }

    /// [`TableChain::act`].
    pub fn act_by_letters(&self, monoid: &WebMonoid, word: &[Letter], state: &mut [u32]) -> Result<()> {
        self.chain.act(monoid, word, state)
    }

    /// Applies the element `x` to `state`. The chain must satisfy the axioms.
    pub fn act_by_element(&self, monoid: &WebMonoid, x: &Web, state: &mut [u32]) -> Result<()> {
        debug_assert_eq!(self.verdict(monoid).get(), Some(&None));
        self.chain.act(monoid, &[], state)?;
        self.run(&Program::of(*monoid, x)?, state)
    }

    /// Applies `program` to `state`, whose entries are values of the chain.
    #[inline]
    pub(super) fn run(&self, program: &Program, state: &mut [u32]) -> Result<()> {
        if let Some(repeats) = program.few_repeats() {
            return program.parts(repeats).try_for_each(|part| self.chain.apply(part, state));
        }
        let [head, turn, tail] = &program.parts;
        self.chain.apply(head, state)?;
        self.repeat(turn, &program.repeats, state)?;
        self.chain.apply(tail, state)
    }

    /// Applies `turn` that many `times`. The states are finite, so they run into a cycle. Brent's method finds
    /// it: each state is compared with the one that was reached at the last power of two.
    fn repeat(&self, turn: &[Letter], times: &BigUint, state: &mut [u32]) -> Result<()> {
        let most = (limits::SEARCH_STEPS / turn.len() as f64) as u64;
        let (mut marked, mut marked_at, mut done) = (state.to_vec(), 0, 0);
        let mut end = times.to_u64().unwrap_or(u64::MAX);
        while done < end {
            if done > most {
                refuse!(
                    Limit,
                    "the state has not come back after {most} turns round the cylinder, so the search for its \
                     cycle was stopped"
                );
            }
            self.chain.apply(turn, state)?;
            done += 1;
            if *state == *marked {
                end = ((times - done) % (done - marked_at)).to_u64().expect("less than the period");
                return (0..end).try_for_each(|_| self.chain.apply(turn, state));
            }
            if done.is_power_of_two() {
                marked.copy_from_slice(state);
                marked_at = done;
            }
        }
        Ok(())
    }
}
