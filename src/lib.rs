//! Exact, fast computation in Hecke–Kiselman monoids, after V. Lebed, *The word problem for
//! Hecke–Kiselman monoids of type A_n and Ã_n* (arXiv:2102.08647).
//!
//! An arrow i → j means x_i x_j x_i = x_j x_i x_j = x_i x_j. Letters are 1…n, and the first letter
//! of a word acts first.
//!
//! # The families
//!
//! | Type | Graph | Element |
//! |---|---|---|
//! | [`WebMonoid`] | the paper's chain L_n and cycle C_n | [`Web`], which holds any power in O(n) numbers |
//! | [`Oriented`] | any arrows | [`Word`] |
//! | [`Mixed`] | arrows and edges; an edge i — j means only x_i x_j x_i = x_j x_i x_j | [`Word`] |
//! | [`Compact`] | the same, and quicker on a path or a cycle of edges | [`Compacted`], which holds a long element as a permutation |
//!
//! Each has the traits [`Monoid`], which reads words, [`HeckeKiselman`], which multiplies elements and
//! writes them out, and [`Family`], which counts, divides and walks.
//!
//! # The word problem
//!
//! Equal elements are equal values. An element is passed only to the monoid that made it.
//!
//! ```
//! use hkmonoid::{BigUint, HeckeKiselman, Monoid, WebMonoid};
//!
//! let c4 = WebMonoid::circular(4)?;
//! let x = c4.evaluate(&[1u8, 2, 1])?;
//! assert_eq!(x, c4.parse("x1 x2")?);
//! assert_eq!(c4.word(&x)?, [1, 2]);
//!
//! // A power is computed, and not expanded.
//! let y = c4.parse("(x4 x3 x2 x1)^1000000000000")?;
//! assert_eq!(c4.length(&y), BigUint::from(4_000_000_000_000u64));
//! # Ok::<(), hkmonoid::Error>(())
//! ```
//!
//! # Counting and dividing
//!
//! A [`Census`] counts and numbers the elements without listing them.
//!
//! ```
//! use hkmonoid::{Census, Family, Monoid, Oriented, Side};
//!
//! let k5 = Oriented::kiselman(5)?;
//! let census = k5.census()?;
//! assert_eq!(census.size()?, Some(1710u32.into()));
//! let x = census.nth(&1000u32.into())?;
//! assert_eq!(census.index(&x)?, 1000u32.into());
//!
//! let (y, prefix) = (k5.parse("x2 x1 x3")?, k5.parse("x2")?);
//! assert_eq!(k5.divide(&y, &prefix, Side::Left)?, Some(k5.parse("x1 x3")?));
//! assert!(k5.is_factor(&k5.parse("x1")?, &y)?);
//! # Ok::<(), hkmonoid::Error>(())
//! ```
//!
//! # Orders, maps and the algebra
//!
//! A [`Structure`] owns a monoid, and keeps its census and its table for the questions about the whole.
//!
//! ```
//! use hkmonoid::{Mixed, Structure};
//!
//! let a3 = Structure::new(Mixed::new(3, vec![], vec![(1, 2), (2, 3)])?);
//! assert_eq!(a3.radical_layers()?, [8, 10, 6]);
//! assert_eq!(a3.bruhat_covers()?.len(), 2 * 58);
//! # Ok::<(), hkmonoid::Error>(())
//! ```
//!
//! # A letter at a time
//!
//! A [`Walker`] multiplies in place, and can go back.
//!
//! ```
//! use hkmonoid::{Family, HeckeKiselman, Mixed};
//!
//! let a2 = Mixed::new(2, vec![], vec![(1, 2)])?;
//! let mut walker = a2.walker(&a2.identity(), true)?;
//! assert_eq!(walker.scan(&[1, 1, 2, 1])?, [1, 1, 2, 3]);
//! assert_eq!(Some(walker.element()?), a2.zero()?);
//! assert_eq!((walker.undo()?, walker.length()?), (1, 2));
//! # Ok::<(), hkmonoid::Error>(())
//! ```
//!
//! # Errors and long work
//!
//! An answer is exact, or it is an [`Error`]. Work past the [`limits`] is refused. Where a component has both
//! arrows and edges, no method is known to answer every question, so each question has a budget.
//!
//! ```
//! use hkmonoid::{Error, Family, Mixed, limits};
//!
//! let monoid = Mixed::new(4, vec![(1, 4), (4, 2), (4, 3)], vec![(2, 3)])?;
//! monoid.set_budget(1);
//! assert!(matches!(monoid.size(), Err(Error::Undecided(_))));
//! monoid.set_budget(limits::BUDGET);
//! assert!(monoid.size()?.is_some());
//! # Ok::<(), hkmonoid::Error>(())
//! ```
//!
//! The scheduler, which gives the methods their turns, logs each choice under the target
//! `hkmonoid::scheduler` of the [`log`] crate. [`set_num_threads`] sets the threads of long work, and
//! [`set_interrupt_hook`] lets you stop it.
//!
//! The feature `python` builds the Python extension, and adds nothing to this interface.
#![warn(missing_docs)]
// Some private code, such as the questions about packed arrays, has no caller but the bindings. The build with the
// feature `python` still reports whatever has no caller at all.
#![cfg_attr(not(feature = "python"), allow(dead_code, unused_imports))]

// Each part uses only those above it; `tests/layers.rs` checks that.
mod runtime;

mod kernels;

mod words;

mod graph;

mod counting;

mod arrays;

mod tables;

mod families;

mod questions;

mod algebra;

#[cfg(feature = "python")]
#[allow(missing_debug_implementations, reason = "only Python sees these classes")]
mod python;

pub use algebra::Sum;
pub use counting::{Census, Series, cayley_graph};
pub use families::mixed::Mixed;
pub use families::mixed::compact::{Compact, CompactCensus, Compacted};
pub use families::oriented::{Oriented, OrientedCensus, Word};
pub use families::webs::{
    Couple, Crossing, Diagram, Face, Failure, Move, TableChain, Web, WebCensus, WebMonoid,
};
pub use graph::{Division, Graph, HeckeKiselman, Idempotents, InfiniteProof, Rearrangements, Relation, Step};
pub use kernels::Integer;
pub use num_bigint::{BigInt, BigUint};
pub use questions::{Family, Structure, Walker};
pub use runtime::interrupt::set_interrupt_hook;
pub use runtime::parallel::{num_threads, set_num_threads};
pub use runtime::{Error, Result, limits};
pub use words::{Free, Letter, Monoid, Numbering, Reader, Side, text};
