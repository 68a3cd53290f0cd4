//! A shortest word times a letter, by one scan from its end (Casselman).
//!
//! The letter's root is reflected back through the word. If it meets its own letter, that is the one
//! which cancels. Wherever it is simple, the letter could be inserted. Once it is no longer minimal
//! neither can happen, and in a random word of an indefinite type that is after a few letters.

use super::roots::Roots;
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

pub(super) struct Scan<'a> {
    roots: Roots<&'a Graph>,
    pub word: Vec<Letter>,
    /// The steps after which the game would have been quicker, large numbers and all.
    most: usize,
}

pub(super) enum Place {
    /// The letter is a descent, and cancels the one at this position.
    Cancels(usize),
    /// Where which letter goes in, so that a shortlex word stays one.
    Inserts(usize, Letter),
}

impl<'a> Scan<'a> {
    /// Starts from a shortest `word`, for work on about that many `letters`.
    pub fn new(graph: &'a Graph, word: Vec<Letter>, letters: usize) -> Self {
        Self { roots: Roots::new(graph), word, most: letters.saturating_mul(64 + letters / 256) }
    }

    pub fn is_slow(&self) -> bool {
        self.roots.steps > self.most
    }

    pub fn graph(&self) -> &'a Graph {
        self.roots.graph
    }

    #[inline]
    pub fn place(&mut self, a: Letter) -> Result<Place> {
        let (mut root, mut place, before) = (a - 1, Place::Inserts(self.word.len(), a), self.roots.steps);
        for (i, &b) in self.word.iter().enumerate().rev() {
            if root == b - 1 {
                place = Place::Cancels(i);
                break;
            }
            let Some(image) = self.roots.reflect(root, b) else { break };
            root = image;
            if root < b - 1 {
                place = Place::Inserts(i, root + 1);
            }
        }
        interrupt::tick(2 + self.roots.steps - before).map(|()| place)
    }

    /// The shortlex word for `word`, unless the scans are slow.
    pub fn normal(graph: &'a Graph, word: &[Letter]) -> Result<Option<Vec<Letter>>> {
        let mut scan = Self::new(graph, memory::room("the word", word.len())?, word.len());
        for &a in word {
            if let Place::Inserts(i, letter) = scan.place(a)? {
                scan.word.insert(i, letter);
            }
            if scan.is_slow() {
                return Ok(None);
            }
        }
        Ok(Some(scan.word))
    }
}
