//! What is asked of each block of a graph, on shortlex words in the block's own letters.

use std::panic::RefUnwindSafe;

use crate::counting::Language;
use crate::families::coxeter::Hecke;
use crate::families::oriented::{Oriented, Word};
use crate::graph::{HeckeKiselman, Step, Structured, proof};
use crate::runtime::{Result, memory};
use crate::words::{Letter, Normalizer, Side, content};

/// The questions that a block answers about its own monoid, on words in the block's own letters.
pub(super) trait Solver: Language + RefUnwindSafe {
    /// A shortest word z with x z = y for the left `side`, or z x = y for the right, as in
    /// [`Structured::divide`].
    fn quotient(&self, y: &[Letter], x: &[Letter], side: Side) -> Result<Option<Vec<Letter>>>;

    /// The descents of `x` on this `side`: the letters with which a shortest word for `x` can begin or end.
    fn ends(&self, x: &[Letter], side: Side) -> Result<Vec<Letter>>;

    /// A word for the zero of the submonoid that the increasing `letters` generate, or `None` if the
    /// submonoid has no zero.
    fn idempotent(&self, letters: &[Letter]) -> Result<Option<Vec<Letter>>>;

    /// A word for the power of `x` that is idempotent, if there is one.
    fn idempotent_power(&self, x: &[Letter]) -> Result<Option<Vec<Letter>>> {
        self.idempotent(&content(x, self.letters() as u32))
    }

    /// The uses of defining relations that lead from `word` to its shortlex word.
    fn steps(&self, word: &[Letter]) -> Result<Vec<Step>>;
}

impl Solver for Oriented {
    fn quotient(&self, y: &[Letter], x: &[Letter], side: Side) -> Result<Option<Vec<Letter>>> {
        Ok(self.divide(&Word(y.into()), &Word(x.into()), side)?.map(|z| z.0.into()))
    }

    fn ends(&self, x: &[Letter], side: Side) -> Result<Vec<Letter>> {
        self.descents(&Word(x.into()), side)
    }

    fn idempotent(&self, letters: &[Letter]) -> Result<Option<Vec<Letter>>> {
        self.graph().sorted(letters)
    }

    fn steps(&self, word: &[Letter]) -> Result<Vec<Step>> {
        proof::derive(&self.graph(), word, &normal(self, word)?)
    }
}

impl Solver for Hecke {
    fn quotient(&self, y: &[Letter], x: &[Letter], side: Side) -> Result<Option<Vec<Letter>>> {
        self.quotient(y, x, side)
    }

    fn ends(&self, x: &[Letter], side: Side) -> Result<Vec<Letter>> {
        self.ends(x, side)
    }

    fn idempotent(&self, letters: &[Letter]) -> Result<Option<Vec<Letter>>> {
        self.idempotent(letters)
    }

    fn steps(&self, word: &[Letter]) -> Result<Vec<Step>> {
        self.steps(word)
    }
}

pub(super) fn normal(solver: &(impl Normalizer + ?Sized), word: &[Letter]) -> Result<Vec<Letter>> {
    let mut word = memory::copy("the word", word)?;
    solver.normalize(&mut word).map(|()| word)
}
