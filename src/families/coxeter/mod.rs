//! Graphs with edges alone: the 0-Hecke monoids of the simply laced Coxeter groups.
//!
//! | For | Files |
//! |---|---|
//! | words in any graph | `hecke`, by `game` and by `scan` on the minimal `roots` |
//! | paths and cycles | `permutations/` |
//! | a letter at a time | `steppers` |
//! | the whole monoid | `census`, by `types`, `steinberg`, `automaton` and `cayley`; `affine` |

mod affine;
mod automaton;
mod cayley;
mod census;
mod game;
mod hecke;
mod permutations;
mod roots;
mod scan;
mod steinberg;
mod steppers;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use affine::explain_infinite;
pub(crate) use census::HeckeCensus;
pub(crate) use game::descent_mask;
pub(crate) use hecke::Hecke;
pub(crate) use permutations::{Line, Strands, Window};
pub(crate) use types::{Type, longest_length};
