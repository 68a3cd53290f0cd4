//! The cutting of a connected graph along its bridges.

use std::sync::Arc;

use petgraph::algo::bridges;
use petgraph::graph::UnGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::closing::Memo;
use crate::families::coxeter::Type;
use crate::graph::Graph;
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;

/// The two ends of a bridge s → t, as indices: s is the source, and t is the target.
pub(super) const SOURCE: usize = 0;
pub(super) const TARGET: usize = 1;

/// The graph of a piece's local monoid. Pieces with equal shapes share one.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Shape {
    /// The letters 1 to `own` are the piece's vertices, in order. Each later letter is a marker, and its one link is
    /// an arrow from its source or to its target.
    pub graph: Graph,
    pub own: Letter,
}

impl Shape {
    pub fn markers(&self) -> usize {
        (self.graph.n() - self.own) as usize
    }

    pub fn letter_of(&self, marker: usize) -> Letter {
        self.own + 1 + marker as Letter
    }

    /// The index of the marker that the letter `a` is, or `None` for a vertex.
    pub fn marker_of(&self, a: Letter) -> Option<usize> {
        a.checked_sub(self.own + 1).map(|marker| marker as usize)
    }

    /// The letter of a `marker`'s vertex, and which end of the marker's bridges that vertex is.
    pub fn vertex_of(&self, marker: usize) -> (Letter, usize) {
        match self.graph.predecessors(self.letter_of(marker)) {
            [source] => (*source, SOURCE),
            _ => (self.graph.successors(self.letter_of(marker))[0], TARGET),
        }
    }
}

pub(super) struct Piece {
    /// The piece's vertices in the whole graph, in increasing order.
    pub vertices: Vec<Letter>,
    pub shape: Arc<Shape>,
    /// For each marker, the increasing numbers of the bridges that share it.
    pub bridges: Vec<Vec<u32>>,
    pub has_edge: bool,
    /// Whether the piece's own monoid is known to be finite, so that each of its automata is finite too.
    pub is_finite: bool,
}

/// One end of a bridge.
#[derive(Clone, Copy)]
pub(super) struct Port {
    pub vertex: Letter,
    pub piece: usize,
    pub marker: usize,
}

/// Where a vertex of the whole graph lies.
#[derive(Clone, Copy, Default)]
pub(super) struct Home {
    pub piece: usize,
    /// The vertex's letter within the piece.
    pub letter: Letter,
    /// The markers of the bridges that leave the vertex, and of those that enter it.
    pub markers: [Option<usize>; 2],
}

/// A connected graph with all its bridges cut.
pub(crate) struct Pieces {
    /// From the fewest vertices to the most.
    pub(super) all: Vec<Piece>,
    pub(super) bridges: Vec<[Port; 2]>,
    /// By vertex. The entry 0 is unused.
    pub(super) homes: Vec<Home>,
    pub(super) memo: Memo,
}

