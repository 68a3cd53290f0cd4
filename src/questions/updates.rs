//! Update systems given as tables: the letter a replaces entry a of a state by a function of the
//! entries of its in-neighbours.

use crate::graph::Graph;
use crate::runtime::{Result, interrupt};
use crate::words::Letter;

pub(crate) struct Updates {
    /// For each vertex, the number of its values.
    pub sizes: Vec<u64>,
    /// For each vertex, its new value, by those of its in-neighbours as digits, the least neighbour first.
    pub tables: Vec<Vec<u32>>,
}

impl Updates {
    /// The values in `state` and in the tables must be below their vertices' sizes.
    pub fn act(&self, graph: &Graph, word: &[Letter], state: &mut [u32]) -> Result<()> {
        for &a in word {
            interrupt::tick(1 + graph.predecessors(a).len())?;
            let digit = |entry: u64, &b: &Letter| {
                entry * self.sizes[b as usize - 1] + u64::from(state[b as usize - 1])
            };
            state[a as usize - 1] =
                self.tables[a as usize - 1][graph.predecessors(a).iter().fold(0, digit) as usize];
        }
        Ok(())
    }
}
