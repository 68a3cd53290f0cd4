//! Elements that gain a letter at a time on the right, in a graph with any arrows and edges.
//!
//! There are two ways to give each element that is met a number of its own. [`ByDivisors`] uses the
//! element's state in the growing table of left divisors. [`ByClasses`] uses the node of the element's
//! class in the opposite monoid, where classes grow on the left.

use super::cayley::Cayley;
use super::nodes::Node;
use super::{ClassSearch, Meter, Room, Stage};
use crate::graph::Graph;
use crate::runtime::{Result, memory};
use crate::words::Side;

/// An automaton of an element's words, in three parts: the side from which the words are read, the function
/// from a state and a letter's index to the next state, and the state in which the words end. The automaton
/// starts at the `ROOT`, and state 0 is the sink.
pub(crate) type WordAutomaton<'a> = (Side, Box<dyn Fn(u32, usize) -> u32 + 'a>, u32);

/// A numbering of the elements that are met as letters are multiplied on the right. Equal elements have
/// equal numbers. After an error a `Growth` must not be used again.
pub(crate) trait Growth: Send + Sync {
    fn identity(&self) -> u32;

    /// The product of element `x` with the letter at index `a`, or the stage at which the work stopped. The
    /// work pauses when the meter reaches `until`.
    fn times(&mut self, x: u32, a: usize, meter: &mut Meter, until: u64, room: Room) -> Result<Found>;

    fn length(&self, x: u32) -> u32;

    /// If garbage has piled up, frees what the `kept` elements do not need, and renumbers the `kept`
    /// elements.
    fn tidy(&mut self, _kept: &mut [u32], _meter: &mut Meter, _room: Room) -> Result<()> {
        Ok(())
    }

    /// An automaton of the words for element `x`, or `None` while the automaton is unfinished.
    fn words(&mut self, x: u32) -> Option<WordAutomaton<'_>>;
}

type Found = std::result::Result<u32, Stage>;

/// The [`Growth`] that numbers elements in a growing table of left divisors.
pub(crate) struct ByDivisors {
    cayley: Cayley,
    lengths: Vec<u32>,
}

impl ByDivisors {
    pub fn new(graph: &Graph) -> Result<Self> {
        Ok(Self { cayley: Cayley::new(graph, false)?, lengths: vec![0] })
    }
}

impl Growth for ByDivisors {
    fn identity(&self) -> u32 {
        0
    }

    fn times(&mut self, x: u32, a: usize, meter: &mut Meter, until: u64, room: Room) -> Result<Found> {
        let product = loop {
            match self.cayley.close(meter, until, room.states)? {
                Stage::Closed if self.cayley.states() <= room.states => {}
                Stage::Closed => return Ok(Err(Stage::Full)),
                stage => return Ok(Err(stage)),
            }
            match self.cayley.times(x, a)? {
                Ok(product) => break product,
                Err(Stage::Paused) => {}
                Err(stage) => return Ok(Err(stage)),
            }
        };
        // An element is numbered after its divisors, so the lengths of the divisors are known by now.
        for p in self.lengths.len() as u32..self.cayley.len() as u32 {
            let shorter = self.cayley.sources(p).iter().filter(|&&(q, _)| q != p);
            let least = shorter.map(|&(q, _)| self.lengths[q as usize]).min();
            memory::push(
                "the table",
                &mut self.lengths,
                1 + least.expect("only the identity has no source"),
            )?;
            meter.add(1, self.cayley.states())?;
        }
        Ok(Ok(product))
    }

    fn length(&self, x: u32) -> u32 {
        self.lengths[x as usize]
    }

    fn words(&mut self, x: u32) -> Option<WordAutomaton<'_>> {
        let (closure, end) = self.cayley.closed_table(x)?;
        Some((Side::Left, Box::new(|state, a| closure.next((state, ()), a).0), end))
    }
}

/// The [`Growth`] that numbers an element by the node of its class in the opposite monoid.
pub(crate) struct ByClasses {
    search: ClassSearch,
    identity: Node,
}

impl ByClasses {
    pub fn new(graph: &Graph) -> Result<Self> {
        let search = ClassSearch::new(graph, Vec::new(), true)?;
        Ok(Self { identity: search.class, search })
    }
}

impl Growth for ByClasses {
    fn identity(&self) -> u32 {
        self.identity
    }

    fn times(&mut self, x: u32, a: usize, meter: &mut Meter, until: u64, room: Room) -> Result<Found> {
        self.search.times(a, x, meter, until, room)
    }

    fn length(&self, x: u32) -> u32 {
        self.search.products.nodes.shortest(x)
    }

    fn tidy(&mut self, kept: &mut [u32], meter: &mut Meter, room: Room) -> Result<()> {
        debug_assert_eq!(kept[0], self.identity, "the identity is always kept");
        self.search.collect_if_due(kept, meter, room).map(|()| self.identity = kept[0])
    }

    fn words(&mut self, x: u32) -> Option<WordAutomaton<'_>> {
        self.search.class = x;
        let search = &self.search;
        Some((Side::Right, Box::new(|state, a| search.next(state, a)), search.end()))
    }
}
