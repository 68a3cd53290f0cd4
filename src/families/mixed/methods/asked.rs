//! The questions about words that the methods answer, and the trait of those methods.

use super::divisors::Divisors;
use super::search::Search;
use crate::families::mixed::scheduler::turns::Method;
use crate::runtime::Result;
use crate::words::{Letter, Side};

/// A question about words, in the letters of one component.
#[derive(Clone, Copy)]
pub(crate) enum Asked<'a> {
    /// The shortlex word of a word's element.
    NormalForm(&'a [Letter]),
    /// Whether two words are equal.
    Equality([&'a [Letter]; 2]),
    /// The descents of a shortlex word on one side.
    Descents(&'a [Letter], Side),
    /// A shortest z with x z = y for the left `side`, or with z x = y for the right.
    Quotient { y: &'a [Letter], x: &'a [Letter], side: Side },
    /// Whether y = u x v for some u and v.
    Factor { y: &'a [Letter], x: &'a [Letter] },
    /// An automaton of the words for an element, which reads them from one of these sides.
    Automaton(&'a [Letter], &'a [Side]),
}

impl<'a> Asked<'a> {
    /// The words whose automata would answer the question, each with the side from which it would be read.
    pub fn starts(&self) -> Vec<(&'a [Letter], Side)> {
        const BOTH: &[Side] = &[Side::Left, Side::Right];
        let from = |sides: &[Side], words: &[&'a [Letter]]| {
            sides.iter().flat_map(|&side| words.iter().map(move |&word| (word, side))).collect()
        };
        match *self {
            Self::NormalForm(y) | Self::Descents(y, _) | Self::Factor { y, .. } => from(BOTH, &[y]),
            Self::Equality(words) => from(BOTH, &words),
            Self::Quotient { y, side, .. } => from(&[side], &[y]),
            Self::Automaton(y, sides) => from(sides, &[y]),
        }
    }
}

/// The answer to an [`Asked`].
pub(crate) enum Answer {
    /// A normal form, descents or a quotient. Only a quotient may be `None`.
    Letters(Option<Vec<Letter>>),
    Truth(bool),
    Automaton(Divisors),
}

impl Answer {
    pub fn letters(self) -> Option<Vec<Letter>> {
        if let Self::Letters(letters) = self { letters } else { unreachable!("letters were asked for") }
    }

    pub fn truth(self) -> bool {
        if let Self::Truth(truth) = self { truth } else { unreachable!("a truth was asked for") }
    }

    pub fn automaton(self) -> Divisors {
        if let Self::Automaton(words) = self { words } else { unreachable!("an automaton was asked for") }
    }
}

/// A method for the questions about words.
pub(crate) trait WordMethod<'a>: Method<Asked<'a>> {
    /// The answer, once a turn has ended with the method closed.
    fn answer(&mut self, asked: &Asked) -> Result<Answer>;

    /// The search for an automaton that the method has set up, which a fallback may use even unfinished.
    fn search(&self) -> Option<&Search> {
        None
    }

    /// A sentence for the user on why a method with no such search gave up.
    fn failure(&self) -> Option<String> {
        None
    }
}
