//! The shares by which the scheduler divides a question's work among the methods.
//!
//! Costs are the [`Meter`](crate::families::mixed::methods::classes::Meter)'s steps. No answer depends on a number
//! here, but a poor one wastes time, or leaves a question undecided. Each number has been measured. Unless its comment
//! says otherwise, the number was halved and doubled, and the comment ends with the greatest factor by which each
//! change multiplied, or divided, the steps of a question in `pinned.rs`. After a change, run that test and
//! `benches/mixed.py`. What the budget buys is in `budget.rs`, and a bound of one method stands with that method.

/// A number of steps that grows with the length of a word.
#[derive(Clone, Copy)]
pub(crate) struct Tariff {
    pub fixed: u64,
    pub each: u64,
}

impl Tariff {
    pub fn at(self, count: usize) -> u64 {
        self.fixed.saturating_add(self.each.saturating_mul(count as u64))
    }
}

pub(crate) struct Shares {
    // The turns of the methods for a word.
    /// The steps of a method's first turn. Halved: 0.5, doubled: 3.0.
    pub first_turn: u64,
    /// The steps, by the word's letters, for which the tables of divisors get equal turns. Only after
    /// these is it plain which table is exponential. Halved: 0.9, doubled: 1.2.
    pub level_start: Tariff,
    /// The method that promises to end first gets a whole turn, and each other method a turn divided by this.
    /// So does each of the many small searches within a fallback. Halved: 1.2, doubled: 3.0.
    pub minor_part: u64,
    /// The steps that a table of divisors is expected to take for each relation that waits. An exponential
    /// table gains such relations so fast that it soon promises nothing. Halved: 1.3, doubled: 0.7.
    pub steps_a_relation: u64,
    /// A full table of divisors gets as much room as a class automaton if it has this many states for each
    /// relation that waits. For 10^4 letters in `1-2, 2-3, 1-3, 1->4`, the table that goes on to close has 465
    /// when it is full, and the other table has 46.
    pub thin_backlog: usize,
    /// The steps of a class automaton on an easy graph, by the word's letters times the pairs of generators.
    /// No class automaton starts while another method promises to need less. Halved: 0.7, doubled: 2.5.
    pub easy_class: Tariff,
    /// A fallback is tried again when the steps given have grown by this factor. A fallback that makes one search
    /// of its own gives that search its steps divided by this. Halved: 1.2, doubled: 1.5.
    pub growth: u64,
    /// The steps that are counted for setting up a turn or finding a submonoid. Halved: 1.1, doubled: 3.1.
    pub overhead: u64,

    // The turns of the methods for the whole monoid.
    /// The whole monoid is studied for the sake of its words each time that their steps pass a power of
    /// four above this. Halved: 0.3, doubled: no change.
    pub first_study: u64,
    /// The steps of a study's first turn. Halved: no change, doubled: 0.97.
    pub first_study_turn: u64,
    /// While an enumeration goes on, each other method gets the enumeration's steps divided by this.
    /// With 8, the infinite graphs on five vertices take a quarter less time, but the sizes of two
    /// large monoids on six vertices take 14 to 36% more.
    pub beside_enumeration: u64,
    /// If the library is imported already, a word with this many letters after cancellations gets the first
    /// completion before any search, and a shorter word gets it after one round. On four vertices
    /// that completion takes 0.3 to 1.8 ms, and in `1->2->3->1, 3-4` the searches take 0.1 ms for 30 random
    /// letters and 7 ms for 100.
    pub completed_letters: usize,

    // Words that arrive in parts.
    /// The steps of a brief question, by its letters: about what an easy table of divisors needs.
    /// Halved: 1.03, doubled: 0.9.
    pub brief_question: Tariff,
    /// Of a walker's followers, the one that has read most letters gets up to this multiple of another's steps.
    /// Halved: 1.15, doubled: 0.95.
    pub leading_follower: u64,
}

pub(crate) const SHARES: Shares = Shares {
    first_turn: 1 << 14,
    level_start: Tariff { fixed: 1 << 15, each: 20 },
    minor_part: 16,
    steps_a_relation: 400,
    thin_backlog: 100,
    easy_class: Tariff { fixed: 1 << 20, each: 64 },
    growth: 4,
    overhead: 128,

    first_study: 1 << 14,
    first_study_turn: 1 << 12,
    beside_enumeration: 16,
    completed_letters: 32,

    brief_question: Tariff { fixed: 1 << 18, each: 128 },
    leading_follower: 16,
};
