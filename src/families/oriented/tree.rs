//! Counting the elements of an oriented tree, from the leaves to a root.
//!
//! An element is an interleaving for each arrow, in which every gap between two successive v's has
//! an in-neighbour and an out-neighbour of v. W_v(s) counts the ways for v's subtree when its parent
//! leaves s slots open. For one side of v, in or out, let F(s) be the product of the W_c(s) of its
//! children on that side. They fill g given gaps among k letters v in ∇ᵍF(k + 1) ways, by inclusion
//! and exclusion. If the v's take j + 1 of the parent's slots, the parent fills j gaps for its own
//! side, the near one. So
//!
//! W_v(s) = near(1) far(1) + Σ_{k ≥ 1} tᵏ ∇ᵏ⁻¹far(k + 1) Σ_j C(s, j + 1) C(k − 1, j) ∇ᵏ⁻¹⁻ʲnear(k + 1).
//!
//! With t = 1, W_root(1) is the size. With t a large power of two, its digits are the counts by length.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use crate::counting::integers::{allow_bits, allow_steps};
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::Letter;

pub(super) struct Tree<'a> {
    graph: &'a Graph,
    /// Each vertex with its parent, which comes before it. The root's is 0.
    order: Vec<(Letter, Letter)>,
    /// How often each letter can occur: no more than directed paths end at it, or start there.
    most: Vec<usize>,
}

/// Integers that stand for polynomials in t = 2^`digit`, cut after `bits` bits if that is given.
struct Ring {
    digit: u64,
    bits: Option<(u64, BigInt)>,
    steps: f64,
}

impl Ring {
    fn work(&mut self, steps: f64) -> Result<()> {
        self.steps += steps;
        allow_steps(self.steps)?;
        interrupt::tick(steps as usize)
    }

    fn cut(&self, value: BigInt) -> BigInt {
        match &self.bits {
            Some((bits, mask)) if value.bits() > *bits || value.is_negative() => value & mask,
            _ => value,
        }
    }

    fn times(&mut self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        let [short, long] = [a.bits().min(b.bits()), a.bits().max(b.bits())].map(|bits| bits as f64 / 64.0);
        if self.bits.is_none() {
            allow_bits(64.0 * (short + long))?;
        }
        self.work(16.0 + (long + 1.0) * short.min(3.0 * short.sqrt()) / 2.0)?;
        Ok(self.cut(a * b))
    }

    fn product(&mut self, factors: &[&BigInt]) -> Result<BigInt> {
        match factors {
            [] => Ok(BigInt::one()),
            &[factor] => Ok(factor.clone()),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                let (left, right) = (self.product(left)?, self.product(right)?);
                self.times(&left, &right)
            }
        }
    }

    /// Makes `row`, which has ∇ᵍF(s − 1) for each g, the row of s, given F(s).
    fn extend(&mut self, row: &mut Vec<BigInt>, mut value: BigInt) -> Result<()> {
        for slot in row.iter_mut() {
            self.work(16.0 + value.bits() as f64 / 64.0)?;
            let difference = &value - &*slot;
            *slot = std::mem::replace(&mut value, difference);
        }
        row.push(value);
        Ok(())
    }

    /// W_v(1), …, W_v(`slots`), from the same for the children on the near side and the far side.
    fn vertex(&mut self, sides: [Vec<Vec<BigInt>>; 2], most: usize, slots: usize) -> Result<Vec<BigInt>> {
        // W_v(s) is the sum of C(s, j) `parts[j]`.
        let (mut rows, mut parts) = ([Vec::new(), Vec::new()], vec![BigInt::ZERO; most.min(slots) + 1]);
        for k in 0..=most {
            for (row, children) in rows.iter_mut().zip(&sides) {
                let value = self.product(&children.iter().map(|ways| &ways[k]).collect::<Vec<_>>())?;
                self.extend(row, value)?;
            }
            let [near, far] = &rows;
            if k == 0 {
                parts[0] = self.times(&near[0], &far[0])?;
            }
            let mut binomial = BigInt::one();
            for j in 0..k.min(slots) {
                if !near[k - 1 - j].is_zero() && !far[k - 1].is_zero() {
                    let ways = self.times(&near[k - 1 - j], &binomial)?;
                    let ways = self.times(&ways, &far[k - 1])? << (k as u64 * self.digit);
                    parts[j + 1] += self.cut(ways);
                }
                binomial = binomial * (k - 1 - j) / (j + 1);
            }
        }
        // Pascal's rule takes the sum from each s to the next.
        let next = |_| {
            for j in 1..parts.len() {
                let (before, rest) = parts.split_at_mut(j);
                self.work(8.0 + rest[0].bits() as f64 / 64.0)?;
                before[j - 1] += &rest[0];
            }
            Ok(self.cut(parts[0].clone()))
        };
        (0..slots).map(next).collect()
    }
}

