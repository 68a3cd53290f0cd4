//! The Gelfand–Kirillov dimension, read from the graph.
//!
//! It is infinite if two cycles meet or a directed path joins them. Otherwise a cycle adds 1, and
//! each of its outside neighbours adds the number of directed paths that lead on from there, away
//! from the cycle. This is checked against the automaton, not proved.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::graph::Graph;
use crate::runtime::{Result, interrupt};
use crate::words::Letter;

pub(super) fn dimension(graph: &Graph) -> Result<Option<BigUint>> {
    let (homes, mut strong) = graph.strong_components()?;
    let mut total = BigUint::from(strong.iter().filter(|members| members.len() > 1).count());
    // The components come against the arrows first, and then along them.
    for onward in [Graph::predecessors, Graph::successors] {
        // The paths from a cycle that end in each component.
        let mut paths = vec![BigUint::ZERO; strong.len()];
        for members in &strong {
            let mut next: Vec<Letter> = members.iter().flat_map(|&a| onward(graph, a)).copied().collect();
            let mut arriving = std::mem::take(&mut paths[homes[members[0] as usize]]);
            interrupt::tick((1 + next.len()) * (16 + arriving.bits() as usize / 64))?;
            total += &arriving;
            if members.len() > 1 {
                let all = next.len();
                next.retain(|&b| homes[b as usize] != homes[members[0] as usize]);
                if all - next.len() > members.len() || !arriving.is_zero() {
                    return Ok(None);
                }
                next.sort_unstable();
                next.dedup();
                arriving += 1u32;
            }
            next.iter().for_each(|&b| paths[homes[b as usize]] += &arriving);
        }
        strong.reverse();
    }
    Ok(Some(total))
}
