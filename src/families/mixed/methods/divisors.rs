//! What an automaton of an element's words says of the element.

use std::sync::Arc;

use super::table::ShortlexTable;
use crate::graph::Prefixes;
use crate::runtime::{Result, interrupt};
use crate::words::{Letter, Side, renamed};

/// `word` as a table of divisors on this `side` reads it: with the increasing `letters` renamed to 1, 2, …,
/// and reversed for the right side. `None` if `word` has a letter that is not among `letters`.
pub(crate) fn as_read(word: &[Letter], letters: &[Letter], side: Side) -> Option<Vec<Letter>> {
    let mut own: Vec<Letter> = renamed(word, letters).collect();
    if side == Side::Right {
        own.reverse();
    }
    (own.len() == word.len()).then_some(own)
}

/// An automaton that reads the words of one element from one side, or at least the shortest words. A state
/// is a divisor of the element on that side, or several divisors that have the same quotients.
pub(crate) struct Divisors {
    table: Arc<ShortlexTable>,
    end: u32,
    letters: Vec<Letter>,
    pub side: Side,
}

impl Divisors {
    pub fn new(table: Arc<ShortlexTable>, end: u32, letters: Vec<Letter>, side: Side) -> Self {
        Self { table, end, letters, side }
    }

    /// The automaton for the element of `word`, within a larger `table` in all `n` letters. The table must
    /// have the element.
    pub fn within(table: Arc<ShortlexTable>, word: &[Letter], n: u32) -> Result<Self> {
        let end = table.walk(0, word)?.expect("the table has the word");
        Ok(Self { table, end, letters: (1..=n).collect(), side: Side::Left })
    }

    fn outer(&self, mut word: Vec<Letter>) -> Vec<Letter> {
        word.iter_mut().for_each(|a| *a = self.letters[*a as usize - 1]);
        word
    }

    /// The element's shortlex word: the least of its shortest words.
    pub fn least(&self) -> Result<Vec<Letter>> {
        let mut word = Vec::new();
        match self.side {
            Side::Left => self.table.spell(self.end, &mut word),
            Side::Right => word = self.table.spell_backwards(self.end)?,
        }
        Ok(self.outer(word))
    }

    pub fn descents(&self, side: Side) -> Result<Vec<Letter>> {
        if side != self.side {
            return Ok(self.outer(self.table.descents(self.end, Side::Right)?));
        }
        let marks = self.table.on_the_way_to(self.end)?;
        // In a least automaton, a letter that is absorbed may lead back to the start.
        let begins = |&a: &Letter| {
            self.table.step(0, a).is_some_and(|i| i != 0 && marks.get(i as usize) == Some(&true))
        };
        Ok(self.outer((1..=self.letters.len() as Letter).filter(begins).collect()))
    }

    /// A shortest word z for which the element is x z, if the divisors are left ones, or z x, if they are
    /// right ones. `None` if `x` does not divide the element on that side.
    pub fn quotient(&self, x: &[Letter]) -> Result<Option<Vec<Letter>>> {
        let Some(x) = as_read(x, &self.letters, self.side) else { return Ok(None) };
        let Some(start) = self.table.walk(0, &x)? else { return Ok(None) };
        let mut word = self.table.path(start, self.end, Side::Right)?.map(|word| self.outer(word));
        word.iter_mut().filter(|_| self.side == Side::Right).for_each(|word| word.reverse());
        Ok(word)
    }

    /// Whether the element is u x v for some u and v: that is, whether `x` can be read from some divisor.
    /// The table must have no states but divisors of the element.
    pub fn has_factor(&self, x: &[Letter]) -> Result<bool> {
        let Some(x) = as_read(x, &self.letters, self.side) else { return Ok(false) };
        for i in 0..self.table.len() as u32 {
            if x.iter().try_fold(i, |i, &a| self.table.step(i, a)).is_some() {
                return Ok(true);
            }
            interrupt::tick(x.len())?;
        }
        Ok(false)
    }

    /// The element's words, as an automaton that reads them from this `side`. Unless the table is a whole
    /// monoid's, `side` must be the side of the divisors.
    pub fn class(&self, side: Side) -> Result<crate::graph::WordClass> {
        let grows = if side == self.side { Side::Right } else { Side::Left };
        self.table.class(self.letters.clone(), self.end, grows)
    }

    /// The prefixes of the element's shortest words. The divisors must be the left ones.
    pub fn prefixes(self) -> Result<impl Prefixes> {
        Ok(ShortestPaths { marks: self.table.on_the_way_to(self.end)?, divisors: self, path: vec![0] })
    }
}

/// A prefix of a shortest word for an element, held as a path in the table of the element's left divisors.
struct ShortestPaths {
    divisors: Divisors,
    marks: Vec<bool>,
    path: Vec<u32>,
}

impl Prefixes for ShortestPaths {
    fn extend(&mut self, from: Letter) -> Result<Option<Letter>> {
        let (Divisors { table, letters, .. }, length) = (&self.divisors, self.path.len());
        let onward = |(own, &a): (Letter, &Letter)| {
            let next = table.step(self.path[length - 1], own).filter(|_| a >= from)?;
            (next >= table.level(length).start && self.marks.get(next as usize) == Some(&true))
                .then_some((a, next))
        };
        let found = (1..).zip(letters).find_map(onward);
        self.path.extend(found.map(|step| step.1));
        Ok(found.map(|step| step.0))
    }

    fn retract(&mut self, _: Letter) {
        self.path.pop();
    }
}
