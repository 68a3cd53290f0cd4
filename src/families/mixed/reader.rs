//! Reading a word in pieces. The prefix read so far is made shortlex whenever it has grown by a fixed factor, so
//! that each letter pays for normalizing O(1) times, and the memory is in proportion to the result.
//!
//! The normal form of a prefix may be undecided even where the whole word's is not, and a class automaton
//! gains nothing from a normalized prefix. So in a monoid with no normal forms at hand, a prefix gets only
//! a brief try, unless gluing along bridges is sure to end.
//! After a try has failed, later prefixes are merely shortened by cancellations, until one
//! is so long that it is a burden on memory.

use super::Mixed;
use super::component::unless_undecided;
use crate::families::coxeter::longest_length;
use crate::families::oriented::Word;
use crate::graph::shorten;
use crate::kernels::{Integer, Integers};
use crate::runtime::{Result, limits, memory};
use crate::words::{Letter, Monoid, Normalizer, Numbering, Reader, Side, decoder};

const PIECE: usize = 1 << 14;
/// The factor by which the prefix grows before it is abridged again. The larger factor is for graphs whose pieces are
/// finite: gluing along bridges passes quickly over most letters there, but has first to settle the prefix anew.
const GROWTH: usize = 4;
const GLUED_GROWTH: usize = 64;
/// A prefix with at least this many letters gets the whole budget for its normal form, and not just a brief
/// question.
const BURDENSOME_PREFIX: usize = 1 << 22;

/// The [`Reader`] of a [`Mixed`] monoid, which collects letters and abridges them from time to time.
pub(crate) struct Gatherer<'a> {
    monoid: &'a Mixed,
    right_to_left: bool,
    /// A word equal to what has been read so far, in the order of reading.
    word: Vec<Letter>,
    /// The length of `word` just after it was last abridged.
    kept: usize,
    /// Whether `word` has reached the zero of a graph with edges alone, so that further letters are only
    /// checked.
    is_over: bool,
    /// Whether the last try for the normal form of a prefix was undecided.
    is_hard: bool,
    growth: usize,
}

impl<'a> Gatherer<'a> {
    pub fn new(monoid: &'a Mixed, right_to_left: bool) -> Self {
        Self {
            monoid,
            right_to_left,
            word: Vec::new(),
            kept: 0,
            is_over: false,
            is_hard: false,
            growth: GROWTH,
        }
    }

    /// A word equal to what has been read so far, in the order of reading.
    pub fn letters(&self) -> &[Letter] {
        &self.word
    }

    fn flip(&mut self, start: usize) {
        if self.right_to_left {
            self.word[start..].reverse();
        }
    }

    fn abridge(&mut self) -> Result<()> {
        if self.monoid.has_normal_forms() {
            self.growth = GROWTH;
            return self.monoid.normalize(&mut self.word);
        }
        let is_burden = self.word.len() >= BURDENSOME_PREFIX;
        shorten(&self.monoid.graph, &mut self.word)?;
        if is_burden || !self.is_hard {
            let (mut is_sure, mut is_finite) = (true, true);
            for component in self.monoid.components().filter(|component| !component.has_normal_forms()) {
                let pieces = component.pieces(Side::Left)?;
                is_sure &= pieces.as_ref().is_some_and(|pieces| pieces.are_sure_to_close());
                is_finite &= pieces.is_some_and(|pieces| pieces.are_finite());
            }
            self.growth = if is_finite { GLUED_GROWTH } else { GROWTH };
            let _question =
                (!is_burden && !is_sure).then(|| self.monoid.budget.brief_question(self.word.len()));
            self.is_hard = unless_undecided(self.monoid.exact().normalize(&mut self.word))?.is_none();
        }
        Ok(())
    }

    fn settle(&mut self) -> Result<()> {
        if self.word.len()
            >= (self.growth * self.kept).min(self.kept + limits::LETTERS / 2)
                + PIECE
                + self.monoid.n() as usize
        {
            self.flip(0);
            self.abridge()?;
            self.flip(0);
            let is_stuck = std::mem::replace(&mut self.kept, self.word.len()) == self.kept;
            self.is_over = is_stuck
                && self.monoid.has_edges_alone()
                && longest_length(&self.monoid.graph) == Some(self.kept);
        }
        Ok(())
    }

    pub fn read(&mut self, word: Integers, numbering: Numbering, position: u64) -> Result<()> {
        let decoder = decoder(self.monoid, numbering, position);
        for (read, piece) in word.pieces(PIECE) {
            if self.is_over {
                return decoder.after(read).check_long(word.part(read..word.len()));
            }
            decoder.after(read).append(piece, &mut self.word)?;
            self.settle()?;
        }
        Ok(())
    }
}

impl Reader for Gatherer<'_> {
    type Element = Word;

    #[inline]
    fn push<T: Integer>(&mut self, word: &[T], numbering: Numbering, position: u64) -> Result<()> {
        self.read(word.into(), numbering, position)
    }

    fn push_element(&mut self, x: &Word) -> Result<()> {
        let start = self.word.len();
        memory::reserve("the word", &mut self.word, x.0.len())?;
        self.word.extend_from_slice(&x.0);
        self.flip(start);
        self.settle()
    }

    fn finish(mut self) -> Result<Word> {
        self.flip(0);
        self.monoid.normalize(&mut self.word)?;
        Ok(Word::from_shortlex(self.word))
    }
}
