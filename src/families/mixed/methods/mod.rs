//! The methods for a connected graph with both arrows and edges.

pub(super) mod ball;
pub(crate) mod classes;
pub(super) mod derivations;
pub(super) mod divisors;
pub(super) mod enumeration;
mod exclusion;
mod guide;
pub(super) mod infinite_order;
pub(super) mod quotients;
pub(super) mod race;
pub(super) mod rules;
pub(super) mod search;
pub(super) mod table;
