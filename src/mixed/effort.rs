//! How much work a monoid may do on one question, and who helps with it and watches it.
//!
//! A step is one look at the relations of two letters at one state: some tens of nanoseconds.

use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::graph::{Graph, Relation};
use crate::runtime::{Result, interrupt, limits, parallel};
use crate::words::Letter;

/// What the crate does not do itself: Knuth–Bendix completion, and showing progress.
pub(crate) trait Assistant: Send + Sync + RefUnwindSafe {
    /// Goes on until it has taken that many of its own `steps` in all. It gives a complete shortlex
    /// rewriting system, or else says how far it has come.
    fn complete(&self, graph: &Graph, steps: u64) -> Result<std::result::Result<Vec<Relation>, String>>;

    /// Whether the rules of an unfinished completion take both words to one.
    fn joins(&self, graph: &Graph, u: &[Letter], v: &[Letter]) -> Result<bool>;

    /// Refuses if there can be no completion at all.
    fn require(&self) -> Result<()>;

    /// Shows the states of a table that is growing, or `None` when it has stopped.
    fn show(&self, states: Option<usize>) -> Result<()>;
}

/// Shared by a monoid and its submonoids.
pub(super) struct Effort {
    budget: AtomicU64,
    assistant: Option<Box<dyn Assistant>>,
}

/// The most states and steps of one table.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub states: usize,
    pub steps: u64,
}

impl Effort {
    pub fn new(assistant: Option<Box<dyn Assistant>>) -> Self {
        Self { budget: limits::BUDGET.into(), assistant }
    }

    pub fn budget(&self) -> u64 {
        self.budget.load(Relaxed)
    }

    pub fn set_budget(&self, budget: u64) {
        self.budget.store(budget, Relaxed);
    }

    /// None on a worker, which must not wait for the interpreter.
    pub fn assistant(&self) -> Option<&dyn Assistant> {
        self.assistant.as_deref().filter(|_| !parallel::is_worker())
    }

    /// For the divisors of a word, or for a ball, in `n` letters.
    pub fn for_words(&self, n: usize) -> Allowance {
        self.allowance(n, 1, 100)
    }

    /// For a whole monoid. Its steps are bounded by its states.
    pub fn for_elements(&self, n: usize) -> Allowance {
        self.allowance(n, 20, u64::MAX)
    }

    /// The steps of a search for a word of infinite order.
    pub fn for_search(&self) -> u64 {
        self.budget().saturating_mul(100)
    }

    /// Past 16 letters the rows are wider, and so they are fewer.
    fn allowance(&self, n: usize, states: u64, steps: u64) -> Allowance {
        let states = self.budget().saturating_mul(16 * states) / n.max(16) as u64;
        Allowance { states: states.min(1 << 30) as usize, steps: self.budget().saturating_mul(steps) }
    }
}

/// Counts the steps of one question, lets Ctrl-C in, and shows progress.
pub(super) struct Meter<'a> {
    pub steps: u64,
    paused: u64,
    shown: u64,
    assistant: Option<&'a dyn Assistant>,
}

impl<'a> Meter<'a> {
    pub fn new(effort: &'a Effort) -> Self {
        Self { steps: 0, paused: 0, shown: 0, assistant: effort.assistant() }
    }

    /// Adds `steps`, on a table that has these `states`.
    #[inline]
    pub fn add(&mut self, steps: usize, states: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps - self.paused < 1 << 12 { Ok(()) } else { self.pause(states) }
    }

    fn pause(&mut self, states: usize) -> Result<()> {
        interrupt::tick(8 * (self.steps - std::mem::replace(&mut self.paused, self.steps)) as usize)?;
        if let Some(assistant) =
            self.assistant.filter(|_| self.steps >= (1 << 24).max(self.shown + (1 << 21)))
        {
            self.shown = self.steps;
            assistant.show(Some(states))?;
        }
        Ok(())
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        if let Some(assistant) = self.assistant.filter(|_| self.shown > 0) {
            // Clearing a line has no failure that the caller could act on.
            let _ = assistant.show(None);
        }
    }
}
