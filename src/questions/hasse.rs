//! The covering relations of a divisibility order.
//!
//! Each is an edge of a Cayley graph, and an edge is one unless a longer path has the same ends. A
//! search looks for that path, and labels that only grow along paths keep it short.

use rustc_hash::FxHashSet;

use super::finite_size;
use crate::counting::{Counted, cayley_graph};
use crate::graph::Structured;
use crate::runtime::{Result, interrupt, memory, parallel};
use crate::words::Side;

/// For each element, the others that a generator takes it to, in order.
struct Onward {
    starts: Vec<usize>,
    targets: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Label {
    /// The longest paths to this element and from it.
    depth: u32,
    height: u32,
    /// Of 64 landmarks spread through the order, those that divide it, and those that it divides.
    above: u64,
    below: u64,
    /// Which of the first 64 elements divide it.
    first: u64,
}

impl Label {
    #[inline]
    fn may_reach(&self, to: &Self) -> bool {
        (self.depth < to.depth)
            & (self.height > to.height)
            & (self.above & !to.above | to.below & !self.below | self.first & !to.first == 0)
    }
}

impl Onward {
    fn new(tables: &[Vec<i32>], size: usize, n: usize) -> Result<Self> {
        let (mut starts, mut targets, mut row) =
            (memory::room("the order", size + 1)?, Vec::new(), Vec::new());
        for i in 0..size {
            interrupt::tick(8 * n)?;
            row.clear();
            tables.iter().for_each(|table| {
                row.extend(table[i * n..][..n].iter().map(|&j| j as u32).filter(|&j| j as usize != i))
            });
            row.sort_unstable();
            row.dedup();
            starts.push(targets.len());
            memory::reserve("the order", &mut targets, row.len())?;
            targets.extend_from_slice(&row);
        }
        starts.push(targets.len());
        Ok(Self { starts, targets })
    }

    #[inline]
    fn of(&self, i: u32) -> &[u32] {
        &self.targets[self.starts[i as usize]..self.starts[i as usize + 1]]
    }

    fn labels(&self) -> Result<Vec<Label>> {
        let size = self.starts.len() - 1;
        memory::afford("the order", (size * (size_of::<Label>() + 8)) as f64)?;
        let (mut labels, mut waiting, mut order) =
            (vec![Label::default(); size], vec![0u32; size], Vec::with_capacity(size));
        for (k, &j) in self.targets.iter().enumerate() {
            interrupt::tick_at(k)?;
            waiting[j as usize] += 1;
        }
        let spacing = size.div_ceil(64);
        order.push(0);
        for k in 0..size {
            interrupt::tick(64)?;
            let i = *order.get(k).expect("the monoid is J-trivial");
            let own = &mut labels[i as usize];
            own.first |= if k < 64 { 1 << k } else { 0 };
            own.below = u64::from(k % spacing == spacing / 2) << (k / spacing);
            own.above |= own.below;
            let own = *own;
            for &j in self.of(i) {
                let next = &mut labels[j as usize];
                (next.depth, next.above, next.first) =
                    (next.depth.max(own.depth + 1), next.above | own.above, next.first | own.first);
                waiting[j as usize] -= 1;
                order.extend((waiting[j as usize] == 0).then_some(j));
            }
        }
        for &i in order.iter().rev() {
            interrupt::tick(64)?;
            for &j in self.of(i) {
                let (next, own) = (labels[j as usize], &mut labels[i as usize]);
                (own.height, own.below) = (own.height.max(next.height + 1), own.below | next.below);
            }
        }
        Ok(labels)
    }
}

/// The pairs (i, j) in which element j covers element i, in order and flat, in the order that
/// products on these `sides` make.
pub(crate) fn covers<M: Counted + Structured>(
    monoid: &M,
    census: &M::OwnCensus,
    sides: &[Side],
) -> Result<Vec<i32>> {
    let (size, n) = (finite_size(monoid, census, "a Hasse diagram")?, monoid.n() as usize);
    monoid.check_j_trivial()?;
    let size = usize::try_from(size).unwrap_or(usize::MAX);
    memory::afford("the Hasse diagram", size as f64 * (48 + 12 * n * sides.len()) as f64)?;
    let tables =
        sides.iter().map(|&side| cayley_graph(monoid, census, side, None)).collect::<Result<Vec<_>>>()?;
    let onward = Onward::new(&tables, size, n)?;
    drop(tables);
    reduction(&onward)
}

fn reduction(onward: &Onward) -> Result<Vec<i32>> {
    const ROWS: usize = 1 << 9;
    let labels = onward.labels()?;
    let size = labels.len();
    let parts = parallel::map((0..size).step_by(ROWS), |first| {
        let (mut pairs, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), Vec::new());
        for i in first as u32..size.min(first + ROWS) as u32 {
            let own = &labels[i as usize];
            'edges: for &j in onward.of(i) {
                let goal = &labels[j as usize];
                if own.depth + 1 < goal.depth && own.height > goal.height + 1 {
                    seen.clear();
                    waiting.clear();
                    waiting.push(i);
                    while let Some(at) = waiting.pop() {
                        for &next in onward.of(at) {
                            let label = &labels[next as usize];
                            if label.may_reach(goal) && seen.insert(next) {
                                if label.below & goal.above != 0 || onward.of(next).contains(&j) {
                                    continue 'edges;
                                }
                                waiting.push(next);
                            }
                        }
                    }
                    interrupt::tick(64 * seen.len())?;
                }
                pairs.extend([i as i32, j as i32]);
            }
        }
        Ok(pairs)
    })?;
    let mut pairs = memory::room("the Hasse diagram", parts.iter().map(Vec::len).sum())?;
    parts.into_iter().for_each(|part| pairs.extend(part));
    Ok(pairs)
}