impl<'a> Tree<'a> {
    /// `None` unless the connected `graph` is a tree.
    pub fn new(graph: &'a Graph) -> Result<Option<Self>> {
        let n = graph.n() as usize;
        let Some(sorted) = (graph.arrow_count() + 1 == n).then(|| graph.all_sorted()).transpose()?.flatten()
        else {
            return Ok(None);
        };
        memory::afford("the tree", 100.0 * n as f64)?;
        let (mut ending, mut starting) = (vec![1; n + 1], vec![1; n + 1]);
        for (&a, &b) in sorted.iter().zip(sorted.iter().rev()) {
            ending[a as usize] += graph.predecessors(a).iter().map(|&c| ending[c as usize]).sum::<usize>();
            starting[b as usize] += graph.successors(b).iter().map(|&c| starting[c as usize]).sum::<usize>();
        }
        let mut order = vec![(sorted[0], 0)];
        for done in 0..n {
            let (a, parent) = order[done];
            order.extend(graph.neighbours(a).filter(|&b| b != parent).map(|b| (b, a)));
        }
        let mut most: Vec<usize> = ending.into_iter().zip(starting).map(|(a, b)| a.min(b)).collect();
        most[0] = 0;
        Ok(Some(Self { graph, order, most }))
    }

    /// W_root(1), where no letter occurs more than `longest` times.
    fn ways(&self, mut ring: Ring, longest: usize) -> Result<BigUint> {
        let most = |a: Letter| self.most[a as usize].min(longest);
        allow_steps(self.order.iter().map(|&(a, _)| 32.0 * (most(a) as f64).powi(2)).sum())?;
        let mut ways = vec![Vec::new(); self.most.len()];
        for &(a, parent) in self.order.iter().rev() {
            let mut sides = [self.graph.predecessors(a), self.graph.successors(a)].map(|side| {
                side.iter()
                    .filter(|&&b| b != parent)
                    .map(|&b| std::mem::take(&mut ways[b as usize]))
                    .collect()
            });
            if self.graph.has_arrow(a, parent) {
                sides.reverse();
            }
            ways[a as usize] = ring.vertex(sides, most(a), most(parent) + 1)?;
        }
        Ok(ways.swap_remove(self.order[0].0 as usize).swap_remove(0).into_parts().1)
    }

    pub fn size(&self) -> Result<BigUint> {
        self.ways(Ring { digit: 0, bits: None, steps: 0.0 }, usize::MAX)
    }

    pub fn counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        let longest = longest.min(self.most.iter().sum());
        // A count is at most the number of words, and at most the size.
        let mut digit = 1 + longest as u64 * u64::from(self.graph.n().ilog2() + 1);
        if digit > u64::from(self.graph.n()) {
            digit = digit.min(self.size()?.bits());
        }
        let limbs = digit.div_ceil(32);
        let bits = (32 * limbs).saturating_mul(longest as u64 + 1);
        if bits > limits::TREE_BITS {
            refuse!(
                Limit,
                "the counts of this tree would take more than {} bits together; ask for a shorter length",
                limits::TREE_BITS
            );
        }
        let ring = Ring { digit: 32 * limbs, bits: Some((bits, (BigInt::one() << bits) - 1)), steps: 0.0 };
        let digits = self.ways(ring, longest)?.to_u32_digits();
        Ok(digits.chunks(limbs as usize).map(BigUint::from_slice).collect())
    }
}
