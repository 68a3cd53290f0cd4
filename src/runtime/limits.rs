//! The sizes past which work is refused with [`Error::Limit`](crate::Error::Limit).

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Result, brief, refuse};

/// Generators of a monoid.
pub const GENERATORS: u32 = 10_000_000;
/// Arrows of a graph, and defining relations listed at once.
pub const ARROWS: usize = 10_000_000;
/// Letters of a word that is written out.
pub const LETTERS: usize = 100_000_000;
/// Brackets open at once.
pub const NESTING: usize = 1000;
/// Decimal digits of an exponent.
pub const EXPONENT_DIGITS: usize = 100_000;
/// Bits of the number of turns round the cylinder. Any such number is a valid exponent, so
/// every element that exists can be printed and read back.
pub(crate) const TURN_BITS: u64 = 332_190;
/// Crossings of a diagram.
pub const CROSSINGS: usize = 10_000_000;
/// Places by which an extended diagram is twisted.
pub const TWIST: u64 = 1_000_000_000_000_000;
/// Bigons or triangles listed at once.
pub const FACES: usize = 1_000_000;
/// Letters in all the words of a proof.
pub const PROOF_LETTERS: usize = 20_000_000;
/// Decimal digits of a count.
pub const COUNT_DIGITS: usize = 1_000_000;
/// Steps, each about an addition of machine words, of one count by length.
pub const COUNT_STEPS: f64 = 4e9;
/// Vertices of a Kiselman monoid whose size is computed.
pub(crate) const KISELMAN: u32 = 24;
/// Bits in all the counts by length of a tree together.
pub(crate) const TREE_BITS: u64 = 1 << 24;
/// Vertices of a connected component that is counted by its automaton.
pub const AUTOMATON_VERTICES: u32 = 128;
/// States of that automaton.
pub const AUTOMATON_STATES: usize = 2_000_000;
/// Steps, each of a few nanoseconds, in building it for a graph of edges, and in making it smaller.
pub(crate) const AUTOMATON_STEPS: usize = 2_000_000_000;
/// Letters of an element of an infinite [`Oriented`](crate::Oriented) monoid that has an index.
pub const NUMBERED_LETTERS: usize = 1_000_000;
/// Words visited in the search for one step of a proof, where a graph has arrows and edges.
pub(crate) const PROOF_WORDS: usize = 1_000_000;
/// The budget that a [`Mixed`](crate::Mixed) monoid starts with.
pub const BUDGET: u64 = 1_000_000;
/// Prefixes tried in the search for a two-sided divisor.
pub(crate) const PREFIXES: usize = 1_000_000;
/// Steps, each of a few nanoseconds, of a search for divisors, a subset, a count of words or of
/// homomorphisms, a counterexample or an isomorphism.
pub(crate) const SEARCH_STEPS: f64 = 4e9;
/// Vertices of an infinite component with arrows and edges that is checked to be J-trivial.
pub(crate) const J_TRIVIAL_VERTICES: usize = 16;
/// Threads.
pub const THREADS: usize = 1024;
/// Entries of an action that shows two words to differ.
pub(crate) const ACTION_ENTRIES: usize = 10_000_000;
/// Products, each of about a nanosecond, in deciding an identity of a cycle.
pub(crate) const CYCLE_PRODUCTS: f64 = 2e11;
/// Generators of a monoid whose quiver is computed.
pub(crate) const QUIVER_GENERATORS: u32 = 12;
/// Elements of a monoid whose quiver needs a search.
pub(crate) const QUIVER_ELEMENTS: u32 = 100_000_000;
/// Idempotents of a monoid into which homomorphisms are sought.
pub(crate) const IDEMPOTENTS: usize = 1 << 18;
/// Generators of either monoid, there.
pub(crate) const MAPPED_GENERATORS: u32 = 1024;
/// Vertices of a graph whose isomorphisms are sought.
pub(crate) const ISOMORPHISM_VERTICES: u32 = 10_000;

pub(crate) fn generators(n: u64) -> Result<u32> {
    if n > u64::from(GENERATORS) {
        refuse!(Limit, "a monoid may have at most {GENERATORS} generators");
    }
    Ok(n as u32)
}

pub(crate) fn arrows(count: u64) -> Result<()> {
    if count > ARROWS as u64 {
        refuse!(Limit, "a graph may have at most {ARROWS} arrows");
    }
    Ok(())
}

/// `count` as a number of letters that may be written out.
pub(crate) fn letters(count: impl Into<BigUint>) -> Result<usize> {
    let count = count.into();
    match count.to_usize() {
        Some(count) if count <= LETTERS => Ok(count),
        _ => {
            refuse!(Limit, "the word would have {} letters; at most {LETTERS} are written out", brief(&count))
        }
    }
}

pub(crate) fn exponent(k: &BigUint) -> Result<()> {
    if k.bits() > TURN_BITS && *k >= BigUint::from(10u32).pow(EXPONENT_DIGITS as u32) {
        refuse!(Limit, "an exponent may have at most {EXPONENT_DIGITS} digits");
    }
    Ok(())
}
