//! What a monoid shares with its submonoids, and what the question at hand has left to spend.

use std::cell::Cell;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::shares::SHARES;
use crate::families::mixed::methods::classes::{Progress, Room};
use crate::graph::{Graph, Relation};
use crate::runtime::{Result, limits, parallel};
use crate::words::Letter;

/// The most states of a table or nodes of an automaton, as their numbers have 31 bits.
const MOST_STATES: u64 = 1 << 30;
/// The steps of one search, for each unit of the budget.
const SEARCH_STEPS: u64 = 100;
/// The steps of each of a question's accounts, for each unit of the budget.
const QUESTION_STEPS: u64 = 500;
/// The states of an enumeration, for each unit of the budget.
const ENUMERATION_STATES: u64 = 20;
/// The nodes of a class automaton, for each unit of the budget.
const CLASS_NODES: u64 = 10;
/// A word gets its steps once more for each stretch of this many letters.
const STRETCH_FOR_STEPS: u64 = 1000;
/// A word gets its states and nodes once more for each stretch of this many letters.
const STRETCH_FOR_ROOM: u64 = 100_000;
/// With more generators than this, a table may have fewer rows, as they are wider.
pub(crate) const NARROW_ROWS: usize = 16;

/// Knuth–Bendix completion, which the crate does not do itself.
pub(crate) trait Completer: Progress + Send + Sync + RefUnwindSafe {
    /// Completes the defining relations, pausing at each of the `stops`, which count the completion's own
    /// steps. Gives a complete shortlex rewriting system, or else a sentence on how far the completion came.
    fn complete(&self, graph: &Graph, stops: &[u64]) -> Result<std::result::Result<Vec<Relation>, String>>;

    /// Whether the rules of an unfinished completion take both words to one.
    fn joins(&self, graph: &Graph, u: &[Letter], v: &[Letter]) -> Result<bool>;

    /// Whether the library that does the completion can be imported at the moment.
    fn is_installed(&self) -> Result<bool>;

    /// Whether that library has been imported already, so that a first completion costs only its own steps.
    fn is_imported(&self) -> Result<bool>;

    /// Refuses if there can be no completion at all.
    fn require(&self) -> Result<()>;
}

/// The user's budget, which buys steps and states, and the completion that goes with it.
pub(crate) struct Budget {
    amount: AtomicU64,
    completer: Option<Box<dyn Completer>>,
}

impl Budget {
    pub fn new(completer: Option<Box<dyn Completer>>) -> Self {
        Self { amount: limits::BUDGET.into(), completer }
    }

    pub fn get(&self) -> u64 {
        self.amount.load(Relaxed)
    }

    pub fn set(&self, amount: u64) {
        self.amount.store(amount, Relaxed);
    }

    /// The completion, if there is one. A worker thread gets none, as a worker must not wait for the interpreter.
    pub fn completer(&self) -> Option<&dyn Completer> {
        self.completer.as_deref().filter(|_| !parallel::is_worker())
    }

    /// `each` for each unit of the budget, and as much again for each `stretch` of the `letters`.
    fn times(&self, each: u64, letters: usize, stretch: u64) -> u64 {
        let whole = u128::from(self.get().saturating_mul(each));
        (whole + whole * letters as u128 / u128::from(stretch)).min(u128::from(u64::MAX / 4)) as u64
    }

    /// The rows of a table in `n` generators that gets `each` narrow rows for each unit of the budget.
    fn rows(&self, each: u64, n: usize, letters: usize) -> usize {
        let (rows, narrow) = (self.times(each, letters, STRETCH_FOR_ROOM), NARROW_ROWS);
        (rows.saturating_mul(narrow as u64) / n.max(narrow) as u64).min(MOST_STATES) as usize
    }

    /// The memory of a search for a word that has that many `letters`, of which `n` differ.
    pub fn room(&self, n: usize, letters: usize) -> Room {
        Room { states: self.rows(1, n, letters), rows: self.rows(CLASS_NODES, n, letters) }
    }

