//! Cayley graphs as tables of indices.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::Census;
use crate::graph::{HeckeKiselman, generators};
use crate::runtime::{Result, brief, interrupt, memory, parallel, refuse};
use crate::words::Side;

fn allow(vertices: &BigUint, bytes_each: f64) -> Result<usize> {
    let Some(count) = vertices.to_i32() else {
        refuse!(
            Limit,
            "this needs a Cayley graph of {} vertices, and at most 2^31 - 1 are numbered",
            brief(vertices)
        );
    };
    memory::afford("the Cayley graph", f64::from(count) * bytes_each)?;
    Ok(count as usize)
}

/// For each vertex, the n vertices that the generators take it to, row after row.
///
/// Without a `radius` the vertices are the whole monoid in its order. With one they are the
/// elements of at most that length, by length, and an edge that leaves them is −1.
///
/// # Errors
///
/// `Error::Infinite` for an infinite monoid with no `radius`, `Error::Limit` for 2^31 vertices or more, and
/// those of [any count](Census#errors).
pub fn cayley_graph<M: HeckeKiselman>(
    monoid: &M,
    census: &impl Census<Item = M::Element>,
    side: Side,
    radius: Option<usize>,
) -> Result<Vec<i32>> {
    let n = monoid.n() as usize;
    // The vertices come in groups: a length, or `None` for the whole monoid, and a number of them.
    let groups: Vec<(Option<BigUint>, BigUint)> = match radius {
        Some(radius) => (0usize..).map(|k| Some(k.into())).zip(census.counts(radius)?).collect(),
        None => {
            let Some(size) = census.size()? else {
                refuse!(Infinite, "{monoid} is infinite; give a radius for a ball of its Cayley graph");
            };
            allow(&size, 4.0 * n as f64)?;
            if let Some(graph) = census.quick_cayley_graph(side) {
                return graph;
            }
            vec![(None, size)]
        }
    };
    let count = allow(
        &groups.iter().map(|(_, count)| count).sum(),
        200.0 + 12.0 * n as f64 + 4.0 * groups.len() as f64,
    )?;
    let mut vertices = Vec::with_capacity(count);
    // From the longest down, so that the first table built serves them all.
    for (length, count) in groups.iter().rev() {
        for i in (0..super::small(count)).rev().map(BigUint::from) {
            vertices.push(length.as_ref().map_or_else(|| census.nth(&i), |k| census.nth_of_length(k, &i))?);
        }
    }
    vertices.reverse();
    let mut index = FxHashMap::with_capacity_and_hasher(count, Default::default());
    for (x, i) in vertices.iter().zip(0..) {
        interrupt::tick(32)?;
        index.insert(x, i);
    }
    let generators = generators(monoid)?;
    let mut targets = memory::zeros("the Cayley graph", count, n)?;
    let rows = ((1 << 16) / (n * (n + groups.len())).max(1)).max(1);
    parallel::map(targets.chunks_mut(rows * n.max(1)).zip(vertices.chunks(rows)), |(rows, vertices)| {
        for (row, x) in rows.chunks_mut(n).zip(vertices) {
            for (target, g) in row.iter_mut().zip(&generators) {
                let product =
                    if side == Side::Right { monoid.multiply(x, g) } else { monoid.multiply(g, x) }?;
                *target = index.get(&product).copied().unwrap_or(-1);
            }
        }
        Ok(())
    })?;
    Ok(targets)
}

/// From the shortlex order of a finite monoid's normal forms to their dictionary order.
pub(crate) struct DictionaryOrder {
    /// The new number of each element, and the old number for each new one.
    pub ranks: Vec<i32>,
    pub order: Vec<u32>,
}

impl DictionaryOrder {
    /// `parent` gives the number of a word without its last letter.
    pub fn new(size: usize, parent: impl Fn(usize) -> u32) -> Result<Self> {
        memory::afford("the Cayley graph", 8.0 * size as f64)?;
        // An element comes after its parent, and after its elder siblings' offspring.
        let mut ranks = vec![1i32; size];
        (1..size).rev().for_each(|w| ranks[parent(w) as usize] += ranks[w]);
        let (mut order, mut last, mut next) = (vec![0u32; size], u32::MAX, 0);
        ranks[0] = 0;
        for w in 1..size {
            if std::mem::replace(&mut last, parent(w)) != last {
                next = ranks[last as usize] + 1;
            }
            order[next as usize] = w as u32;
            (ranks[w], next) = (next, next + ranks[w]);
        }
        Ok(Self { ranks, order })
    }

    /// The Cayley graph with these `rows` of `n` entries. `target` reads an entry of an element's row.
    pub fn renumber<T: Copy + Sync>(
        &self,
        rows: &[T],
        n: usize,
        target: impl Fn(u32, T) -> u32 + Sync,
    ) -> Result<Vec<i32>> {
        const ROWS: usize = 1 << 13;
        let mut graph = memory::zeros("the Cayley graph", self.order.len(), n)?;
        parallel::map(graph.chunks_mut(ROWS * n).zip(self.order.chunks(ROWS)), |(part, order)| {
            for (row, &w) in part.chunks_mut(n).zip(order) {
                for (slot, &entry) in row.iter_mut().zip(&rows[w as usize * n..]) {
                    *slot = self.ranks[target(w, entry) as usize];
                }
            }
            Ok(())
        })?;
        Ok(graph)
    }
}
