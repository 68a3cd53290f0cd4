//! Languages whose least automata have no cycles but loops, with all their common parts shared: the
//! weakly acyclic diagrams of Blondin and others (arXiv:2411.17250).
//!
//! A node stands for a language. It has a child for each letter, which is the node itself or an older node.
//! Each language has only one node, so two nodes are the same exactly when their languages are.

use rustc_hash::FxHashMap;

use super::Meter;
use crate::runtime::{Result, interrupt, memory};

const WHAT: &str = "the automaton of a word";

pub(super) type Node = u32;

/// The empty language.
pub(super) const DEAD: Node = 0;
/// In the row of children from which a node is to be made, stands for the new node itself.
pub(super) const ITSELF: Node = Node::MAX;
/// The length of the shortest word of [`DEAD`].
const NEVER: u32 = u32::MAX - 1;

/// What is remembered about one node. Most nodes are the newest child of only one other node, and the newer
/// side of only one union. So the first parent and the first union are kept here, where the memory is warm,
/// and only further ones go to hash tables.
#[derive(Clone, Copy, Default)]
struct Notes {
    /// The length of the node's shortest word.
    shortest: u32,
    /// The first node that was made with this node as its newest child, or [`DEAD`].
    parent: Node,
    /// The first older node with which this node was united, and their union.
    union: (Node, Node),
}

/// The store of all nodes, with the unions and products that are known.
pub(super) struct Nodes {
    n: usize,
    rows: Vec<Node>,
    notes: Vec<Notes>,
    /// For each node and letter, the product of the letter with the node, or [`DEAD`] while it is unknown.
    products: Vec<Node>,
    /// A hash table, with linear probing, of the nodes that are not the `parent` in any [`Notes`]. A slot
    /// holds a hash and a node.
    slots: Vec<[u32; 2]>,
    hashed: usize,
    unions: FxHashMap<(Node, Node), Node>,
    /// The stack of unions that wait for the unions of their children.
    waiting: Vec<(Node, Node)>,
    /// The rows that the `waiting` unions have so far.
    partial: Vec<Node>,
}

