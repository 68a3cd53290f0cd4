//! A connected graph with both arrows and edges, and what is known of its whole monoid.
//!
//! | For | Files |
//! |---|---|
//! | which method is tried when, and what it may spend | `choice/`, with the numbers in `shares` and the accounts in `budget` |
//! | carrying those choices out | `asking` for words, `studying` for the whole monoid, `retry` |
//! | the methods for a word | `search`, `divisors`, `exclusion`, `quotients` |
//! | the methods for the whole monoid | `enumeration`, `table`, `infinite_order` with its `guide`; `rules` for what a completion finds |
//! | the questions | `words`, `ball`, `orders`, `listing`, `derivations` |
//! | a letter at a time | `steppers`, `race` |

mod asking;
mod ball;
mod budget;
mod choice;
mod derivations;
mod divisors;
mod enumeration;
mod exclusion;
mod guide;
mod infinite_order;
mod listing;
mod orders;
#[cfg(test)]
mod pinned;
pub(super) mod quotients;
mod race;
mod retry;
mod rules;
mod search;
mod shares;
mod steppers;
mod studying;
mod table;
#[cfg(test)]
mod tests;
mod words;

use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use ball::ByBalls;
pub(super) use budget::Budget;
pub(crate) use budget::Completer;
pub(crate) use choice::LOG;
pub(super) use choice::whole::Goal;
pub(crate) use divisors::{content, renamed};
use enumeration::Enumeration;
use rules::Rules;
pub(super) use shares::SHARES;
use table::ShortlexTable;

use super::Mixed;
use super::methods::classes::{Meter, Progress};
use crate::counting::graded::Cache;
use crate::graph::{Graph, InfiniteProof};
use crate::runtime::parallel::locked;
use crate::runtime::{Error, Result, caller};
use crate::words::Letter;

/// The most submonoids that a component keeps. Fewer are kept if they have more than 16 generators.
const PARTS: usize = 1 << 10;

/// The monoid of a connected graph with both arrows and edges, with all that has been found out about it.
pub(super) struct Component {
    graph: Graph,
    budget: Arc<Budget>,
    /// Whether the monoid is finite, as far as a quotient or the cover of the graph says.
    by_shape: Cache<Option<bool>>,
    size: OnceLock<usize>,
    /// A finished enumeration, until its table is needed.
    listed: Mutex<Option<Enumeration>>,
    table: OnceLock<Arc<ShortlexTable>>,
    /// A complete rewriting system, and whether it shows the monoid to be finite.
    rules: OnceLock<(Rules, bool)>,
    proof: OnceLock<InfiniteProof>,
    /// The steps that all questions about words have cost so far.
    spent: AtomicU64,
    has_had_early_completion: AtomicBool,
    failures: Mutex<Failures>,
    /// The submonoids that have been needed, each under its list of generators.
    parts: Mutex<FxHashMap<Vec<Letter>, Mixed>>,
    /// The words that [exclusion] has shown to be normal forms.
    least: Mutex<FxHashSet<Vec<Letter>>>,
    /// The table of all elements up to some length, and that length.
    ball: Mutex<Option<(Arc<ShortlexTable>, usize)>>,
    is_j_trivial: Cache<bool>,
}

/// The greatest budget that was not enough for a method, and a sentence on how far the method came.
#[derive(Clone)]
struct Failure {
    budget: u64,
    account: String,
}

#[derive(Clone, Default)]
struct Failures {
    enumeration: Option<Failure>,
    search: Option<Failure>,
    completion: Option<Failure>,
    /// Whether the completion failed only because its library was not installed.
    lacked_the_library: bool,
}

/// Turns [`Error::Undecided`] into `None`, for a caller that has another way to go on.
pub(crate) fn unless_undecided<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::Undecided(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

impl Component {
    pub fn new(graph: Graph, budget: Arc<Budget>) -> Self {
        let (by_shape, size, listed, table, rules, proof) = Default::default();
        let (spent, failures, parts, least, ball, is_j_trivial) = Default::default();
        Self {
            graph,
            budget,
            by_shape,
            size,
            listed,
            table,
            rules,
            proof,
            spent,
            has_had_early_completion: false.into(),
            failures,
            parts,
            least,
            ball,
            is_j_trivial,
        }
    }

    pub fn n(&self) -> usize {
        self.graph.n() as usize
    }

    /// The number of elements, if an enumeration has ended.
    pub fn size(&self) -> Option<usize> {
        self.size.get().copied()
    }

    pub fn table(&self) -> Option<&Arc<ShortlexTable>> {
        self.table.get()
    }

    fn rules(&self) -> Option<&Rules> {
        self.rules.get().map(|rules| &rules.0)
    }

    pub fn proof(&self) -> Option<&InfiniteProof> {
        self.proof.get()
    }

    pub fn has_normal_forms(&self) -> bool {
        self.table().is_some() || self.rules().is_some()
    }

    /// Whether the monoid is finite, if that is known by now.
    pub fn finiteness(&self) -> Result<Option<bool>> {
        let found = self
            .size()
            .map(|_| true)
            .or(self.proof().map(|_| false))
            .or(self.rules.get().map(|rules| rules.1));
        if found.is_some() {
            Ok(found)
        } else {
            Ok(*self.by_shape.get(|| quotients::finiteness(&self.graph))?)
        }
    }

    /// The submonoid that the increasing `letters` generate.
    fn part(&self, letters: &[Letter]) -> Result<Mixed> {
        if let Some(part) = locked(&self.parts).get(letters) {
            return Ok(part.clone());
        }
        let part = Mixed::of_graph(self.graph.restricted(letters), self.budget.clone())?;
        let mut parts = locked(&self.parts);
        if parts.len() * letters.len().div_ceil(16) >= PARTS {
            parts.clear();
        }
        Ok(parts.entry(letters.into()).or_insert(part).clone())
    }

    fn meter(&self) -> Meter<'_> {
        Meter::new(self.budget.completer().map(|completer| completer as &dyn Progress))
    }

    /// Whether a completion has stopped unfinished. The rules that it left may still join two words.
    fn has_tried_to_complete(&self) -> bool {
        locked(&self.failures).completion.is_some()
    }

    /// The error for a `question`, with what has been `tried` for the question and for the whole monoid.
    fn undecided(&self, question: &str, tried: &[String]) -> Error {
        let Failures { enumeration, search, completion, .. } = locked(&self.failures).clone();
        let infinite = (self.finiteness() == Ok(Some(false))).then(|| "the monoid is infinite".into());
        let whole = [enumeration, search, completion].into_iter().flatten().map(|failure| failure.account);
        let accounts: Vec<String> = tried.iter().cloned().chain(infinite).chain(whole).collect();
        let more = self.budget.get().saturating_mul(10).max(10_000);
        let advice = if caller::is_python() {
            format!("set M.budget = {more}")
        } else {
            format!("call set_budget({more})")
        };
        Error::Undecided(format!(
            "undecided: {question}, in a component with {} vertices, arrows and edges: {}. To try for longer, {advice}",
            self.n(),
            accounts.join("; "),
        ))
    }
}
