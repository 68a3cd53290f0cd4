//! The shortlex normal form, online: O(letters × degree) in all, and memory for the result alone.

use super::{Oriented, Word};
use crate::graph::{Sweep, commutation};
use crate::kernels::{Integer, Integers};
use crate::runtime::{Result, interrupt, limits, memory, parallel};
use crate::words::{Decoder, Letter, Monoid, Numbering, Reader, decoder};

/// Letters swept at a time.
const PIECE: usize = 1 << 13;
/// Letters in one task of the sweeps.
const TASK: usize = 1 << 18;

pub(super) struct Reducer<'a> {
    monoid: &'a Oriented,
    right_to_left: bool,
    /// The sweep in the order of reading, which is always up to date.
    sweep: Sweep<'a>,
    /// What it has kept.
    word: Vec<Letter>,
    /// The length at which to sweep the other way. This length grows geometrically, so each letter pays O(1) sweeps.
    next_sweep: usize,
}

impl<'a> Reducer<'a> {
    pub fn new(monoid: &'a Oriented, right_to_left: bool) -> Self {
        let sweep = Sweep::new(&monoid.graph, right_to_left);
        Self { monoid, right_to_left, sweep, word: Vec::new(), next_sweep: PIECE + monoid.n() as usize }
    }

    /// Leaves the word shortest, and in the opposite order.
    fn sweep_back(&mut self) -> Result<()> {
        self.word.reverse();
        Sweep::new(&self.monoid.graph, !self.right_to_left).filter(&mut self.word, 0)?;
        limits::letters(self.word.len()).map(|_| ())
    }

    /// Takes in the letters of `self.word` from `start` on.
    fn absorb(&mut self, start: usize) -> Result<()> {
        self.sweep.filter(&mut self.word, start)?;
        if self.word.len() >= self.next_sweep {
            self.sweep_back()?;
            self.word.reverse();
            let kept = self.word.len();
            self.next_sweep = (4 * kept).min(kept + limits::LETTERS / 2) + PIECE + self.monoid.n() as usize;
        }
        Ok(())
    }

    fn read_alone(&mut self, word: Integers, decoder: Decoder) -> Result<()> {
        for (read, piece) in word.pieces(PIECE) {
            if self.sweep.is_over(decoder.n) {
                // The word has reached the zero of a finite monoid.
                interrupt::tick(PIECE / 16)?;
                decoder.after(read).check(piece)?;
            } else {
                let start = self.word.len();
                decoder.after(read).append(piece, &mut self.word)?;
                self.absorb(start)?;
            }
        }
        Ok(())
    }

    /// Has the threads shorten pieces of the word, for as long as that leaves little to do here.
    fn read(&mut self, word: Integers, decoder: Decoder) -> Result<()> {
        let (monoid, right_to_left, threads) = (self.monoid, self.right_to_left, parallel::num_threads());
        let (size, mut read) = (TASK.max(64 * monoid.n() as usize), 0);
        let mut round = threads * size;
        while threads > 1 && word.len() - read >= 2 * size {
            let part = word.part(read..word.len().min(read + round));
            let shorten = |(start, piece)| {
                let mut own = Reducer::new(monoid, right_to_left);
                own.read_alone(piece, decoder.after(read + start))?;
                own.shortest()
            };
            let pieces = parallel::map(part.pieces(size), shorten)?;
            pieces.iter().try_for_each(|piece| self.push_in_order(piece))?;
            (read, round) = (read + part.len(), 16 * threads * size);
            if 2 * pieces.iter().map(Vec::len).sum::<usize>() > part.len() {
                break;
            }
        }
        self.read_alone(word.part(read..word.len()), decoder.after(read))
    }

    /// A shortest word for all that was read, whose first letter acts first.
    fn shortest(mut self) -> Result<Vec<Letter>> {
        self.sweep_back()?;
        if !self.right_to_left {
            self.word.reverse();
        }
        Ok(self.word)
    }

    /// Takes in a word whose first letter acts first.
    fn push_in_order(&mut self, letters: &[Letter]) -> Result<()> {
        let start = self.word.len();
        memory::reserve("the word", &mut self.word, letters.len())?;
        self.word.extend_from_slice(letters);
        if self.right_to_left {
            self.word[start..].reverse();
        }
        self.absorb(start)
    }
}

impl Reader for Reducer<'_> {
    type Element = Word;

    #[inline]
    fn push<T: Integer>(&mut self, word: &[T], numbering: Numbering, position: u64) -> Result<()> {
        self.read(word.into(), decoder(self.monoid, numbering, position))
    }

    fn push_element(&mut self, x: &Word) -> Result<()> {
        self.push_in_order(&x.0)
    }

    fn finish(self) -> Result<Word> {
        Ok(Word::from_shortlex(commutation::least(&self.monoid.graph, self.shortest()?)?))
    }
}
