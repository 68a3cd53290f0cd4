//! Graphs with unoriented edges, on shortlex words. An edge is held as both of its arrows.
//!
//! The monoid is the direct product of blocks. The components with arrows alone are one block, an
//! [`Oriented`]. Those with edges alone are another, a 0-Hecke monoid (`hecke`). Each component with
//! both is a block that needs a completion (`completed`).

mod block;
mod completed;
mod counting;
mod reader;
mod rules;
mod search;
mod structure;
mod table;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigUint;

use block::Solver;
use completed::{Completed, has_infinite_quotient};
pub(crate) use completed::{Completion, Found};

use crate::coxeter::Hecke;
use crate::graph::{Graph, HeckeKiselman, commutation};
use crate::oriented::{Oriented, Word};
use crate::runtime::{Result, interrupt, limits, memory, refuse};
use crate::words::{Letter, Monoid, Normalizer, Reader};

enum Method {
    Arrows(Oriented),
    Edges(Hecke),
    Both(Completed),
}

struct Block {
    /// In order. The block's own letters are 1, 2, … for these.
    vertices: Vec<Letter>,
    method: Method,
}

impl Block {
    fn solver(&self) -> &dyn Solver {
        match &self.method {
            Method::Arrows(solver) => solver,
            Method::Edges(solver) => solver,
            Method::Both(solver) => solver,
        }
    }

    fn outer(&self, word: impl IntoIterator<Item = Letter>) -> impl Iterator<Item = Letter> {
        word.into_iter().map(|a| self.vertices[a as usize - 1])
    }
}

/// The monoid of a graph with any arrows and edges. It is not public, as it needs a [`Completion`].
#[derive(Clone)]
pub(crate) struct Mixed {
    graph: Arc<Graph>,
    blocks: Arc<[Block]>,
    /// The block of each vertex, and its letter there.
    homes: Arc<[(usize, Letter)]>,
}

type Pairs = Vec<(Letter, Letter)>;

impl Mixed {
    pub fn new(n: u64, arrows: Pairs, mut edges: Pairs, completion: Completion) -> Result<Self> {
        let directed = Oriented::new(n, arrows)?.graph();
        memory::afford("the graph", 48.0 * (edges.len() + directed.arrow_count()) as f64 + 80.0 * n as f64)?;
        edges = Graph::checked(n, edges, "edge", "-")?.arrows().collect();
        if let Some((a, b)) = edges.iter().find(|&&(a, b)| !directed.commute(a, b)) {
            refuse!(Invalid, "{a} and {b} are joined by both an arrow and an edge");
        }
        let arcs = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).chain(directed.arrows());
        let graph = Graph::checked(n, arcs.collect(), "arrow", "->")?;
        let (mut blocks, mut with_arrows, mut with_edges) = (Vec::new(), Vec::new(), Vec::new());
        for vertices in graph.components() {
            interrupt::tick(64 + vertices.len())?;
            let arcs = |graph: &Graph| vertices.iter().map(|&a| graph.successors(a).len()).sum::<usize>();
            match arcs(&directed) {
                0 => with_edges.extend(vertices),
                arrows if arrows == arcs(&graph) => with_arrows.extend(vertices),
                _ => {
                    let method =
                        Method::Both(Completed::new(graph.restricted(&vertices), completion.clone()));
                    memory::push("the components", &mut blocks, Block { vertices, method })?;
                }
            }
        }
        for (mut vertices, has_arrows) in [(with_arrows, true), (with_edges, false)] {
            if !vertices.is_empty() {
                vertices.sort_unstable();
                let own = graph.restricted(&vertices);
                let method = if has_arrows {
                    Method::Arrows(oriented(&own)?)
                } else {
                    Method::Edges(Hecke(own.into()))
                };
                blocks.push(Block { vertices, method });
            }
        }
        let mut homes = vec![(0, 0); n as usize + 1];
        for (k, block) in blocks.iter().enumerate() {
            (1..).zip(&block.vertices).for_each(|(own, &a)| homes[a as usize] = (k, own));
        }
        Ok(Self { graph: graph.into(), blocks: blocks.into(), homes: homes.into() })
    }

    /// The letters of `word` in each block.
    fn split(&self, word: &[Letter]) -> Result<Vec<Vec<Letter>>> {
        memory::afford("the word", 12.0 * word.len() as f64)?;
        let mut words = vec![Vec::new(); self.blocks.len()];
        word.iter().map(|&a| self.homes[a as usize]).for_each(|(block, own)| words[block].push(own));
        Ok(words)
    }

    /// What `work` makes of the part of `word` in each block that has some of it, end to end.
    fn each_part(
        &self,
        word: &[Letter],
        mut work: impl FnMut(usize, &dyn Solver, Vec<Letter>) -> Result<Option<Vec<Letter>>>,
    ) -> Result<Option<Vec<Letter>>> {
        let mut letters = Vec::new();
        for (k, part) in self.split(word)?.into_iter().enumerate().filter(|(_, part)| !part.is_empty()) {
            let Some(made) = work(k, self.blocks[k].solver(), part)? else { return Ok(None) };
            memory::reserve("the word", &mut letters, made.len())?;
            letters.extend(self.blocks[k].outer(made));
        }
        Ok(Some(letters))
    }
}