    /// The steps of a search that has read that many `letters`.
    pub fn steps(&self, letters: usize) -> u64 {
        self.times(SEARCH_STEPS, letters, STRETCH_FOR_STEPS)
    }

    /// The steps of a table of divisors, which grow with the word's `letters` only as its states do.
    pub fn table_steps(&self, letters: usize) -> u64 {
        self.times(SEARCH_STEPS, letters, STRETCH_FOR_ROOM)
    }

    /// The states of an enumeration in `n` generators, which bound its steps too.
    pub fn elements(&self, n: usize) -> usize {
        self.rows(ENUMERATION_STATES, n, 0)
    }

    /// Opens a question about words of that many `letters`.
    pub fn question(&self, letters: usize) -> Question {
        Question::open(self.times(QUESTION_STEPS, letters, STRETCH_FOR_STEPS))
    }

    /// About as many steps as an easy table of divisors needs for that many `letters`.
    pub fn brief_steps(&self, letters: usize) -> u64 {
        SHARES.brief_question.at(letters).min(self.steps(letters))
    }

    /// Opens a question that gets only the [`Self::brief_steps`].
    pub fn brief_question(&self, letters: usize) -> Question {
        Question::open(self.brief_steps(letters))
    }
}

/// What a question spends its steps on. Each account has the question's whole allowance.
#[derive(Clone, Copy)]
pub(crate) enum Account {
    /// The searches for words and balls.
    Words,
    /// The studies of a whole monoid that are made only to help those searches.
    Studies,
    /// Gluing along bridges, which so takes nothing from the methods that must answer where it cannot.
    Gluing,
}

thread_local! {
    /// The steps that each account has spent since this thread's outermost question was opened.
    static SPENT: Cell<[u64; 3]> = const { Cell::new([0; 3]) };
    /// The value of `SPENT` at which the innermost question must end, or `None` outside any question.
    static CEILINGS: Cell<Option<[u64; 3]>> = const { Cell::new(None) };
}

/// An open question. While it lives, the questions that this thread asks on the way, in any monoid, spend
/// from its accounts.
pub(crate) struct Question {
    /// The ceilings of the question around this one, which hold again when this one ends.
    outer: Option<[u64; 3]>,
}

impl Question {
    /// Opens a question whose accounts may each spend that many `steps`, but no more than an outer
    /// question has left.
    pub fn open(steps: u64) -> Self {
        let ceiling = |account| Self::spent(account) + steps.min(Self::left(account));
        Self {
            outer: CEILINGS.replace(Some([Account::Words, Account::Studies, Account::Gluing].map(ceiling))),
        }
    }

    pub fn is_outermost(&self) -> bool {
        self.outer.is_none()
    }

    pub fn spent(account: Account) -> u64 {
        SPENT.get()[account as usize]
    }

    /// The steps that the innermost question may still spend. Outside any question there is no bound.
    pub fn left(account: Account) -> u64 {
        CEILINGS
            .get()
            .map_or(u64::MAX, |ceilings| ceilings[account as usize].saturating_sub(Self::spent(account)))
    }

    pub fn spend(account: Account, steps: u64) {
        if CEILINGS.get().is_some() {
            let mut spent = SPENT.get();
            spent[account as usize] += steps;
            SPENT.set(spent);
        }
    }
}

impl Drop for Question {
    fn drop(&mut self) {
        CEILINGS.set(self.outer);
        if self.is_outermost() {
            SPENT.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Account::Words, Question};

    #[test]
    fn an_inner_question_spends_from_the_outer_one_and_cannot_raise_it() {
        let outer = Question::open(100);
        let greedy = Question::open(1000);
        Question::spend(Words, 30);
        assert_eq!(Question::left(Words), 70);
        let modest = Question::open(10);
        Question::spend(Words, 4);
        assert_eq!(Question::left(Words), 6);
        drop((modest, greedy));
        assert_eq!(Question::left(Words), 66);
        drop(outer);
        assert_eq!((Question::spent(Words), Question::left(Words)), (0, u64::MAX));
    }
}
