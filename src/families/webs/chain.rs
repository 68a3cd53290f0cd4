//! Yang–Baxter chains on a finite set, given as tables (section 2 of the paper).

use super::WebMonoid;
use crate::runtime::{Result, interrupt, refuse};
use crate::words::{Letter, Monoid, decoder};

/// Maps σ_i of the pairs from 0…size − 1: one for every i, or one for each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TableChain {
    pub(super) size: usize,
    /// σ(a, b) is entry a · size + b of its table.
    pub(super) tables: Vec<Vec<[u32; 2]>>,
}

/// Where the axioms fail: σ_i is not idempotent at a pair, or σ_i and σ_{i+1} break the
/// braid-like relation at a triple.
pub type Failure = (Letter, Vec<u32>);

impl TableChain {
    /// Each table lists σ(0, 0), σ(0, 1), …, σ(size − 1, size − 1).
    ///
    /// # Errors
    ///
    /// `Error::Invalid` unless each table has `size`² pairs of values below `size`.
    pub fn new(size: usize, tables: Vec<Vec<[u32; 2]>>) -> Result<Self> {
        for (i, table) in (1..).zip(&tables) {
            if Some(table.len()) != size.checked_mul(size)
                || table.as_flattened().iter().any(|&v| v as usize >= size)
            {
                refuse!(
                    Invalid,
                    "table {i} must give a pair of values from 0 to {size} - 1 for each such pair"
                );
            }
        }
        Ok(Self { size, tables })
    }

    pub(super) fn fits(&self, monoid: &WebMonoid) -> Result<()> {
        if self.tables.len() != 1 && self.tables.len() != monoid.n() as usize {
            refuse!(
                Invalid,
                "the chain has {} maps, and {monoid} has {} generators",
                self.tables.len(),
                monoid.n()
            );
        }
        Ok(())
    }

    #[inline]
    fn sigma(&self, i: Letter, a: u32, b: u32) -> [u32; 2] {
        self.tables[(i as usize - 1).min(self.tables.len() - 1)][a as usize * self.size + b as usize]
    }

    /// Applies `word` to `state`, first letter first. O(letters).
    ///
    /// # Errors
    ///
    /// `Error::Word` for a letter that is no generator, and `Error::Invalid` if the number of maps or the
    /// `state` does not fit the monoid.
    pub fn act(&self, monoid: &WebMonoid, word: &[Letter], state: &mut [u32]) -> Result<()> {
        self.fits(monoid)?;
        decoder(monoid, crate::words::Numbering::OneBased, 0).check(word.into())?;
        let m = monoid.strands();
        if state.len() != m || state.iter().any(|&v| v as usize >= self.size) {
            refuse!(Invalid, "a state must be {m} values from 0 to {} - 1", self.size);
        }
        self.apply(word, state)
    }

    /// [`Self::act`], for a word and a state that are known to fit.
    #[inline]
    pub(super) fn apply(&self, word: &[Letter], state: &mut [u32]) -> Result<()> {
        for part in word.chunks(1 << 12) {
            interrupt::tick(part.len())?;
            for &i in part {
                let (left, right) = (i as usize - 1, if i as usize == state.len() { 0 } else { i as usize });
                [state[left], state[right]] = self.sigma(i, state[left], state[right]);
            }
        }
        Ok(())
    }

    /// The first failure of the axioms, if any. O(size³) for each distinct pair of neighbours.
    ///
    /// # Errors
    ///
    /// `Error::Invalid` unless the chain has one map, or one for each generator.
    pub fn check(&self, monoid: &WebMonoid) -> Result<Option<Failure>> {
        self.fits(monoid)?;
        let (n, size) = (monoid.n(), self.size as u32);
        for i in 1..=n.min(self.tables.len() as u32) {
            let first = |[a, b, c]: [u32; 3]| {
                let [a, b] = self.sigma(i, a, b);
                [a, b, c]
            };
            let second = |[a, b, c]: [u32; 3]| {
                let [b, c] = self.sigma(i % n + 1, b, c);
                [a, b, c]
            };
            let thirds = if i < n || monoid.is_circular() { size } else { 0 };
            for (a, b) in (0..size).flat_map(|a| (0..size).map(move |b| (a, b))) {
                interrupt::tick(1 + 4 * thirds as usize)?;
                if first(first([a, b, 0])) != first([a, b, 0]) {
                    return Ok(Some((i, vec![a, b])));
                }
                for triple in (0..thirds).map(|c| [a, b, c]) {
                    let both = second(first(triple));
                    if first(both) != both || second(first(second(triple))) != both {
                        return Ok(Some((i, triple.into())));
                    }
                }
            }
        }
        Ok(None)
    }
}