impl Nodes {
    pub fn new(n: usize) -> Self {
        Self {
            n,
            rows: vec![DEAD; n],
            notes: vec![Notes { shortest: NEVER, ..Notes::default() }],
            products: vec![DEAD; n],
            slots: vec![[0, DEAD]; 64],
            hashed: 0,
            unions: FxHashMap::default(),
            waiting: Vec::new(),
            partial: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.notes.len()
    }

    /// The children of all nodes, row after row.
    #[inline]
    pub fn rows(&self) -> &[Node] {
        &self.rows
    }

    /// The children of `x`: for each letter, the node of the words that may follow that letter.
    #[inline]
    pub fn row(&self, x: Node) -> &[Node] {
        &self.rows[x as usize * self.n..][..self.n]
    }

    #[inline]
    pub fn shortest(&self, x: Node) -> u32 {
        self.notes[x as usize].shortest
    }

    /// The slot for the product of the letter at index `a` with `x`, which holds [`DEAD`] while the product
    /// is unknown.
    #[inline]
    pub fn product(&mut self, a: usize, x: Node) -> &mut Node {
        &mut self.products[x as usize * self.n + a]
    }

    /// Finds or makes the node whose children are `row`, and whose language has the empty word if
    /// `accepts`.
    #[inline]
    pub fn make(&mut self, row: &[Node], accepts: bool) -> Result<Node> {
        // `ITSELF` wraps round to the least value.
        let newest = row.iter().fold(1, |newest, child| child.wrapping_add(1).max(newest)) - 1;
        let parent = self.notes[newest as usize].parent;
        if self.is(newest, row, accepts) {
            Ok(newest)
        } else if parent == DEAD {
            self.notes[newest as usize].parent = self.len() as Node;
            self.push(row, accepts)
        } else if self.is(parent, row, accepts) {
            Ok(parent)
        } else {
            self.look_up(row, accepts)
        }
    }

    #[inline]
    fn is(&self, x: Node, row: &[Node], accepts: bool) -> bool {
        self.row(x).iter().zip(row).all(|(&own, &child)| own == if child == ITSELF { x } else { child })
            && accepts == (self.shortest(x) == 0)
    }

    fn look_up(&mut self, row: &[Node], accepts: bool) -> Result<Node> {
        if 2 * self.hashed >= self.slots.len() {
            let larger = memory::zeros(WHAT, 2 * self.slots.len(), 1)?;
            for old in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot[1] != DEAD) {
                let free = self.probe(old[0], |_| false);
                self.slots[free] = old;
            }
        }
        let mix = |hash: u64, &child: &Node| {
            (hash.rotate_left(23) ^ u64::from(child)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let hash = (row.iter().fold(0, mix) >> 32) as u32;
        let place = self.probe(hash, |x| self.is(x, row, accepts));
        if self.slots[place][1] == DEAD {
            self.slots[place] = [hash, self.push(row, accepts)?];
            self.hashed += 1;
        }
        Ok(self.slots[place][1])
    }

    /// The slot of the node with this `hash` for which `is_sought` holds, or else the free slot where that
    /// node belongs.
    #[inline]
    fn probe(&self, hash: u32, is_sought: impl Fn(Node) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut place = hash as usize & mask;
        while let [own, x] = self.slots[place]
            && x != DEAD
            && !(own == hash && is_sought(x))
        {
            place = (place + 1) & mask;
        }
        place
    }

    #[inline]
    fn push(&mut self, row: &[Node], accepts: bool) -> Result<Node> {
        let x = self.len() as Node;
        let onward = row.iter().filter(|&&child| child != ITSELF).map(|&child| self.shortest(child) + 1);
        let shortest = if accepts { 0 } else { onward.min().unwrap_or(NEVER) };
        debug_assert!(shortest < NEVER, "only the first node has no word");
        memory::push(WHAT, &mut self.notes, Notes { shortest, ..Notes::default() })?;
        memory::reserve(WHAT, &mut self.rows, self.n)?;
        memory::reserve(WHAT, &mut self.products, self.n)?;
        self.rows.extend(row.iter().map(|&child| if child == ITSELF { x } else { child }));
        self.products.extend(row.iter().map(|_| DEAD));
        Ok(x)
    }

    /// The union of two languages.
    #[inline]
    pub fn unite(&mut self, x: Node, y: Node, meter: &mut Meter) -> Result<Node> {
        self.known_union(x, y).map_or_else(|| self.new_union(x, y, meter), Ok)
    }

    #[inline]
    fn known_union(&self, x: Node, y: Node) -> Option<Node> {
        let (older, newer) = (x.min(y), x.max(y));
        if older == DEAD || older == newer {
            return Some(newer);
        }
        match self.notes[newer as usize].union {
            (DEAD, _) => None,
            (other, union) if other == older => Some(union),
            _ => self.unions.get(&(older, newer)).copied(),
        }
    }

    /// Computes a union that is not known yet, children first. An explicit stack replaces recursion, as
    /// nodes are nested as deep as the word is long.
    fn new_union(&mut self, x: Node, y: Node, meter: &mut Meter) -> Result<Node> {
        let (n, mut partial) = (self.n, std::mem::take(&mut self.partial));
        self.waiting.push((x, y));
        'unions: loop {
            let (start, (x, y)) = (n * (self.waiting.len() - 1), self.waiting[self.waiting.len() - 1]);
            memory::reserve(WHAT, &mut partial, n)?;
            for a in partial.len() - start..n {
                let children = (self.row(x)[a], self.row(y)[a]);
                if children == (x, y) {
                    partial.push(ITSELF);
                } else if let Some(union) = self.known_union(children.0, children.1) {
                    partial.push(union);
                } else {
                    // The unfinished row is padded to full width, with `a` as its last entry. It is cut
                    // back to `a` entries once the union of the children is known.
                    partial.resize(start + n - 1, DEAD);
                    partial.push(a as Node);
                    memory::push(WHAT, &mut self.waiting, children)?;
                    continue 'unions;
                }
            }
            let union = self.make(&partial[start..], self.shortest(x) == 0 || self.shortest(y) == 0)?;
            self.note_union(x.min(y), x.max(y), union)?;
            meter.add(1 + n / 4, self.len())?;
            self.waiting.pop();
            if start == 0 {
                partial.clear();
                self.partial = partial;
                return Ok(union);
            }
            partial.truncate(start - n + partial[start - 1] as usize);
            partial.push(union);
        }
    }

    fn note_union(&mut self, older: Node, newer: Node, union: Node) -> Result<()> {
        if let first @ (DEAD, _) = &mut self.notes[newer as usize].union {
            *first = (older, union);
            return Ok(());
        }
        if self.unions.len() == self.unions.capacity() {
            memory::afford(WHAT, 32.0 * self.unions.len() as f64)?;
        }
        self.unions.insert((older, newer), union);
        Ok(())
    }

    /// Frees all nodes but the `roots`, the `recent` newest nodes, and the descendants of both. The `roots`
    /// are replaced by their new numbers.
    pub fn collect(&mut self, roots: &mut [Node], recent: usize) -> Result<()> {
        let old = std::mem::replace(self, Self::new(self.n));
        let mut numbers = memory::zeros::<Node>(WHAT, old.len(), 1)?;
        numbers[old.len() - recent..].fill(ITSELF);
        roots.iter().for_each(|&root| numbers[root as usize] = ITSELF);
        for x in (1..old.len()).rev() {
            interrupt::tick_at(x)?;
            if numbers[x] != DEAD {
                old.row(x as Node).iter().for_each(|&child| numbers[child as usize] = ITSELF);
            }
        }
        numbers[DEAD as usize] = DEAD;
        let mut row = vec![DEAD; self.n];
        for x in 1..old.len() {
            if numbers[x] != DEAD {
                interrupt::tick(4 * self.n)?;
                row.iter_mut()
                    .zip(old.row(x as Node))
                    .for_each(|(new, &child)| *new = numbers[child as usize]);
                numbers[x] = self.make(&row, old.shortest(x as Node) == 0)?;
            }
        }
        for (&x, products) in numbers.iter().zip(old.products.chunks(old.n)).filter(|kept| *kept.0 != DEAD) {
            (0..).zip(products).for_each(|(a, &product)| *self.product(a, x) = numbers[product as usize]);
        }
        roots.iter_mut().for_each(|root| *root = numbers[*root as usize]);
        Ok(())
    }
}
