//! The least of the shortest words of a web.

use super::{Web, WebMonoid};
use crate::runtime::{Result, interrupt, limits, memory};
use crate::words::Letter;

/// Undoes the first descent of a permutation, again and again. O(n + letters), as the scan
/// restarts only after the letter n, which comes once a turn.
pub(super) struct Descents {
    s: Vec<i64>,
    /// No descent is before this letter.
    c: usize,
}

impl Descents {
    /// The next letter. There must be one.
    #[inline]
    pub fn next(&mut self) -> Letter {
        let (mut c, m, s) = (self.c, self.s.len(), &mut self.s[..]);
        while c < m && s[c - 1] <= s[c] {
            c += 1;
        }
        if c == m {
            (s[0], s[m - 1]) = (s[m - 1] - m as i64, s[0] + m as i64);
        } else {
            s.swap(c - 1, c);
        }
        self.c = if c == m { 1 } else { (c - 1).max(1) };
        c as Letter
    }
}

impl WebMonoid {
    /// `x` must have few enough turns for machine integers.
    pub(super) fn descents_of(&self, x: &Web) -> Result<Descents> {
        self.afford_strands()?;
        Ok(Descents { s: x.small_permutation().expect("few turns").into_vec(), c: 1 })
    }

    pub(super) fn least_word(&self, x: &Web) -> Result<Vec<Letter>> {
        let length = limits::letters(x.crossings())?;
        let (mut descents, mut word) = (self.descents_of(x)?, memory::room("the word", length)?);
        for i in 0..length {
            interrupt::tick_at(i)?;
            word.push(descents.next());
        }
        Ok(word)
    }
}
