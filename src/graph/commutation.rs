//! The words that differ from a given one by commutations alone, in dictionary order.
//!
//! The shortest words of an element form one such class, and so do the words of a diagram.

use std::borrow::Borrow;
use std::sync::Arc;

use super::{Graph, Prefixes, bit};
use crate::runtime::{Bitset, Result, interrupt, memory};
use crate::words::Letter;

const NONE: u32 = u32::MAX;

/// A word from which letters are taken in any order that commutations allow.
pub(crate) struct Heap<G> {
    graph: G,
    /// For each position, the next one with the same letter.
    next: Vec<u32>,
    /// For each letter, its first position not yet taken…
    first: Vec<u32>,
    /// …and the number of its arrows whose far end comes before that position.
    blockers: Vec<u32>,
    free: Bitset,
}

impl<G: Borrow<Graph>> Heap<G> {
    pub fn new(graph: G, word: &[Letter]) -> Result<Self> {
        let n = graph.borrow().n() as usize;
        memory::afford("the word", 4.0 * word.len() as f64 + 9.0 * n as f64)?;
        let (mut next, mut first) = (vec![NONE; word.len()], vec![NONE; n + 1]);
        for (i, &a) in word.iter().enumerate().rev() {
            interrupt::tick_at(i)?;
            next[i] = std::mem::replace(&mut first[a as usize], i as u32);
        }
        let (mut blockers, mut free) = (vec![0; n + 1], Bitset::new(n));
        for (i, &a) in word.iter().enumerate().filter(|&(i, &a)| first[a as usize] == i as u32) {
            for b in graph.borrow().far_ends(a) {
                blockers[b as usize] += u32::from(i as u32 <= first[b as usize]);
            }
            free.set(a as usize, blockers[a as usize] == 0);
        }
        Ok(Self { graph, next, first, blockers, free })
    }

    /// Makes `position` the first of the letter `a`, and gives the one that was. O(degree).
    #[inline]
    fn move_first(&mut self, a: Letter, position: u32) -> u32 {
        let old = std::mem::replace(&mut self.first[a as usize], position);
        let mut own = 0;
        self.graph.borrow().far_ends(a).for_each(|b| {
            let (theirs, count) = (self.first[b as usize], &mut self.blockers[b as usize]);
            own += u32::from(theirs < position);
            *count = *count + u32::from(position < theirs) - u32::from(old < theirs);
            self.free.set(b as usize, *count == 0 && theirs != NONE);
        });
        self.blockers[a as usize] = own;
        self.free.set(a as usize, own == 0 && position != NONE);
        old
    }

    /// Whether the letter `a` can be taken next.
    pub fn is_free(&self, a: Letter) -> bool {
        self.has(a) && self.blockers[a as usize] == 0
    }

    /// Whether the letter `a` is among those that have not been taken.
    pub fn has(&self, a: Letter) -> bool {
        self.first[a as usize] != NONE
    }

    /// Takes the least free letter that is at least `from`, and gives it with its position.
    #[inline]
    pub fn take(&mut self, from: Letter) -> Option<(Letter, u32)> {
        let a = self.free.next(from as usize)?;
        Some((a as Letter, self.move_first(a as Letter, self.next[self.first[a] as usize])))
    }
}

/// The least word of the class. O(n + letters × degree).
pub(crate) fn least(graph: &Graph, mut word: Vec<Letter>) -> Result<Vec<Letter>> {
    sort(graph, &mut word).map(|()| word)
}

/// [`least`], in place.
#[inline]
pub(crate) fn sort(graph: &Graph, word: &mut [Letter]) -> Result<()> {
    if insert_each(graph, word)? { Ok(()) } else { take_each(graph, word) }
}

/// Insertion sort: each letter goes before the first greater one that it can reach. That is quick
/// unless letters travel far, and then this gives up.
#[inline]
fn insert_each(graph: &Graph, word: &mut [Letter]) -> Result<bool> {
    let Some(masks) = graph.masks() else { return Ok(false) };
    let mut travelled = 0;
    for i in 1..word.len() {
        interrupt::tick_at(i)?;
        let a = word[i];
        let stops = masks.heads[bit(a)] | masks.tails[bit(a)] | 1 << bit(a);
        let (mut reached, mut place) = (i, i);
        while reached > 0 && stops >> bit(word[reached - 1]) & 1 == 0 {
            reached -= 1;
            place = if word[reached] > a { reached } else { place };
        }
        if reached < i {
            (place..i).rev().for_each(|j| word.swap(j, j + 1));
            travelled += i - reached;
            if travelled > 1024 + 16 * i {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn take_each(graph: &Graph, word: &mut [Letter]) -> Result<()> {
    let mut heap = Heap::new(graph, word)?;
    for (i, slot) in word.iter_mut().enumerate() {
        if i % 64 == 63 {
            interrupt::tick(256 * (1 + graph.letter_cost()))?;
        }
        *slot = heap.take(0).expect("the earliest letter left is free").0;
    }
    Ok(())
}

/// What is left of `word` when each of `letters` in turn is struck from its front, if commutations
/// can bring it there. O(n + all the letters × degree).
pub(crate) fn strike(graph: &Graph, word: &[Letter], letters: &[Letter]) -> Result<Vec<Letter>> {
    let mut heap = Heap::new(graph, word)?;
    for &a in letters {
        interrupt::tick(4 * (1 + graph.letter_cost()))?;
        if heap.free.next(a as usize) == Some(a as usize) {
            heap.take(a);
        }
    }
    let mut rest = memory::room("the word", word.len())?;
    rest.extend((0..).zip(word).filter(|&(i, &a)| heap.first[a as usize] <= i).map(|(_, &a)| a));
    Ok(rest)
}

/// The letters with which a word of the class can begin.
pub(crate) fn first_letters(graph: &Graph, word: &[Letter]) -> Result<Vec<Letter>> {
    let free = Heap::new(graph, word)?.free;
    Ok(std::iter::successors(free.next(0), |&a| free.next(a + 1)).map(|a| a as Letter).collect())
}

/// The words of a class, and the positions of the letters that are taken.
pub(super) struct Class(Heap<Arc<Graph>>, Vec<u32>);

impl Class {
    pub fn new(graph: Arc<Graph>, word: &[Letter]) -> Result<Self> {
        Ok(Self(Heap::new(graph, word)?, memory::room("the word", word.len())?))
    }
}

impl Prefixes for Class {
    fn extend(&mut self, from: Letter) -> Result<Option<Letter>> {
        Ok(self.0.take(from).inspect(|&(_, position)| self.1.push(position)).map(|(a, _)| a))
    }

    fn retract(&mut self, a: Letter) {
        self.0.move_first(a, self.1.pop().expect("the letter was taken"));
    }
}
