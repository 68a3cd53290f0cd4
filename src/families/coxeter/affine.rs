//! A proof that a graph of edges is not of finite type. Such a graph contains an affine one, whose monoid
//! acts on a finite orbit of the numbers game: a letter fires if its number is positive. What one
//! vertex has fired in all is the weight.

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::graph::{Graph, InfiniteProof};
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// `None` if each component is of finite type.
pub(crate) fn explain_infinite(graph: &Graph) -> Result<Option<InfiniteProof>> {
    let mut joined = UnionFind::new(graph.n() as usize + 1);
    if let Some(edge) = graph.arrows().find(|&(a, b)| a < b && !joined.union(a, b)) {
        return InfiniteProof::round_a_cycle(graph, edge).map(Some);
    }
    let Some(Tree { mut vertices, start }) = affine_tree(graph) else { return Ok(None) };
    vertices.sort_unstable();
    let own = |a: Letter| vertices.binary_search(&a).expect("it is in the tree");
    let mut position = vec![0; vertices.len()];
    start.iter().for_each(|&(a, number)| position[own(a)] = number);
    orbit(&graph.restricted(&vertices), position, own(start[0].0))?.within(&vertices, graph.n()).map(Some)
}

struct Tree {
    vertices: Vec<Letter>,
    /// The numbers other than 0 of a position with a small orbit. The first is on an extending vertex.
    start: [(Letter, i8); 2],
}

/// An affine tree inside a forest.
fn affine_tree(graph: &Graph) -> Option<Tree> {
    let around = |a: Letter| graph.successors(a);
    (1..=graph.n()).filter(|&a| around(a).len() > 2).find_map(|fork| {
        if let [a, b, c, d, ..] = *around(fork) {
            return Some(Tree { vertices: vec![fork, a, b, c, d], start: [(a, 1), (b, -1)] });
        }
        // Each arm goes as far as a leaf or the next fork.
        let onward = |&(from, at): &(Letter, Letter)| {
            Some((at, *around(at).iter().find(|&&b| b != from && around(at).len() == 2)?))
        };
        let arm =
            |&first: &Letter| std::iter::successors(Some((fork, first)), onward).map(|step| step.1).collect();
        let mut arms: Vec<Vec<Letter>> = around(fork).iter().map(arm).collect();
        if let Some(k) = arms.iter().position(|arm| around(arm[arm.len() - 1]).len() > 2) {
            let (way, (a, b)) = (&arms[k], (arms[(k + 1) % 3][0], arms[(k + 2) % 3][0]));
            let last_but_one = way.len().checked_sub(2).map_or(fork, |i| way[i]);
            let beyond = around(way[way.len() - 1]).iter().filter(|&&c| c != last_but_one).take(2);
            let vertices = [fork, a, b].iter().chain(way).chain(beyond).copied().collect();
            return Some(Tree { vertices, start: [(a, 1), (b, -1)] });
        }
        arms.sort_by_key(Vec::len);
        let fits = |lengths: &[usize; 3]| arms.iter().zip(lengths).all(|(arm, &length)| arm.len() >= length);
        let [p, q, r] = [[2, 2, 2], [1, 3, 3], [1, 2, 5]].into_iter().find(fits)?;
        let end = arms[2][r - 1];
        let start = if q == r { [(end, 1), (arms[1][q - 1], -1)] } else { [(end, 2), (arms[2][r - 2], -1)] };
        Some(Tree { vertices: [&[fork], &arms[0][..p], &arms[1][..q], &arms[2][..r]].concat(), start })
    })
}

/// The action on the orbit of `start`, where the vertex at index `counted` gives the weights.
fn orbit(graph: &Graph, start: Vec<i8>, counted: usize) -> Result<InfiniteProof> {
    let n = start.len();
    memory::afford("the proof", 32.0 * (n as f64).powi(2))?;
    let (mut numbers, mut positions) = (FxHashMap::from_iter([(start.clone(), 0)]), vec![start]);
    let mut entries: Vec<(usize, i64)> = Vec::new();
    while let Some(position) = positions.get(entries.len() / n).cloned() {
        interrupt::tick(8 * n)?;
        let p = entries.len() / n;
        for (i, &number) in position.iter().enumerate() {
            if number <= 0 {
                entries.push((p, 0));
                continue;
            }
            let mut fired = position.clone();
            fired[i] = -number;
            graph.successors(i as Letter + 1).iter().for_each(|&b| fired[b as usize - 1] += number);
            let target = *numbers.entry(fired).or_insert_with_key(|fired| {
                positions.push(fired.clone());
                positions.len() - 1
            });
            entries.push((target, if i == counted { number.into() } else { 0 }));
        }
    }
    let (first, word) = (0..positions.len())
        .find_map(|p| Some((p, cycle_of_weight_one(&entries, n, p)?)))
        .expect("an affine orbit has such a cycle");
    let renamed = |p: usize| {
        if p == first {
            0
        } else if p == 0 {
            first
        } else {
            p
        }
    };
    let entry = |i: usize| entries[renamed(i / n) * n + i % n];
    Ok(InfiniteProof {
        word,
        targets: (0..entries.len()).map(|i| renamed(entry(i).0) as i32).collect(),
        weights: (0..entries.len()).map(|i| entry(i).1).collect(),
    })
}

/// A shortest word from (`first`, 0) to (`first`, 1). No weight is negative.
fn cycle_of_weight_one(entries: &[(usize, i64)], n: usize, first: usize) -> Option<Vec<Letter>> {
    let (mut steps, mut waiting) = (FxHashMap::default(), VecDeque::from([(first, 0)]));
    while let Some((p, k)) = waiting.pop_front() {
        for (a, &(q, weight)) in (1..).zip(&entries[p * n..][..n]).filter(|(_, entry)| entry.0 != p) {
            if k + weight <= 1 && !steps.contains_key(&(q, k + weight)) {
                steps.insert((q, k + weight), ((p, k), a));
                waiting.push_back((q, k + weight));
            }
        }
    }
    let back = std::iter::successors(Some(steps.get(&(first, 1))?), |step| steps.get(&step.0));
    let mut word: Vec<Letter> = back.map(|step| step.1).collect();
    word.reverse();
    Some(word)
}
