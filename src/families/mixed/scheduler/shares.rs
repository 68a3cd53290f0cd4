//! Every share and threshold by which the scheduler divides a question's work among the methods.
//!
//! Costs are the [`Meter`](crate::families::mixed::methods::classes::Meter)'s steps, and B is the user's budget. No answer depends
//! on a number here, but a poor one wastes time, or leaves a question undecided. Each comment ends with
//! the number's source. A *hunch* has never been varied on its own and timed. After a change, run the test
//! in `pinned.rs` and `benches/mixed.py`.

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
    // What the budget buys.
    /// The steps of one search, in multiples of B. A hunch.
    pub search_steps: u64,
    /// The steps of each of a question's two accounts, in multiples of B. A hunch.
    pub question_steps: u64,
    /// The states of an enumeration, in multiples of B. A hunch.
    pub enumeration_states: u64,
    /// The nodes of a class automaton, in multiples of B. A hunch.
    pub class_nodes: u64,
    /// A word gets its steps once more for each stretch of this many letters. A hunch.
    pub stretch_for_steps: u64,
    /// A word gets its states and nodes once more for each stretch of this many letters. A hunch.
    pub stretch_for_room: u64,
    /// With more generators than this, a table may have fewer rows, as they are wider. A hunch.
    pub narrow_rows: usize,
    /// The steps of a brief question, by its letters: about what an easy table of divisors needs. A hunch.
    pub brief_question: Tariff,

    // The turns of the searches for a word.
    /// The steps of a search's first turn. A hunch.
    pub first_turn: u64,
    /// The steps, by the word's letters, for which the tables of divisors get equal turns. Only after
    /// these is it plain which table is exponential. A hunch.
    pub level_start: Tariff,
    /// The search that promises to end first gets a whole turn, and each other search a turn divided by
    /// this. A hunch.
    pub minor_part: u64,
    /// The steps that a table of divisors is expected to take for each relation that waits. An exponential
    /// table gains such relations so fast that it soon promises nothing. A hunch.
    pub steps_a_relation: u64,
    /// A full table of divisors gets as much room as a class automaton if it has this many states for each
    /// relation that waits. Measured: for 10^4 letters in `1-2, 2-3, 1-3, 1->4`, the table that goes on to
    /// close has 465 when it is full, and the other table has 46.
    pub thin_backlog: usize,
    /// The steps of a class automaton on an easy graph, by the word's letters times the pairs of generators.
    /// No class automaton starts while a table of divisors promises to need less. A hunch.
    pub easy_class: Tariff,
    /// The fallback gets only a minor turn while a class automaton looks close to its end: that is, while
    /// its promise is below this multiple of the steps given so far. A hunch.
    pub patience: u64,
    /// The fallback is tried again when the steps given have grown by this factor. A hunch.
    pub fallback_growth: u64,
    /// The steps that are counted for setting up a turn or finding a submonoid. A hunch.
    pub overhead: u64,

    // The turns of the methods for the whole monoid.
    /// The whole monoid is studied for the sake of its words each time that their steps pass a power of
    /// four above this. A hunch.
    pub first_study: u64,
    /// The steps of a study's first turn. A hunch.
    pub first_study_turn: u64,
    /// While an enumeration goes on, each other method gets the enumeration's steps divided by this.
    /// Measured: with 8, the infinite graphs on five vertices take a quarter less time, but the sizes of two
    /// large monoids on six vertices take 14 to 36% more.
    pub beside_enumeration: u64,
    /// The steps that are counted for one step of a completion. A hunch.
    pub completion_step: u64,
    /// The steps that a study must be able to give before its first completion, which may have to import
    /// the library. A hunch.
    pub first_completion: u64,
    /// If the library is imported already, a word with this many letters after cancellations gets the first
    /// completion before any search, and a shorter word gets it after one round. Measured: on four vertices
    /// that completion takes 0.3 to 1.8 ms, and in `1->2->3->1, 3-4` the searches take 0.1 ms for 30 random
    /// letters and 7 ms for 100.
    pub completed_letters: usize,
    /// The steps that each of several components gets for a first, quick test of finiteness. A hunch.
    pub quick_finiteness: u64,
    /// The steps, for each letter, that an array of words is expected to cost. A hunch.
    pub array_letter: u64,
    /// The most letters of an array that count towards a study before its words are read. A hunch.
    pub array_letters: usize,

    // The fallbacks.
    /// The most letters of a word whose normal form is sought by exclusion, or whose words are sought in a
    /// ball. A longer word has too many lesser words to go through. A hunch.
    pub short_word: usize,
    /// In an exclusion, the table of each lesser word gets the turn divided by this. A hunch.
    pub lesser_word_part: u64,
    /// The most ways to orient the edges in which two words are compared. A hunch.
    pub orientations: usize,
    /// The most subgraphs in which two words are compared. A hunch.
    pub subgraphs: usize,
    /// Each of those subgraphs gets the turn divided by this. A hunch.
    pub subgraph_part: u64,
    /// The search for a quotient among a divisor's multiples gets the turn divided by this. A hunch.
    pub multiples_part: u64,
    /// The steps, by a word's letters, that are counted for one product made as a word. A hunch.
    pub product: Tariff,

    // Balls.
    /// A ball's closure with this many states for each entry of the ball probably has an element with
    /// infinitely many divisors. The products are then better found one by one, as words. A hunch.
    pub sparse_ball: usize,
    /// Beside such a closure, the products as words get this multiple of the closure's turn. A hunch.
    pub sparse_ball_turns: u64,
    /// Where some word has needed an exclusion, a ball first tries its products as words, with a search's
    /// steps divided by this. A hunch.
    pub ball_by_words_part: u64,

    // The search for a word of infinite order.
    /// The most vertices of a subgraph in which words are tried. A hunch.
    pub order_vertices: usize,
    /// The most subgraphs of one size in which words are tried. A hunch.
    pub order_subgraphs: usize,
    /// The most letters of a word that a guide offers. A hunch.
    pub guided_letters: usize,
    /// The most states of each table that tests such a word. A hunch.
    pub guided_states: usize,

    // Powers of one element.
    /// The proof that an element's powers all differ gets a search's states divided by this. A hunch.
    pub order_states_part: usize,
    /// The same proof gets a search's steps divided by this. A hunch.
    pub order_steps_part: u64,
    /// How often an element is squared in the search for an idempotent. A hunch.
    pub squares: usize,

    // Words that arrive in parts.
    /// Of a walker's two followers, the one that has read more letters gets this multiple of the other's
    /// steps. A hunch.
    pub leading_follower: u64,
    /// A reader's prefix with at least this many letters gets the whole budget for its normal form, and not
    /// just a brief question. A hunch.
    pub burdensome_prefix: usize,
}

