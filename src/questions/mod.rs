//! What works on any family through the traits: the divisibility orders, the algebra's Cartan
//! matrix and quiver, subsets, counts of words, homomorphisms, actions, identities, rewriting
//! rules, proofs that words differ, and walkers on a table.

pub(crate) mod algebra;
pub(crate) mod batch;
pub(crate) mod bruhat;
mod factors;
mod family;
pub(crate) mod hasse;
pub(crate) mod homomorphisms;
pub(crate) mod identities;
pub(crate) mod isomorphisms;
pub(crate) mod maps;
pub(crate) mod rewriting;
mod search;
pub(crate) mod separation;
mod structure;
pub(crate) mod subsets;
mod tabulating;
pub(crate) mod updates;
mod walker;
pub(crate) mod word_counts;

use num_bigint::BigUint;

pub(crate) use factors::is_factor;
pub use family::Family;
pub use structure::Structure;
pub use walker::Walker;

use crate::counting::{Census, Counted};
use crate::runtime::{Result, refuse};

/// The size of a monoid that must be finite for `what`.
fn finite_size<M: Counted>(monoid: &M, census: &M::OwnCensus, what: &str) -> Result<BigUint> {
    let Some(size) = census.size()? else {
        refuse!(Infinite, "{monoid} is infinite, and {what} needs a finite monoid")
    };
    Ok(size)
}
