//! A connected graph with both arrows and edges, and what is known of its whole monoid.
//!
//! The files here hold the questions. Each asks the [`scheduler`](super::scheduler) to run the
//! [`methods`](super::methods).

mod listing;
mod orders;
mod race;
mod steppers;
#[cfg(test)]
mod tests;
mod words;

use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Mixed;
use super::methods::classes::{Meter, Progress};
use super::methods::enumeration::Enumeration;
use super::methods::gluing::Pieces;
use super::methods::quotients;
use super::methods::rules::Rules;
use super::methods::table::ShortlexTable;
use super::scheduler::budget::Budget;
use crate::counting::graded::Cache;
use crate::graph::{Graph, InfiniteProof};
use crate::runtime::parallel::locked;
use crate::runtime::{Error, Result, caller};
use crate::words::{Letter, Side};

/// The most submonoids that a component keeps. Fewer are kept if they have more than 16 generators.
const PARTS: usize = 1 << 10;

/// The monoid of a connected graph with both arrows and edges, with all that has been found out about it.
pub(crate) struct Component {
    pub graph: Graph,
    /// For each vertex, its number in the user's monoid, for messages.
    pub names: Vec<Letter>,
    pub budget: Arc<Budget>,
    /// Whether the monoid is finite, as far as a quotient or the cover of the graph says.
    pub by_shape: Cache<Option<bool>>,
    /// By side: the pieces of the graph and of its opposite, if it has a bridge.
    pieces: [Cache<Option<Arc<Pieces>>>; 2],
    pub size: OnceLock<usize>,
    /// A finished enumeration, until its table is needed.
    pub listed: Mutex<Option<Enumeration>>,
    pub table: OnceLock<Arc<ShortlexTable>>,
    /// A complete rewriting system, and whether it shows the monoid to be finite.
    pub rules: OnceLock<(Rules, bool)>,
    pub proof: OnceLock<InfiniteProof>,
    /// The steps that all questions about words have cost so far.
    pub spent: AtomicU64,
    pub has_had_early_completion: AtomicBool,
    pub failures: Mutex<Failures>,
    /// The submonoids that have been needed, each under its list of generators.
    parts: Mutex<FxHashMap<Vec<Letter>, Mixed>>,
    /// The words that [exclusion](super::methods::exclusion) has shown to be normal forms.
    pub least: Mutex<FxHashSet<Vec<Letter>>>,
    /// The table of all elements up to some length, and that length.
    pub ball: Mutex<Option<(Arc<ShortlexTable>, usize)>>,
    pub is_j_trivial: Cache<bool>,
}

/// The greatest budget that was not enough for a method, and a sentence on how far the method came.
#[derive(Clone)]
pub(crate) struct Failure {
    pub budget: u64,
    pub account: String,
}

#[derive(Clone, Default)]
pub(crate) struct Failures {
    pub enumeration: Option<Failure>,
    pub search: Option<Failure>,
    pub completion: Option<Failure>,
    /// Whether the completion failed only because its library was not installed.
    pub lacked_the_library: bool,
}

/// Turns [`Error::Undecided`] into `None`, for a caller that has another way to go on.
pub(crate) fn unless_undecided<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::Undecided(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

impl Component {
    pub fn new(graph: Graph, names: Vec<Letter>, budget: Arc<Budget>) -> Self {
        let (by_shape, size, listed, table, rules, proof) = Default::default();
        let (spent, failures, parts, least, ball, is_j_trivial) = Default::default();
        Self {
            graph,
            names,
            pieces: Default::default(),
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

    pub fn rules(&self) -> Option<&Rules> {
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

    /// The pieces for a question about this `side`, or `None` if the graph has no bridge. For the right side they are
    /// those of the opposite graph.
    pub fn pieces(&self, side: Side) -> Result<Option<Arc<Pieces>>> {
        let cut = || Ok(Pieces::of(&self.graph, side == Side::Right)?.map(Arc::new));
        Ok((*self.pieces[side as usize].get(cut)?).clone())
    }

    /// The submonoid that the increasing `letters` generate.
    pub fn part(&self, letters: &[Letter]) -> Result<Mixed> {
        if let Some(part) = locked(&self.parts).get(letters) {
            return Ok(part.clone());
        }
        let name = |a: Letter| self.names[letters[a as usize - 1] as usize - 1];
        let part = Mixed::of_subgraph(self.graph.restricted(letters), &name, self.budget.clone())?;
        let mut parts = locked(&self.parts);
        if parts.len() * letters.len().div_ceil(16) >= PARTS {
            parts.clear();
        }
        Ok(parts.entry(letters.into()).or_insert(part).clone())
    }

    pub fn meter(&self) -> Meter<'_> {
        Meter::new(self.budget.completer().map(|completer| completer as &dyn Progress))
    }

    /// Whether a completion has stopped unfinished. The rules that it left may still join two words.
    pub fn has_tried_to_complete(&self) -> bool {
        locked(&self.failures).completion.is_some()
    }

    /// The error for a `question`, with what has been `tried` for the question and for the whole monoid.
    pub fn undecided(&self, question: &str, tried: &[String]) -> Error {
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
