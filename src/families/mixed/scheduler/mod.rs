//! Which method has the next turn, and for how many steps. No method is known to work always, so the
//! methods take turns of growing length.
//!
//! A method implements [`turns::Method`], and one loop in [`turns`] runs and logs all turns. A *policy* makes that
//! loop's choices from what the methods say of themselves: [`word`] for a question about words, [`whole`] for a
//! study of the whole monoid, and [`walk`] for a walker. The numbers are in [`shares`], the accounts in [`budget`],
//! and B below is the user's budget.
//!
//! A question about words tries these in order:
//!
//! | Method | Starts | May spend |
//! |---|---|---|
//! | gluing along bridges, if there is one | at once, or as a class automaton does if one infinite piece is most of the graph | for each piece, the states of a table; 100 B steps, and as many for each 1,000 letters |
//! | the table of divisors, on each side | unless gluing promises to be quicker | B states, or 10 B if few relations wait, and 100 B steps; as many again for each 10^5 letters |
//! | the first completion of an infinite monoid | at once for a long word, if the library is imported | about 4,000 steps of its own, once |
//! | the question's own fallback, such as a quotient | after the first turn | as much as a turn |
//! | the class automaton, on each side | when no table promises to be quicker | 100 B steps, and as many for each 1,000 letters that it has read |
//! | the whole monoid | once words have cost something, unless the graph is large and has a bridge | as much as words have, and at last all it may |
//!
//! A study of the whole monoid tries these:
//!
//! | Method | May spend |
//! |---|---|
//! | the enumeration | 20 B states |
//! | the search for a word of infinite order | 100 B steps |
//! | completion | B steps of its own |
//!
//! A method for the whole monoid is given up only for a budget that it has had in full, and it takes the
//! same course at each try. So no failure makes a later question fail.

pub(super) mod asking;
pub(super) mod budget;
#[cfg(test)]
mod pinned;
pub(super) mod retry;
pub(super) mod shares;
mod studying;
pub(super) mod turns;
pub(super) mod walk;
pub(super) mod whole;
pub(super) mod word;

/// The target under which the choices are logged, at the level `Debug`.
pub(crate) const LOG: &str = "hkmonoid::scheduler";
