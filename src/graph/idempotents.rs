//! The idempotents: one for each set of letters whose submonoid is finite. In an oriented graph
//! those are the sets without a cycle, and the word follows the arrows.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::runtime::{Error, Result};
use crate::words::Letter;

/// Gives a word for the idempotent with these letters, if there is one.
pub(crate) trait WordOf:
    Fn(&[Letter]) -> Result<Option<Vec<Letter>>> + Send + Sync + UnwindSafe + RefUnwindSafe
{
}

impl<F: Fn(&[Letter]) -> Result<Option<Vec<Letter>>> + Send + Sync + UnwindSafe + RefUnwindSafe> WordOf
    for F
{
}

/// Words for all idempotents, in the order of Σ 2^a over their letters a.
pub struct Idempotents {
    n: u32,
    word_of: Box<dyn WordOf>,
    /// The letters of the last one given, in order; `None` before the first.
    content: Option<Vec<Letter>>,
    /// Why there is no list at all. This is then the only item.
    refusal: Option<Error>,
}

impl Idempotents {
    pub(crate) fn new(n: u32, word_of: impl WordOf + 'static) -> Self {
        Self { n, word_of: Box::new(word_of), content: None, refusal: None }
    }

    /// The iterator whose only item is `error`.
    pub(super) fn refused(error: Error) -> Self {
        Self { content: Some(Vec::new()), refusal: Some(error), ..Self::new(0, |_: &[Letter]| Ok(None)) }
    }
}

impl fmt::Debug for Idempotents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Idempotents")
            .field("n", &self.n)
            .field("content", &self.content)
            .finish_non_exhaustive()
    }
}

impl Iterator for Idempotents {
    /// An interrupt is an item, after which the iteration can go on.
    type Item = Result<Vec<Letter>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(error) = self.refusal.take() {
            return Some(Err(error));
        }
        let Some(content) = &self.content else {
            return Some(Ok(self.content.insert(Vec::new()).clone()));
        };
        // Count in binary. A set with none is skipped along with all that contain it.
        for a in 1..=self.n {
            let Err(place) = content.binary_search(&a) else { continue };
            let next = [&[a], &content[place..]].concat();
            if let Some(word) = (self.word_of)(&next).transpose() {
                return Some(word.inspect(|_| self.content = Some(next)));
            }
        }
        None
    }
}