impl Pieces {
    /// The pieces of `graph`, or of the graph with each arrow `reversed`. `None` if the graph has no bridge.
    pub fn of(graph: &Graph, reversed: bool) -> Result<Option<Self>> {
        memory::afford("the pieces", 600.0 * f64::from(graph.n()) + 64.0 * graph.arrow_count() as f64)?;
        interrupt::tick(64 * graph.arrow_count())?;
        let links = graph.arrows().filter(|&(a, b)| a < b || !graph.has_arrow(b, a));
        let links = UnGraph::<(), ()>::from_edges(links);
        let ends = bridges(&links).map(|link| [link.source(), link.target()].map(|a| a.index() as Letter));
        let cut: Vec<[Letter; 2]> = ends.filter(|&[a, b]| !graph.has_arrow(b, a)).collect();
        if cut.is_empty() {
            return Ok(None);
        }
        let is_cut = FxHashSet::from_iter(cut.iter().map(|&[a, b]| (a, b)));
        let rest = Graph::from_sorted(graph.n(), graph.arrows().filter(|arrow| !is_cut.contains(arrow)));
        let mut parts = Vec::from_iter(rest.components());
        parts.sort_by_key(Vec::len);

        let mut homes = vec![Home::default(); graph.n() as usize + 1];
        let mut shared = vec![[Vec::new(), Vec::new()]; homes.len()];
        let cut = Vec::from_iter(cut.into_iter().map(|[a, b]| if reversed { [b, a] } else { [a, b] }));
        for (bridge, ends) in (0..).zip(&cut) {
            [SOURCE, TARGET].into_iter().for_each(|end| shared[ends[end] as usize][end].push(bridge));
        }
        let (mut all, mut shapes) = (Vec::new(), FxHashMap::default());
        for (piece, vertices) in parts.into_iter().enumerate() {
            interrupt::tick(512 * vertices.len())?;
            let (inner, own) = (rest.restricted(&vertices), vertices.len() as Letter);
            let mut arrows =
                Vec::from_iter(inner.arrows().map(|(a, b)| if reversed { (b, a) } else { (a, b) }));
            let mut bridges = Vec::new();
            for (letter, &vertex) in (1..).zip(&vertices) {
                let markers = [SOURCE, TARGET].map(|end| {
                    let sharing = std::mem::take(&mut shared[vertex as usize][end]);
                    (!sharing.is_empty()).then(|| {
                        bridges.push(sharing);
                        let marker = own + bridges.len() as Letter;
                        arrows.push(if end == SOURCE { (letter, marker) } else { (marker, letter) });
                        bridges.len() - 1
                    })
                });
                homes[vertex as usize] = Home { piece, letter, markers };
            }
            arrows.sort_unstable();
            let graph = Graph::from_sorted(own + bridges.len() as Letter, arrows.into_iter());
            let entry = shapes.entry(Arc::new(Shape { graph, own }));
            let shape = entry.key().clone();
            let (has_edge, is_finite) = match entry {
                std::collections::hash_map::Entry::Occupied(known) => *known.get(),
                std::collections::hash_map::Entry::Vacant(new) => *new.insert(kind_of(&inner)?),
            };
            all.push(Piece { vertices, shape, bridges, has_edge, is_finite });
        }
        let port = |vertex: Letter, end: usize| {
            let Home { piece, markers, .. } = homes[vertex as usize];
            Port { vertex, piece, marker: markers[end].expect("the vertex has the bridge") }
        };
        let bridges = cut.iter().map(|ends| [SOURCE, TARGET].map(|end| port(ends[end], end))).collect();
        Ok(Some(Self { all, bridges, homes, memo: Memo::default() }))
    }

    /// Whether every piece is known to have a finite monoid.
    pub fn are_finite(&self) -> bool {
        self.all.iter().all(|piece| piece.is_finite)
    }

    /// Whether every automaton that gluing needs is known to be finite.
    pub fn are_sure_to_close(&self) -> bool {
        self.all.iter().all(|piece| piece.is_finite || !piece.has_edge)
    }

    /// Whether most of the graph is one piece whose automata may be infinite. Gluing then gains little, and unlike
    /// the other methods it reads that piece from one side only.
    pub fn is_lopsided(&self) -> bool {
        self.all.last().is_some_and(|last| {
            last.has_edge && !last.is_finite && 2 * last.vertices.len() >= self.homes.len()
        })
    }

    /// The bridges that have `vertex` as this `end`.
    pub(super) fn bridges_at(&self, vertex: Letter, end: usize) -> &[u32] {
        let Home { piece, markers, .. } = self.homes[vertex as usize];
        markers[end].map_or(&[], |marker| &self.all[piece].bridges[marker])
    }
}

/// Whether the connected `graph` has an edge, and whether its monoid is known to be finite.
fn kind_of(graph: &Graph) -> Result<(bool, bool)> {
    Ok(match graph.arrows().filter(|&(a, b)| graph.has_arrow(b, a)).count() {
        0 => (false, graph.all_sorted()?.is_some()),
        arcs => (true, arcs == graph.arrow_count() && Type::of(graph).is_some_and(|found| !found.is_affine)),
    })
}