pub(crate) const SHARES: Shares = Shares {
    search_steps: 100,
    question_steps: 500,
    enumeration_states: 20,
    class_nodes: 10,
    stretch_for_steps: 1000,
    stretch_for_room: 100_000,
    narrow_rows: 16,
    brief_question: Tariff { fixed: 1 << 18, each: 128 },

    first_turn: 1 << 14,
    level_start: Tariff { fixed: 1 << 15, each: 20 },
    minor_part: 16,
    steps_a_relation: 400,
    thin_backlog: 100,
    easy_class: Tariff { fixed: 1 << 20, each: 64 },
    patience: 64,
    fallback_growth: 4,
    overhead: 128,

    first_study: 1 << 14,
    first_study_turn: 1 << 12,
    beside_enumeration: 16,
    completion_step: 250,
    first_completion: 1 << 20,
    completed_letters: 32,
    quick_finiteness: 1 << 20,
    array_letter: 32,
    array_letters: 1 << 19,

    short_word: 24,
    lesser_word_part: 32,
    orientations: 256,
    subgraphs: 16,
    subgraph_part: 8,
    multiples_part: 4,
    product: Tariff { fixed: 32, each: 1 },

    sparse_ball: 16,
    sparse_ball_turns: 4,
    ball_by_words_part: 4,

    order_vertices: 12,
    order_subgraphs: 4096,
    guided_letters: 64,
    guided_states: 1 << 12,

    order_states_part: 16,
    order_steps_part: 4,
    squares: 16,

    leading_follower: 4,
    burdensome_prefix: 1 << 22,
};
