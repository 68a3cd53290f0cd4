//! Exact, fast computation in Hecke–Kiselman monoids, after V. Lebed, *The word problem for
//! Hecke–Kiselman monoids of type A_n and Ã_n* (arXiv:2102.08647).
//!
//! An arrow i → j means x_i x_j x_i = x_j x_i x_j = x_i x_j. Letters are 1…n, and the first letter
//! of a word acts first.
//!
//! ```
//! use hkmonoid::{HeckeKiselman, Monoid, WebMonoid};
//!
//! let c4 = WebMonoid::circular(4)?;
//! let x = c4.evaluate(&[1u8, 2, 1])?;
//! assert_eq!(x, c4.parse("x1 x2")?);
//! assert_eq!(c4.word(&x)?, [1, 2]);
//! # Ok::<(), hkmonoid::Error>(())
//! ```
#![warn(missing_docs)]
// Some of the crate, such as the packed arrays, has no caller but the bindings.
#![cfg_attr(not(feature = "python"), allow(dead_code, unused_imports))]

// Each part uses only those above it; `tests/layers.rs` checks that.
mod runtime;

mod kernels;

mod words;

mod graph;

mod classes;

mod counting;

mod arrays;

mod tables;

mod webs;

mod oriented;

mod coxeter;

mod mixed;

mod compact;

mod structure;

mod algebra;

#[cfg(feature = "python")]
mod python;

pub use counting::{Census, Series, cayley_graph};
pub use graph::{Graph, HeckeKiselman, Idempotents, InfiniteProof, Rearrangements, Relation, Step};
pub use kernels::Integer;
pub use mixed::Mixed;
pub use num_bigint::{BigInt, BigUint};
pub use oriented::{Oriented, OrientedCensus, Word};
pub use runtime::interrupt::set_interrupt_hook;
pub use runtime::parallel::{num_threads, set_num_threads};
pub use runtime::{Error, Result, limits};
pub use structure::{Family, Walker};
pub use webs::{Couple, Crossing, Diagram, Face, Failure, Move, TableChain, Web, WebCensus, WebMonoid};
pub use words::{Free, Letter, Monoid, Numbering, Reader, Side, text};
