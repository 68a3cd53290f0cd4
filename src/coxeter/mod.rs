//! Graphs with edges alone: the 0-Hecke monoids of the simply laced Coxeter groups.

mod affine;
mod game;
mod hecke;
pub(crate) mod permutation;
mod roots;
mod types;

pub(crate) use affine::explain_infinite;
pub(crate) use hecke::Hecke;
pub(crate) use types::longest_length;
