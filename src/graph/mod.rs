//! Graphs and what their relations do to words: commutation, cancellation and derivations.

mod arrows;
mod cancellation;
#[cfg(feature = "python")]
mod class;
pub(crate) mod commutation;
mod idempotents;
mod infinite;
mod monoid;
mod numbered;
pub(crate) mod proof;
mod shortest_words;
#[cfg(feature = "python")]
mod structure;

pub(crate) use arrows::bit;
pub use arrows::{Graph, Relation};
pub(crate) use cancellation::{Sweep, absorbs, shorten, shorten_briefly};
pub use idempotents::Idempotents;
pub use infinite::InfiniteProof;
pub(crate) use infinite::arrow_on_a_cycle;
pub use monoid::HeckeKiselman;
pub(crate) use monoid::{Divisible, generators};
pub(crate) use numbered::Numbered;
pub use proof::Step;
pub(crate) use shortest_words::Prefixes;
pub use shortest_words::Rearrangements;
#[cfg(feature = "python")]
pub(crate) use {
    class::WordClass,
    monoid::graph_of,
    structure::{Division, LetterSet, Structured},
};
