//! Reading a word as letters, until it is long enough for strands.

use super::{Compact, Compacted};
use crate::families::coxeter::Strands;
use crate::families::mixed::Gatherer;
use crate::families::oriented::WordFamily;
use crate::kernels::{Integer, Integers};
use crate::runtime::Result;
use crate::words::{Numbering, Reader, decoder};

pub(super) struct Either<'a> {
    monoid: &'a Compact,
    right_to_left: bool,
    letters: Gatherer<'a>,
    /// Once there are these, they have all that was read.
    strands: Option<Strands<'a>>,
}

impl<'a> Either<'a> {
    pub fn new(monoid: &'a Compact, right_to_left: bool) -> Self {
        Self { monoid, right_to_left, letters: Gatherer::new(&monoid.words, right_to_left), strands: None }
    }

    /// The strands, if they are to read that many `more` letters.
    #[inline]
    fn strands(&mut self, more: usize) -> Result<Option<&mut Strands<'a>>> {
        if self.strands.is_none()
            && self.letters.letters().len().saturating_add(more) > self.monoid.short.saturating_add(64)
        {
            let strands = self.strands.insert(Strands::new(self.monoid.line(), self.right_to_left)?);
            strands.push_letters(self.letters.letters().iter().copied())?;
        }
        Ok(self.strands.as_mut())
    }

    fn read(&mut self, word: Integers, numbering: Numbering, position: u64) -> Result<()> {
        let decoder = decoder(self.monoid, numbering, position);
        match self.strands(word.len())? {
            Some(strands) => strands.push(word, decoder),
            None => self.letters.read(word, numbering, position),
        }
    }
}

impl Reader for Either<'_> {
    type Element = Compacted;

    #[inline]
    fn push<T: Integer>(&mut self, word: &[T], numbering: Numbering, position: u64) -> Result<()> {
        self.read(word.into(), numbering, position)
    }

    fn push_element(&mut self, x: &Compacted) -> Result<()> {
        let right_to_left = self.right_to_left;
        match (x, self.strands(if let Compacted::Word(x) = x { x.0.len() } else { usize::MAX })?) {
            (Compacted::Word(x), None) => self.letters.push_element(x),
            (Compacted::Word(x), Some(strands)) if right_to_left => {
                strands.push_letters(x.0.iter().rev().copied())
            }
            (Compacted::Word(x), Some(strands)) => strands.push_letters(x.0.iter().copied()),
            (Compacted::Window(x), strands) => strands.expect("a window is long").push_window(x),
        }
    }

    fn finish(self) -> Result<Compacted> {
        match self.strands {
            Some(strands) => self.monoid.of_window(strands.finish()?),
            None => self.letters.finish().map(|x| self.monoid.of_word(x)),
        }
    }
}
