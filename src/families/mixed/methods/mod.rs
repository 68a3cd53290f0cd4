//! The methods for a connected graph with both arrows and edges.

pub(crate) mod classes;
