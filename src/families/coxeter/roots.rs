//! The minimal roots of Brink and Howlett, which are finitely many, and how the letters reflect
//! them. Each is numbered when it is first met; α_a has the number a − 1.

use std::borrow::Borrow;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::graph::Graph;
use crate::words::Letter;

/// A root, as its coordinates other than 0, in the order of their letters. No coordinate is above 6.
pub(super) type Root = SmallVec<[(Letter, u8); 4]>;

#[derive(Clone)]
pub(super) struct Roots<G> {
    pub graph: G,
    /// The roots that are not simple.
    others: Vec<Root>,
    numbers: FxHashMap<Root, u32>,
    reflected: FxHashMap<(u32, Letter), Option<u32>>,
    /// The work so far, in steps of a few nanoseconds.
    pub steps: usize,
}

impl<G: Borrow<Graph>> Roots<G> {
    pub fn new(graph: G) -> Self {
        let (others, numbers, reflected, steps) = Default::default();
        Self { graph, others, numbers, reflected, steps }
    }

    /// How many have a number.
    pub fn len(&self) -> usize {
        self.graph.borrow().n() as usize + self.others.len()
    }

    /// About the memory that they take.
    pub fn bytes(&self) -> usize {
        160 * self.others.len() + 40 * self.reflected.len()
    }

    pub fn get(&self, number: u32) -> Root {
        number
            .checked_sub(self.graph.borrow().n())
            .map_or(smallvec![(number + 1, 1)], |k| self.others[k as usize].clone())
    }

    /// The reflection of a root other than α_a, if it is minimal.
    #[inline]
    pub fn reflect(&mut self, number: u32, a: Letter) -> Option<u32> {
        self.steps += 1;
        self.reflected.get(&(number, a)).copied().unwrap_or_else(|| {
            let image = self.find(self.get(number), a);
            self.reflected.insert((number, a), image);
            image
        })
    }

    fn find(&mut self, mut root: Root, a: Letter) -> Option<u32> {
        self.steps += 32 + 4 * root.len();
        let sum = |keep: &dyn Fn(Letter) -> bool| {
            root.iter().filter(|(b, _)| keep(*b)).map(|&(_, c)| u32::from(c)).sum()
        };
        let (around, own): (u32, u32) = (sum(&|b| self.graph.borrow().has_arrow(a, b)), sum(&|b| b == a));
        if around > 2 * own + 1 {
            return None;
        }
        root.retain(|(b, _)| *b != a);
        if around > own {
            root.insert(root.partition_point(|&(b, _)| b < a), (a, (around - own) as u8));
        }
        if let [(b, _)] = root[..] {
            return Some(b - 1);
        }
        let fresh = self.len() as u32;
        Some(*self.numbers.entry(root).or_insert_with_key(|root| {
            self.others.push(root.clone());
            fresh
        }))
    }
}
