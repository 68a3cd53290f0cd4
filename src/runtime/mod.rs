//! What all the other parts run on: errors, limits, memory, interrupts, threads, bit sets and a sort.

mod bitset;
pub(crate) mod caller;
mod error;
pub(crate) mod interrupt;
pub mod limits;
pub(crate) mod memory;
pub(crate) mod parallel;
pub(crate) mod sort;

pub(crate) use bitset::{Bitset, bits};
pub use error::{Error, Result};
pub(crate) use error::{brief, refuse};
