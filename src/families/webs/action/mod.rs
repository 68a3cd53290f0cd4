//! The action of a word (section 6 of the paper): cut into tasks for the threads, each of which
//! finds its kernel.

mod choice;
mod task;
#[cfg(test)]
mod tests;

use task::evaluate;

use super::{Web, WebMonoid};
use crate::kernels::{Integer, Integers, Kernel};
use crate::runtime::{Result, interrupt, memory, parallel};
use crate::words::{Letter, Numbering, Reader, decoder};

/// Letters in a task, unless the monoid is so large that composing tasks would cost more.
const TASK: usize = 1 << 20;
/// Shorter pieces are gathered before they are evaluated.
const GATHER: usize = 1 << 14;

/// A [`Reader`] with O(n) memory.
pub(super) struct Action {
    monoid: WebMonoid,
    right_to_left: bool,
    /// `None` is the identity, which is not worth building.
    value: Option<Web>,
    gathered: Vec<Letter>,
}

impl Action {
    pub fn new(monoid: WebMonoid, right_to_left: bool) -> Self {
        Self { monoid, right_to_left, value: None, gathered: Vec::new() }
    }

    #[inline]
    fn absorb(&mut self, x: Web) {
        self.value = Some(match &self.value {
            None => x,
            Some(value) if self.right_to_left => x.then(value),
            Some(value) => value.then(&x),
        });
    }

    #[inline]
    fn flush(&mut self) -> Result<()> {
        if !self.gathered.is_empty() {
            let mut letters = std::mem::take(&mut self.gathered);
            self.run(letters[..].into(), Numbering::OneBased, 0)?;
            letters.clear();
            self.gathered = letters;
        }
        Ok(())
    }

    fn read(&mut self, word: Integers, numbering: Numbering, position: u64) -> Result<()> {
        let m = self.monoid.strands();
        let first = self.value.is_none() && self.gathered.is_empty();
        if first || word.len() >= m.max(GATHER / 8) {
            self.flush()?;
            return self.run(word, numbering, position);
        }
        decoder(&self.monoid, numbering, position).append(word, &mut self.gathered)?;
        if self.gathered.len() >= GATHER.max(2 * m) { self.flush() } else { Ok(()) }
    }

    fn run(&mut self, word: Integers, numbering: Numbering, position: u64) -> Result<()> {
        let (monoid, reversed, kernel) = (self.monoid, self.right_to_left, Kernel::current());
        let (m, decoder) = (monoid.strands(), decoder(&monoid, numbering, position));
        if word.len() + m <= GATHER {
            return evaluate(kernel, m, word, decoder, reversed).map(|x| self.absorb(x));
        }
        let mut size = m.saturating_mul(256).clamp(TASK, 4 * TASK).max(2 * m);
        if m < 256 && word.len() > size {
            // Each task starts anew, with all its boundaries and nothing fetched ahead. A random word leaves
            // few boundaries after about m³ / 8 letters of each lane.
            let wanted = (32 * m.pow(3)).max(4 * TASK);
            size = wanted.min(word.len() / (2 * parallel::num_threads())).clamp(TASK, 16 * TASK);
        } else if m <= choice::MOST_SEARCH_STRANDS && word.len() > size {
            // A random word leaves few enough boundaries for a search after about m³ / 200 letters, and the search
            // gains for long after that. So each thread takes its share as one task, if that is long enough.
            let share = word.len().div_ceil(parallel::num_threads());
            if share as u64 >= (m as u64).pow(3) / 50 {
                size = share.clamp(TASK, 64 * TASK);
            }
        }
        memory::afford(
            "an element",
            12.0 * (m * (1 + parallel::num_threads().min(word.len() / size))) as f64,
        )?;
        if word.len() <= size {
            self.absorb(evaluate(kernel, m, word, decoder, reversed)?);
            return Ok(());
        }
        // Each task leaves O(n) behind, so large monoids take one task a thread at a time.
        let round = size.saturating_mul(parallel::num_threads() * ((1 << 20) / m).clamp(1, 256));
        for (first, part) in word.pieces(round) {
            let task = |(start, task)| evaluate(kernel, m, task, decoder.after(first + start), reversed);
            for x in parallel::map(part.pieces(size), task)? {
                self.absorb(x);
            }
        }
        Ok(())
    }
}

impl Reader for Action {
    type Element = Web;

    #[inline]
    fn push<T: Integer>(&mut self, word: &[T], numbering: Numbering, position: u64) -> Result<()> {
        self.read(word.into(), numbering, position)
    }

    fn push_element(&mut self, x: &Web) -> Result<()> {
        self.flush()?;
        self.monoid.afford_strands()?;
        self.absorb(x.clone());
        interrupt::tick(self.monoid.strands())
    }

    #[inline]
    fn finish(mut self) -> Result<Web> {
        self.flush()?;
        memory::afford("an element", 4.0 * self.monoid.strands() as f64)?;
        self.value.unwrap_or_else(|| Web::identity(self.monoid.strands())).within_limits()
    }
}
