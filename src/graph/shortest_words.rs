//! All the shortest words of an element, in dictionary order.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// A prefix of a shortest word for one element. It starts empty.
pub(crate) trait Prefixes: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Appends the least letter, from `from` up, that keeps it a prefix. An error changes nothing.
    fn extend(&mut self, from: Letter) -> Result<Option<Letter>>;
    /// Takes back the last letter, which is `a`.
    fn retract(&mut self, a: Letter);
}

/// Every shortest word, lazily. In an oriented graph each takes O(letters × degree) at most.
pub struct Rearrangements {
    prefixes: Box<dyn Prefixes>,
    length: usize,
    taken: Vec<Letter>,
    /// The least letter that may be taken next, or `None` when `taken` was the last word given.
    from: Option<Letter>,
}

impl Rearrangements {
    pub(crate) fn new(prefixes: impl Prefixes + 'static, length: usize) -> Result<Self> {
        Ok(Self {
            prefixes: Box::new(prefixes),
            length,
            taken: memory::room("the word", length)?,
            from: Some(0),
        })
    }

    fn advance(&mut self) -> Result<Option<Vec<Letter>>> {
        loop {
            interrupt::tick(4)?;
            if self.from.is_some() && self.taken.len() == self.length {
                let word = memory::copy("the word", &self.taken)?;
                self.from = None;
                return Ok(Some(word));
            }
            if let Some(a) = self.from.map_or(Ok(None), |from| self.prefixes.extend(from))? {
                self.taken.push(a);
                self.from = Some(0);
            } else {
                let Some(a) = self.taken.pop() else { return Ok(None) };
                self.prefixes.retract(a);
                self.from = Some(a + 1);
            }
        }
    }
}

impl fmt::Debug for Rearrangements {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rearrangements")
            .field("length", &self.length)
            .field("taken", &self.taken)
            .finish_non_exhaustive()
    }
}

impl Iterator for Rearrangements {
    /// An interrupt is an item, after which the iteration can go on.
    type Item = Result<Vec<Letter>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
