//! The automaton of all the words of an element, and the list of all its divisors. The divisors are read off
//! closures, with no product made as a word.
//!
//! The closure of a word has the word's left divisors as its states, and in the opposite monoid the right
//! divisors. A two-sided divisor is a left divisor of a right divisor, so one more closure, which starts
//! from all the right divisors together, has those.

use super::Component;
use crate::families::mixed::methods::classes::{Closure, Stage};
use crate::families::mixed::methods::table::ShortlexTable;
use crate::graph::{Division, Graph, WordClass};
use crate::runtime::{Result, interrupt};
use crate::words::{Letter, Side, content, renamed};

type WordList = Vec<Vec<Letter>>;

impl Component {
    /// The automaton of the words of `y`, as [`Structured::class`](crate::graph::Structured::class)
    /// describes it.
    pub fn class(&self, y: &[Letter], side: Side, longest: usize) -> Result<WordClass> {
        if longest == usize::MAX {
            return self.words_up_to(y, &[side], longest)?.class(side);
        }
        let divisors = self.words_up_to(y, &[Side::Left, Side::Right], longest)?;
        divisors.class(divisors.side)
    }

    /// The shortlex words of the divisors of `y`, or `None` if a closure does not end within the budget.
    pub fn list_divisors(&self, y: &[Letter], division: Division) -> Result<Option<WordList>> {
        let letters = content(y, self.graph.n());
        if letters.len() > Closure::<()>::LETTERS {
            return Ok(None);
        }
        let (graph, mut words) = (self.graph.restricted(&letters), vec![renamed(y, &letters).collect()]);
        for side in [Side::Right, Side::Left] {
            if division != Division::On(side.opposite()) {
                let Some(divisors) = self.divisors_of_all(&graph, &words, side, y.len())? else {
                    return Ok(None);
                };
                words = divisors;
            }
        }
        words.iter_mut().flatten().for_each(|a| *a = letters[*a as usize - 1]);
        Ok(Some(words))
    }

    /// The elements of `graph`'s monoid that divide one of the `words` on this `side`. The closure gets the
    /// budget of a word with that many `letters`.
    fn divisors_of_all(
        &self,
        graph: &Graph,
        words: &WordList,
        side: Side,
        letters: usize,
    ) -> Result<Option<WordList>> {
        let (n, mut closure) = (graph.n() as usize, Closure::<()>::new(graph, side == Side::Right)?);
        let (most_states, most_steps) =
            (self.budget.room(n, letters).states, self.budget.table_steps(letters));
        for word in words {
            if closure.states() + word.len() > most_states {
                return Ok(None);
            }
            interrupt::tick(n * word.len())?;
            match side {
                Side::Left => closure.spell(word.iter().copied())?,
                Side::Right => closure.spell(word.iter().rev().copied())?,
            };
        }
        if closure.run(&mut self.meter(), most_steps, most_states)? != Stage::Closed {
            return Ok(None);
        }
        let (table, _) =
            ShortlexTable::new(n, closure.states(), usize::MAX, |p, a| closure.next((p, ()), a).0)?;
        table.words(side).map(Some)
    }
}
