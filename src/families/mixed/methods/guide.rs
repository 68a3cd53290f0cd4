//! Candidates for a word of infinite order: the words whose powers all look like normal forms.
//!
//! An unfinished enumeration shows that certain short words are not normal forms. Few words have powers
//! that avoid all these short words as factors. So the search reaches lengths at which trying every word
//! would be hopeless.

use super::classes::Meter;
use super::table::ShortlexTable;
use crate::runtime::Result;
use crate::words::Letter;

/// The most letters of a word that a guide offers.
const GUIDED_LETTERS: usize = 64;

/// A source of candidates for a word of infinite order. It holds the table of an unfinished enumeration.
pub(crate) struct Guide(pub ShortlexTable);

type Test<'a, T> = &'a dyn Fn(&[Letter], &mut Meter) -> Result<Option<T>>;

/// A depth-first walk through the candidates of one length. Of the rotations of a word, only the least can
/// be a candidate.
struct Walk<'a, T> {
    guide: &'a Guide,
    n: Letter,
    length: usize,
    until: u64,
    test: Test<'a, T>,
    word: Vec<Letter>,
}

impl Guide {
    /// Runs `test` on the candidates in `n` letters, shortest first, and returns the first result that
    /// `test` gives. `None` if no candidate passes before the meter reaches `until`.
    pub fn find<T>(&self, n: Letter, meter: &mut Meter, until: u64, test: Test<T>) -> Result<Option<T>> {
        for length in n as usize..=GUIDED_LETTERS {
            let mut walk = Walk { guide: self, n, length, until, test, word: vec![1] };
            if let found @ Some(_) = walk.after(&self.onward(&[], 1).unwrap_or_default(), 1, meter)? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Takes `ends`, the states of those suffixes of a word that the table has, and returns the same for
    /// the word followed by `a`. `None` if the table shows that one of the new suffixes is not a normal
    /// form.
    fn onward(&self, ends: &[u32], a: Letter) -> Option<Vec<u32>> {
        let steps = ends.iter().chain(&[0]).filter_map(|&i| Some((i, self.0.step(i, a)?)));
        steps.map(|(i, j)| self.0.continues(i, a, j).then_some(j)).collect()
    }
}

impl<T> Walk<'_, T> {
    /// Tests the candidates that begin with `self.word`. `ends` has the states of that word's suffixes, and
    /// `period` is its least period. The candidates come in the order of Fredricksen, Kessler and Maiorana
    /// for necklaces.
    fn after(&mut self, ends: &[u32], period: usize, meter: &mut Meter) -> Result<Option<T>> {
        meter.add(4 + ends.len(), 0)?;
        if meter.steps >= self.until {
            return Ok(None);
        }
        if self.word.len() == self.length {
            let mut again = self.word.iter().cycle().take(self.guide.0.lengths());
            let is_candidate = period == self.length
                && (1..=self.n).all(|a| self.word.contains(&a))
                && again.try_fold(ends.to_vec(), |ends, &a| self.guide.onward(&ends, a)).is_some();
            return if is_candidate { (self.test)(&self.word, meter) } else { Ok(None) };
        }
        let least = self.word[self.word.len() - period];
        for a in least..=self.n {
            let Some(ends) = self.guide.onward(ends, a) else { continue };
            self.word.push(a);
            let found = self.after(&ends, if a == least { period } else { self.word.len() }, meter)?;
            self.word.pop();
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}
