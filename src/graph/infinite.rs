//! Proofs that a monoid is infinite: an action in which some word moves a point on for ever.

use std::collections::VecDeque;

use super::{Graph, bit};
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// An action on the pairs (state, integer) and a sink, which obeys the defining relations.
///
/// The letter a takes (p, k) to (target, k + weight), by row p and column a − 1 of the tables. The
/// `word` takes (0, k) to (0, k + 1), so its powers all differ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct InfiniteProof {
    /// A word of infinite order.
    pub word: Vec<Letter>,
    /// Row after row, with −1 for the sink.
    pub targets: Vec<i32>,
    /// Row after row.
    pub weights: Vec<i64>,
}

impl InfiniteProof {
    /// The action on that many `states` in which each of `n` letters does nothing.
    pub(crate) fn idle(word: Vec<Letter>, states: usize, n: usize) -> Result<Self> {
        let (mut targets, weights) =
            (memory::zeros("the proof", states, n)?, memory::zeros("the proof", states, n)?);
        for (p, row) in (0..).zip(targets.chunks_mut(n)) {
            interrupt::tick(n)?;
            row.fill(p);
        }
        Ok(Self { word, targets, weights })
    }

    /// The proof for a graph on `n` vertices, of which these `vertices` are this one's letters.
    /// The others do nothing.
    pub(crate) fn within(&self, vertices: &[Letter], n: u32) -> Result<Self> {
        let (own, n) = (vertices.len(), n as usize);
        let word = self.word.iter().map(|&a| vertices[a as usize - 1]).collect();
        let mut proof = Self::idle(word, self.targets.len() / own, n)?;
        for (i, (&target, &weight)) in self.targets.iter().zip(&self.weights).enumerate() {
            let place = i / own * n + vertices[i % own] as usize - 1;
            (proof.targets[place], proof.weights[place]) = (target, weight);
        }
        Ok(proof)
    }

    /// For a shortest cycle through a → b that does not come straight back; there must be one.
    /// A state is a letter of the cycle, which alone moves it, on to the next.
    pub(crate) fn round_a_cycle(graph: &Graph, (a, b): (Letter, Letter)) -> Result<Self> {
        let n = graph.n() as usize;
        let (mut before, mut waiting) =
            (memory::zeros::<Letter>("the graph", n + 1, 1)?, VecDeque::from([b]));
        before[b as usize] = a;
        while let Some(c) = waiting.pop_front().filter(|_| before[a as usize] == 0) {
            interrupt::tick(4 + graph.successors(c).len())?;
            for &d in graph.successors(c).iter().filter(|&&d| (c, d) != (b, a)) {
                if before[d as usize] == 0 {
                    before[d as usize] = c;
                    waiting.push_back(d);
                }
            }
        }
        let onward = |&c: &Letter| (c != a).then(|| before[c as usize]);
        let mut cycle: Vec<Letter> = std::iter::successors(Some(before[a as usize]), onward).collect();
        cycle.reverse();
        let mut proof = Self::idle(cycle.clone(), cycle.len(), n)?;
        for (p, &c) in cycle.iter().enumerate() {
            let (place, next) = (p * n + c as usize - 1, (p + 1) % cycle.len());
            (proof.targets[place], proof.weights[place]) = (next as i32, i64::from(next == 0));
        }
        Ok(proof)
    }
}

/// An arrow, and not an edge, that lies on a cycle of arrows and edges.
pub(crate) fn arrow_on_a_cycle(graph: &Graph) -> Result<Option<(Letter, Letter)>> {
    if let Some(masks) = graph.masks() {
        let (n, mut reached) = (graph.n() as usize, masks.heads);
        for via in 0..n {
            (0..n).for_each(|i| reached[i] |= reached[via] * (reached[i] >> via & 1));
        }
        return Ok(graph
            .arrows()
            .find(|&(a, b)| (reached[bit(b)] & !masks.heads[bit(b)]) >> bit(a) & 1 == 1));
    }
    let (homes, _) = graph.strong_components()?;
    Ok(graph.arrows().find(|&(a, b)| homes[a as usize] == homes[b as usize] && !graph.has_arrow(b, a)))
}
