//! The covering relations of the Bruhat order of a finite graph of edges.
//!
//! If w = v a is longer than v, then w covers v, and each u a that is longer than a u which v covers.

use super::finite_size;
use crate::counting::{Counted, cayley_graph};
use crate::graph::Structured;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Side;

/// As `hasse::covers` gives them.
pub(crate) fn covers<M: Counted + Structured>(monoid: &M, census: &M::OwnCensus) -> Result<Vec<i32>> {
    let size = usize::try_from(finite_size(monoid, census, "a Hasse diagram")?).unwrap_or(usize::MAX);
    memory::afford("the Hasse diagram", size as f64 * f64::from(32 + 16 * monoid.n()))?;
    of_cayley_graph(&cayley_graph(monoid, census, Side::Right, None)?, size)
}

fn of_cayley_graph(right: &[i32], size: usize) -> Result<Vec<i32>> {
    let (n, mut order, mut lower) = (right.len() / size, memory::room("the order", size)?, Vec::new());
    // For each element, where those that it covers are in `lower`.
    let mut ranges: Vec<[usize; 2]> = memory::zeros("the order", size, 1)?;
    order.push(0);
    for k in 0..size {
        let v: usize = order[k];
        for (a, w) in right[v * n..][..n].iter().map(|&w| w as usize).enumerate() {
            if w != v && ranges[w][1] == 0 {
                let ([first, last], start) = (ranges[v], lower.len());
                interrupt::tick(8 * (1 + last - first))?;
                memory::reserve("the order", &mut lower, 1 + last - first)?;
                lower.push(v as i32);
                for i in first..last {
                    let longer = right[lower[i] as usize * n + a];
                    lower.extend((longer != lower[i]).then_some(longer));
                }
                ranges[w] = [start, lower.len()];
                order.push(w);
            }
        }
    }
    let mut next = order;
    next.fill(0);
    lower.iter().for_each(|&u| next[u as usize] += 1);
    next.iter_mut().fold(0, |total, count| total + std::mem::replace(count, total));
    let mut pairs = memory::zeros("the Hasse diagram", lower.len(), 2)?;
    for (w, [first, last]) in ranges.into_iter().enumerate() {
        interrupt::tick(8 * (last - first))?;
        for &u in &lower[first..last] {
            pairs[2 * next[u as usize]..][..2].copy_from_slice(&[u, w as i32]);
            next[u as usize] += 1;
        }
    }
    Ok(pairs)
}
