//! What is known of a graph with both arrows and edges from graphs with one kind.
//!
//! Deleting a vertex, an arrow or an edge, or making an edge an arrow, gives a quotient. Making each
//! arrow an edge gives a cover, of which the monoid is a quotient.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::block::normal;
use super::oriented;
use crate::coxeter::{self, Hecke, longest_length};
use crate::graph::{Graph, InfiniteProof, arrow_on_a_cycle};
use crate::runtime::Result;
use crate::words::{Letter, Normalizer};

/// The most ways to orient the edges that are tried.
pub(super) const ORIENTATIONS: usize = 256;

fn edges_alone(graph: &Graph) -> Graph {
    Graph::from_sorted(graph.n(), graph.arrows().filter(|&(a, b)| graph.has_arrow(b, a)))
}

fn cover(graph: &Graph) -> Graph {
    let mut arcs: Vec<_> = graph.arrows().flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    arcs.sort_unstable();
    arcs.dedup();
    Graph::from_sorted(graph.n(), arcs.into_iter())
}

/// Whether some way to orient the edges makes a cycle, or the edges alone are not of finite type.
/// Then the powers of each element with all the letters grow, and there is no zero.
pub(super) fn has_infinite_quotient(graph: &Graph) -> Result<bool> {
    Ok(arrow_on_a_cycle(graph)?.is_some() || longest_length(&edges_alone(graph)).is_none())
}

/// The proof that goes with [`has_infinite_quotient`].
pub(super) fn explain_infinite(graph: &Graph) -> Result<Option<InfiniteProof>> {
    match arrow_on_a_cycle(graph)? {
        Some(arrow) => InfiniteProof::round_a_cycle(graph, arrow).map(Some),
        None => coxeter::explain_infinite(&edges_alone(graph)),
    }
}

/// Whether the monoid is finite, if a quotient or the cover says.
pub(super) fn finiteness(graph: &Graph) -> Result<Option<bool>> {
    Ok(if has_infinite_quotient(graph)? { Some(false) } else { longest_length(&cover(graph)).map(|_| true) })
}

/// Whether the words are equal, if a quotient or the cover says.
pub(super) fn equality(graph: &Graph, u: &[Letter], v: &[Letter]) -> Result<Option<bool>> {
    let are_equal = |monoid: &dyn Normalizer| Ok(normal(monoid, u)? == normal(monoid, v)?);
    let edges: Vec<_> = graph.arrows().filter(|&(a, b)| a < b && graph.has_arrow(b, a)).collect();
    let are_few = edges.len() <= ORIENTATIONS.ilog2() as usize;
    for way in 0..if are_few { 1 << edges.len() } else { ORIENTATIONS } {
        let is_kept = |&(a, b): &(Letter, Letter)| {
            let Ok(k) = edges.binary_search(&(a.min(b), a.max(b))) else { return true };
            let bit = if are_few { way >> k } else { (FxBuildHasher.hash_one([(way, k); 2]) >> 20) as usize };
            (a < b) == (bit & 1 == 0)
        };
        if !are_equal(&oriented(&Graph::from_sorted(graph.n(), graph.arrows().filter(is_kept)))?)? {
            return Ok(Some(false));
        }
    }
    if !are_equal(&Hecke::new(edges_alone(graph)))? {
        return Ok(Some(false));
    }
    Ok(are_equal(&Hecke::new(cover(graph)))?.then_some(true))
}
