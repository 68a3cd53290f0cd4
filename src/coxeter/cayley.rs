//! The Cayley graphs of a finite, connected graph of edges, with no word and no automaton.
//!
//! The elements are met in shortlex order. If w = v b is new, the relations of b with each other letter
//! say whether that is a descent of w too, and where it leads, from rows that are already whole.

use crate::graph::Graph;
use crate::runtime::{Result, interrupt, memory, parallel};
use crate::words::{Letter, Side};

const WHAT: &str = "the Cayley graph";

/// In the dictionary order of the shortlex words. It needs twice the memory of the result.
pub(super) fn cayley_graph(graph: &Graph, size: usize, side: Side) -> Result<Vec<i32>> {
    let n = graph.n() as usize;
    memory::afford(WHAT, size as f64 * (8 * n + 16) as f64)?;
    let (mut table, tree) = by_length(graph, size)?;
    // In dictionary order an element comes after its parent, and after its elder siblings' offspring.
    let mut ranks = vec![1i32; size];
    (1..size).rev().for_each(|w| ranks[tree[w].0 as usize] += ranks[w]);
    let (mut order, mut last, mut next) = (vec![0u32; size], u32::MAX, 0);
    ranks[0] = 0;
    for (w, &(parent, _)) in tree.iter().enumerate().skip(1) {
        if std::mem::replace(&mut last, parent) != parent {
            next = ranks[parent as usize] + 1;
        }
        order[next as usize] = w as u32;
        (ranks[w], next) = (next, next + ranks[w]);
    }
    const ROWS: usize = 1 << 13;
    let mut right = memory::zeros(WHAT, size, n)?;
    parallel::map(right.chunks_mut(ROWS * n).zip(order.chunks(ROWS)), |(rows, order)| {
        for (row, &w) in rows.chunks_mut(n).zip(order) {
            for (target, &to) in row.iter_mut().zip(&table[w as usize * n..]) {
                *target = ranks[std::hint::select_unpredictable(to < 0, w as usize, to as usize)];
            }
        }
        Ok(())
    })?;
    if side == Side::Right {
        return Ok(right);
    }
    // a (v b) = (a v) b.
    table[..n].copy_from_slice(&right[..n]);
    for (i, &w) in order.iter().enumerate().skip(1) {
        interrupt::tick_at(i)?;
        let ((earlier, row), (v, b)) = (table.split_at_mut(i * n), tree[w as usize]);
        for (target, &to) in row[..n].iter_mut().zip(&earlier[ranks[v as usize] as usize * n..]) {
            *target = right[to as usize * n + b as usize];
        }
    }
    Ok(table)
}

/// Each element's parent, and its last letter from 0.
type Tree = Vec<(u32, u32)>;

/// The right Cayley graph of the group, with the complement of the target for each descent.
fn by_length(graph: &Graph, size: usize) -> Result<(Vec<i32>, Tree)> {
    let n = graph.n() as usize;
    let (mut table, mut tree) = (memory::zeros::<i32>(WHAT, size, n)?, memory::room(WHAT, size)?);
    // For each element its descents as bits, and the letters that are known to lead up.
    let mut known = vec![[0u32; 2]; size];
    let joined: Vec<u32> =
        (1..=n as Letter).map(|a| graph.successors(a).iter().map(|b| 1 << (b - 1)).sum()).collect();
    tree.push((0, 0));
    for v in 0..size {
        interrupt::tick_at(v)?;
        let [descents, ups] = known[v];
        for b in bits(!(descents | ups) & ((1 << n) - 1)) {
            let w = tree.len();
            tree.push((v as u32, b as u32));
            (table[v * n + b], table[w * n + b]) = (w as i32, !(v as i32));
            let mut own = 1 << b;
            for a in bits(descents) {
                let mut u = table[!table[v * n + a] as usize * n + b];
                if joined[b] >> a & 1 == 1 {
                    if u >= 0 {
                        continue;
                    }
                    u = table[table[!u as usize * n + a] as usize * n + b];
                }
                (table[u as usize * n + a], table[w * n + a]) = (w as i32, !u);
                known[u as usize][1] |= 1 << a;
                own |= 1 << a;
            }
            known[w][0] = own;
        }
    }
    Ok((table, tree))
}

fn bits(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}
