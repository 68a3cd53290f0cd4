//! What the defining relations alone say of a word, on any graph.
//!
//! The *class* of a word is the set of words equal to it. The table of the word's left divisors, which a
//! [`Closure`] finds, is an automaton for the class, but often of exponential size. The least automaton is
//! mostly of linear size, and a [`ClassSearch`] computes it directly, a letter at a time from the right.
//! Both methods are exact where they end, and no bound on their cost is proved.

mod cayley;
mod closure;
pub(crate) mod growing;
mod meter;
mod nodes;
mod product;

use cayley::Cayley;
pub(crate) use closure::{Bond, Closure, ROOT, Stage, bonds, pairs};
#[cfg(test)]
pub(crate) use meter::METERED;
pub(crate) use meter::{Meter, Progress};
use nodes::{DEAD, Node};
use product::Products;
pub(crate) use product::Room;

use crate::graph::Graph;
use crate::runtime::Result;
use crate::words::Letter;

/// Unused nodes are not freed until there are more nodes than this, unless room is short.
const FEW_NODES: usize = 1 << 17;
/// Unused nodes are not freed until there are this many times as many nodes as the last collection kept,
/// unless room is short.
const GROWTH: usize = 3;
/// Of the nodes made since the last collection, the newest one in this many are kept even if unused, as the
/// next products will ask for the products of these nodes.
const RECENT: usize = 16;

/// The computation of the least automaton of a word's class. It reads the word from the right, and can
/// pause.
pub(crate) struct ClassSearch {
    products: Products,
    /// The prefix of the word that has not been read yet.
    unread: Vec<Letter>,
    /// The class of the suffix that has been read so far.
    class: Node,
    /// The number of nodes that the last garbage collection kept.
    kept: usize,
}

impl ClassSearch {
    /// The most vertices that the graph of a search may have.
    pub const LETTERS: usize = Closure::<()>::LETTERS;

    /// Starts the search for the class of `word`. With `reversed`, `word` is taken in the opposite monoid.
    pub fn new(graph: &Graph, word: Vec<Letter>, reversed: bool) -> Result<Self> {
        let n = graph.n() as usize;
        let mut products = Products::new(n, Cayley::new(graph, reversed)?);
        let class = products.nodes.make(&vec![DEAD; n], true)?;
        Ok(Self { products, unread: word, class, kept: 0 })
    }

    /// The number of letters of the word that have not been read yet.
    pub fn unread(&self) -> usize {
        self.unread.len()
    }

    pub fn size(&self) -> usize {
        self.products.size()
    }

    /// Reads on in the word until its class is known or the meter reaches `until`. The result is
    /// [`Stage::Full`] if the `room` is used up, and also if some left divisors lie on a cycle of the
    /// Cayley graph.
    pub fn run(&mut self, meter: &mut Meter, until: u64, room: Room) -> Result<Stage> {
        while let Some(&letter) = self.unread.last() {
            let (a, mut class) = (letter as usize - 1, [self.class]);
            if !self.plainly_absorbs(a, self.class) {
                self.collect_if_due(&mut class, meter, room)?;
                self.class = class[0];
            }
            match self.times(a, self.class, meter, until, room)? {
                Ok(product) => self.class = product,
                Err(stage) => return Ok(stage),
            }
            self.unread.pop();
            meter.add(1, self.size())?;
        }
        Ok(Stage::Closed)
    }

    /// Whether the letter at index `a` leads from the class `x` back to `x`. If so, multiplying on the left
    /// by the letter leaves the element of `x` as it is.
    fn plainly_absorbs(&self, a: usize, x: Node) -> bool {
        self.products.nodes.row(x)[a] == x
    }

    /// The product of the letter at index `a` with the class `x`, or the stage at which the work on the
    /// product stopped.
    fn times(
        &mut self,
        a: usize,
        x: Node,
        meter: &mut Meter,
        until: u64,
        room: Room,
    ) -> Result<std::result::Result<Node, Stage>> {
        if self.plainly_absorbs(a, x) {
            return Ok(Ok(x));
        }
        Ok(match self.products.run((a, x), meter, until, room)? {
            Stage::Closed => Ok(*self.products.nodes.product(a, x)),
            stage => Err(stage),
        })
    }

    /// If garbage has piled up, frees the nodes that the `classes` do not need, and renumbers the
    /// `classes`.
    fn collect_if_due(&mut self, classes: &mut [Node], meter: &mut Meter, room: Room) -> Result<()> {
        let due = (GROWTH * self.kept).max(FEW_NODES).min(self.kept.midpoint(room.rows));
        if !self.products.is_idle() || self.products.nodes.len() <= due {
            return Ok(());
        }
        let (nodes, before) = (&mut self.products.nodes, self.kept);
        nodes.collect(classes, (nodes.len() - before) / RECENT)?;
        self.kept = nodes.len();
        meter.add(2 * self.kept, self.kept)
    }

    /// Where the letter at index `a` leads from `state`, in the automaton of a closed search. The automaton
    /// starts at the [`ROOT`], and state 0 is the sink.
    pub fn next(&self, state: u32, a: usize) -> u32 {
        self.swapped(self.products.nodes.row(self.swapped(state))[a])
    }

    /// The state to which the words of the class lead.
    pub fn end(&self) -> u32 {
        debug_assert!(self.unread.is_empty(), "it is closed");
        let (nodes, mut x) = (&self.products.nodes, self.class);
        while let Some(&nearer) = nodes.row(x).iter().find(|&&y| nodes.shortest(y) < nodes.shortest(x)) {
            x = nearer;
        }
        self.swapped(x)
    }

    /// Converts a node to its state in the automaton, or back. The two numberings differ only in that the
    /// node of the class and the [`ROOT`] change places.
    fn swapped(&self, x: u32) -> u32 {
        match x {
            ROOT => self.class,
            _ if x == self.class => ROOT,
            _ => x,
        }
    }
}
