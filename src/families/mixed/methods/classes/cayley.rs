//! The part of the right Cayley graph that the products for one word's class need. This part soon stops
//! growing.
//!
//! A [`Closure`] finds the part. Each element that is used gets a number after all its left divisors have
//! theirs, and a list of the edges that lead into it.

use std::ops::Range;

use super::Meter;
use super::closure::{Bond, Closure, ROOT, Stage};
use crate::graph::Graph;
use crate::runtime::{Result, memory};

const WHAT: &str = "the table";
/// Stands in `Cayley::numbers` for a state whose divisors are still being numbered.
const OPEN: u32 = u32::MAX;

/// A set of pairs of letters, in which pair k is bit k mod 64. So with over 11 letters a set may stand for
/// more pairs than were put in.
pub(super) type Pairs = u64;

/// A numbered element: its state in the closure, and its ranges in the lists `sources` and `near`.
struct Element {
    state: u32,
    sources: Range<usize>,
    near: Range<usize>,
}

/// A growing part of the right Cayley graph, whose elements are numbered after their left divisors.
pub(super) struct Cayley {
    closure: Closure<()>,
    /// Each pair of letters once, with its bond. The tail of an arrow comes first.
    pub pairs: Vec<(usize, usize, Bond)>,
    /// The pairs that each letter is in.
    pub touching: Vec<Pairs>,
    /// For each state of the closure, one more than its element's number, or 0 if it has no number yet.
    numbers: Vec<u32>,
    elements: Vec<Element>,
    sources: Vec<(u32, u32)>,
    near: Vec<(u32, Pairs)>,
    is_closed: bool,
}

impl Cayley {
    /// Starts with the identity alone, which has the number 0. With `reversed`, the Cayley graph is the
    /// opposite monoid's.
    pub fn new(graph: &Graph, reversed: bool) -> Result<Self> {
        let closure = Closure::new(graph, reversed)?;
        let (pairs, mut touching) = (closure.pairs(), vec![0; graph.n() as usize]);
        for (k, &(a, b, _)) in pairs.iter().enumerate() {
            touching[a] |= 1 << (k % 64);
            touching[b] |= 1 << (k % 64);
        }
        let (numbers, elements, sources, near) = Default::default();
        let mut cayley = Self { closure, pairs, touching, numbers, elements, sources, near, is_closed: true };
        cayley.number(ROOT)?;
        Ok(cayley)
    }

    pub fn len(&self) -> usize {
        self.elements.len()
    }

    /// The number of states that the closure has made, including merged ones.
    pub fn states(&self) -> usize {
        self.closure.states()
    }

    /// The edges into element `p`: each element q and index of a letter a for which q a = `p`.
    #[inline]
    pub fn sources(&self, p: u32) -> &[(u32, u32)] {
        &self.sources[self.elements[p as usize].sources.clone()]
    }

    /// The elements other than `p` from which a proper prefix of a relation's side leads to `p`, each with
    /// the pairs of letters of those relations.
    #[inline]
    pub fn near(&self, p: u32) -> &[(u32, Pairs)] {
        &self.near[self.elements[p as usize].near.clone()]
    }

    /// The closure's table and the state of element `p` in it, or `None` if the table has yet to be
    /// [closed](Self::close).
    pub fn closed_table(&self, p: u32) -> Option<(&Closure<()>, u32)> {
        self.is_closed.then_some((&self.closure, self.elements[p as usize].state))
    }

    /// Works on closing the table after [`Self::times`] has added a state, until the meter reaches `until`.
    pub fn close(&mut self, meter: &mut Meter, until: u64, most_states: usize) -> Result<Stage> {
        let stage =
            if self.is_closed { Stage::Closed } else { self.closure.run(meter, until, most_states)? };
        self.is_closed = stage == Stage::Closed;
        Ok(stage)
    }

    /// The product of element `p` with the letter at index `a`. The inner error is [`Stage::Paused`] if the
    /// table must first be [closed](Self::close), or [`Stage::Full`] if the product's divisors have a
    /// cycle.
    #[inline]
    pub fn times(&mut self, p: u32, a: usize) -> Result<std::result::Result<u32, Stage>> {
        debug_assert!(self.is_closed, "an entry is exact only in a closed table");
        let state = self.elements[p as usize].state;
        let (product, ()) = self.closure.next((state, ()), a);
        if product == 0 {
            self.is_closed = false;
            return self.closure.extend(state, a).map(|_| Err(Stage::Paused));
        }
        Ok(match self.numbers.get(product as usize) {
            Some(&number @ 1..) => Ok(number - 1),
            _ => self.number(product)?.ok_or(Stage::Full),
        })
    }

    /// Numbers the left divisors of `state`, depth first, and then `state` itself. Returns the number of
    /// `state`, or `None` if the divisors have a cycle.
    fn number(&mut self, state: u32) -> Result<Option<u32>> {
        let more = self.states() + 1 - self.numbers.len();
        memory::reserve(WHAT, &mut self.numbers, more)?;
        self.numbers.resize(self.states() + 1, 0);
        let mut path = vec![state];
        while let Some(&p) = path.last() {
            self.numbers[p as usize] = OPEN;
            let is_new = |&(q, _): &(u32, usize)| q != p && matches!(self.numbers[q as usize], 0 | OPEN);
            let source = self.closure.sources(p).find(is_new);
            match source {
                Some((q, _)) if self.numbers[q as usize] == OPEN => return Ok(None),
                Some((q, _)) => path.push(q),
                None => self.list(path.pop().unwrap_or(p))?,
            }
        }
        Ok(Some(self.len() as u32 - 1))
    }

    fn list(&mut self, state: u32) -> Result<()> {
        let (p, first, mut near) = (self.len() as u32, self.sources.len(), Vec::new());
        self.numbers[state as usize] = p + 1;
        for (q, a) in self.closure.sources(state) {
            let q = self.numbers[q as usize] - 1;
            memory::push(WHAT, &mut self.sources, (q, a as u32))?;
            if q != p {
                near.push((q, self.touching[a]));
                let earlier = self.sources(q).iter().filter(|&&(r, _)| r != q);
                let joined = earlier.filter(|&&(_, b)| self.closure.bond(a, b as usize) != Bond::None);
                near.extend(joined.map(|&(r, b)| (r, self.touching[a] & self.touching[b as usize])));
            }
        }
        let (sources, start) = (first..self.sources.len(), self.near.len());
        memory::reserve(WHAT, &mut self.near, near.len())?;
        self.near.extend(near);
        memory::push(WHAT, &mut self.elements, Element { state, sources, near: start..self.near.len() })
    }
}
