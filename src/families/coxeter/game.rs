//! The numbers game, which solves the word problem in the 0-Hecke monoid of a graph of edges.
//!
//! Start with 1 on each vertex. To fire a vertex, add its number to each neighbour, and negate it.
//! Go through a word from its end, and fire each letter whose number is positive: the position then
//! names the element, and its negative vertices are the letters that a shortest word can begin with.
//! Firing one of those takes it off the front.

use std::borrow::Borrow;

use num_bigint::BigInt;
use num_traits::Signed;
use smallvec::{SmallVec, smallvec};

use crate::graph::Graph;
use crate::runtime::{Bitset, Result, interrupt, memory};
use crate::words::Letter;

/// No sum overflows in a word of up to [`SHORT`] letters that each fire less than [`SMALL`].
const SHORT: usize = 1 << 12;
const SMALL: i64 = 1 << 49;

#[derive(Clone)]
pub(super) struct Game<G> {
    graph: G,
    /// By letter. These are the numbers while they are below 2^62, and later only their signs.
    small: SmallVec<[i64; 16]>,
    /// Empty until the numbers grow large, which they do only outside the finite and affine types.
    large: Vec<BigInt>,
}

impl<G: Borrow<Graph>> Game<G> {
    pub fn new(graph: G) -> Self {
        Self { small: smallvec![1; graph.borrow().n() as usize + 1], large: Vec::new(), graph }
    }

    /// The position of a word, given from its last letter to its first.
    pub fn of(graph: G, backwards: impl Iterator<Item = Letter>) -> Result<Self> {
        Ok(Self::play(graph, backwards, true)?.expect("it plays to the end"))
    }

    /// [`Self::of`], or `None` if the numbers grow large and that is not `allowed`.
    pub fn play(graph: G, backwards: impl Iterator<Item = Letter>, allowed: bool) -> Result<Option<Self>> {
        let mut game = Self::new(graph);
        for (i, a) in backwards.enumerate() {
            game.pace(i)?;
            if !game.is_descent(a) {
                game.fire(a);
                if !allowed && game.is_large() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(game))
    }

    /// Takes the position of another game on the same graph.
    pub fn set_to(&mut self, other: &Self) {
        self.small.copy_from_slice(&other.small);
        self.large.clone_from(&other.large);
    }

    /// Whether the numbers have outgrown 64 bits.
    #[inline]
    pub fn is_large(&self) -> bool {
        !self.large.is_empty()
    }

    /// About the memory of the position.
    pub fn bytes(&self) -> usize {
        8 * self.small.len() + self.large.iter().map(|value| 48 + value.bits() as usize / 8).sum::<usize>()
    }

    /// Lets an interrupt in, at step `i` of a loop.
    #[inline]
    pub fn pace(&self, i: usize) -> Result<()> {
        if i % 64 < 63 {
            return self.graph.borrow().tick_if_costly();
        }
        let words = self.large.iter().map(|v| v.bits() as usize / 64).max().unwrap_or(0);
        interrupt::tick(64 * (1 + self.graph.borrow().letter_cost()) * (1 + words))
    }

    #[inline]
    pub fn is_descent(&self, a: Letter) -> bool {
        self.small[a as usize] < 0
    }

    pub fn descents(&self) -> impl Iterator<Item = Letter> {
        (1..self.small.len() as Letter).filter(|&a| self.is_descent(a))
    }

    #[inline]
    pub fn fire(&mut self, a: Letter) {
        let (neighbours, small) = (self.graph.borrow().successors(a), &mut self.small[..]);
        if self.large.is_empty() {
            let (value, mut sizes) = (small[a as usize], 0);
            small[a as usize] = -value;
            for &b in neighbours {
                small[b as usize] += value;
                sizes |= small[b as usize].unsigned_abs();
            }
            if sizes >= 1 << 62 {
                self.large = small.iter().map(|&value| value.into()).collect();
            }
        } else {
            let value = std::mem::take(&mut self.large[a as usize]);
            for &b in neighbours {
                self.large[b as usize] += &value;
                small[b as usize] = if self.large[b as usize].is_negative() { -1 } else { 1 };
            }
            (self.large[a as usize], small[a as usize]) = (-value, -small[a as usize]);
        }
    }

    /// Writes the shortlex word over `word`, by firing the least descent again and again. `word` is
    /// empty, or has all the letters of the element.
    pub fn spell(mut self, word: &mut Vec<Letter>) -> Result<()> {
        let mut descents = Bitset::new(self.small.len() - 1);
        if word.is_empty() || word.len() >= self.small.len() / 4 {
            self.descents().for_each(|a| descents.set(a as usize, true));
        } else {
            word.iter().filter(|&&a| self.is_descent(a)).for_each(|&a| descents.set(a as usize, true));
        }
        word.clear();
        while let Some(a) = descents.next(0) {
            self.pace(word.len())?;
            memory::push("the word", word, a as Letter)?;
            self.fire(a as Letter);
            descents.set(a, false);
            self.graph
                .borrow()
                .successors(a as Letter)
                .iter()
                .for_each(|&b| descents.set(b as usize, self.is_descent(b)));
        }
        Ok(())
    }
}

/// The whole game for a short word in a small graph, in place. The answer is no, with nothing changed, if
/// the word or its numbers are too large for that.
#[inline]
pub(super) fn play_short(graph: &Graph, word: &mut Vec<Letter>) -> bool {
    if graph.n() >= 64 || word.len() > SHORT {
        return false;
    }
    let (mut numbers, mut length) = ([1i64; 64], 0);
    for &a in word.iter().rev() {
        let value = numbers[a as usize % 64];
        if value > 0 {
            if value >= SMALL {
                return false;
            }
            (numbers[a as usize % 64], length) = (-value, length + 1);
            graph.successors(a).iter().for_each(|&b| numbers[b as usize % 64] += value);
        }
    }
    // Every shortest word fires the same numbers, so no sum of them overflows on the way back.
    word.truncate(length);
    let mut descents = (1..=graph.n()).fold(0u64, |set, a| set | u64::from(numbers[a as usize] < 0) << a);
    for slot in word {
        let a = descents.trailing_zeros();
        let value = numbers[a as usize % 64];
        (*slot, numbers[a as usize % 64], descents) = (a, -value, descents & (descents - 1));
        for &b in graph.successors(a) {
            numbers[b as usize % 64] += value;
            descents |= u64::from(numbers[b as usize % 64] < 0) << (b % 64);
        }
    }
    true
}

/// The descents at the end of a `shortest` word, in a graph with [masks](Graph::masks), unless its numbers
/// grow large.
#[inline]
pub(crate) fn descent_mask(graph: &Graph, shortest: impl Iterator<Item = Letter>) -> Option<u64> {
    use crate::graph::bit;

    let neighbours = &graph.masks()?.heads;
    let degree = (1..=graph.n()).map(|a| graph.successors(a).len()).max().unwrap_or(0);
    // Each letter takes as many steps, with no branch to mispredict: the spare ones go to a spare number.
    let mut numbers = [1i64; 65];
    for (done, a) in shortest.enumerate() {
        let (value, mut around) = (numbers[bit(a)], neighbours[bit(a)]);
        if value >= SMALL || done >= SHORT {
            return None;
        }
        (numbers[bit(a)], numbers[64]) = (-value, 0);
        for _ in 0..degree {
            numbers[around.trailing_zeros() as usize] += value;
            around &= around.wrapping_sub(1);
        }
    }
    Some((0..graph.n() as usize).fold(0, |mask, i| mask | u64::from(numbers[i] < 0) << i))
}