fn oriented(graph: &Graph) -> Result<Oriented> {
    Oriented::new(graph.n().into(), graph.arrows().collect())
}

impl PartialEq for Mixed {
    fn eq(&self, other: &Self) -> bool {
        self.graph == other.graph
    }
}

impl Hash for Mixed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.graph.hash(state);
    }
}

impl fmt::Display for Mixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (edges, arrows): (Pairs, Pairs) =
            self.graph.arrows().partition(|&(a, b)| self.graph.has_arrow(b, a));
        let edges: Pairs = edges.into_iter().filter(|(a, b)| a < b).collect();
        let listed = |pairs: &Pairs, kind| {
            if pairs.len() <= 10 { format!("{pairs:?}") } else { format!("<{} {kind}>", pairs.len()) }
        };
        if arrows.is_empty() {
            write!(f, "Hecke({}, {})", self.n(), listed(&edges, "edges"))
        } else {
            write!(f, "Mixed({}, {}, {})", self.n(), listed(&arrows, "arrows"), listed(&edges, "edges"))
        }
    }
}

impl Normalizer for Mixed {
    fn normalize(&self, word: &mut Vec<Letter>) -> Result<()> {
        interrupt::tick(self.n() as usize + word.len())?;
        if let [block] = &*self.blocks {
            block.solver().normalize(word)?;
        } else {
            let normal =
                self.each_part(word, |_, solver, mut part| solver.normalize(&mut part).map(|()| Some(part)))?;
            *word = commutation::least(&self.graph, normal.expect("each part has a normal form"))?;
        }
        if word.len() > limits::LETTERS {
            limits::letters(word.len())?;
        }
        Ok(())
    }
}

impl Monoid for Mixed {
    type Element = Word;

    fn n(&self) -> u32 {
        self.graph.n()
    }

    fn reader(&self, right_to_left: bool) -> impl Reader<Element = Word> {
        reader::Gatherer::new(self, right_to_left)
    }

    fn power(&self, x: &Word, k: &BigUint) -> Result<Word> {
        limits::exponent(k)?;
        // In such a quotient each power is longer than the last, and none is longer there than here.
        if *k > limits::LETTERS.into() && has_infinite_quotient(&self.graph.restricted(&self.content(x)))? {
            refuse!(
                Limit,
                "the power would have more than {} letters, as the powers of this element grow",
                limits::LETTERS
            );
        }
        let mut result = Word::default();
        for bit in (0..k.bits()).rev() {
            let square = self.multiply(&result, &result)?;
            if square == result && self.multiply(&result, x)? == result {
                break;
            }
            result = if k.bit(bit) { self.multiply(&square, x)? } else { square };
        }
        Ok(result)
    }
}
