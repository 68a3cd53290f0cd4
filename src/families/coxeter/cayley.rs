//! The Cayley graphs of a finite, connected graph of edges, with no word and no automaton.
//!
//! The elements are met in shortlex order. If w = v b is new, the relations of b with each other letter
//! say whether that is a descent of w too, and where it leads, from rows that are already whole.

use crate::counting::DictionaryOrder;
use crate::graph::Graph;
use crate::runtime::{Result, bits, interrupt, memory};
use crate::words::{Letter, Side};

const WHAT: &str = "the Cayley graph";

/// The Cayley graph, in the dictionary order of the shortlex words. Making it needs twice the memory of the result.
pub(super) fn cayley_graph(graph: &Graph, size: usize, side: Side) -> Result<Vec<i32>> {
    let n = graph.n() as usize;
    memory::afford(WHAT, size as f64 * (8 * n + 16) as f64)?;
    let (mut table, tree) = by_length(graph, size)?;
    let dictionary = DictionaryOrder::new(size, |w| tree[w].0)?;
    let right =
        dictionary.renumber(&table, n, |w, to| std::hint::select_unpredictable(to < 0, w, to as u32))?;
    let DictionaryOrder { ranks, order } = dictionary;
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
