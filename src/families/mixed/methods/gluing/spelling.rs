//! The shortest words of a settled element: its shortlex word, its descents, and what is left after a prefix.

use super::closing::Paths;
use super::pieces::{Pieces, Port, SOURCE, TARGET};
use super::settling::Glued;
use crate::graph::Graph;
use crate::graph::commutation::Heap;
use crate::runtime::{Bitset, Result, interrupt, memory};
use crate::words::Letter;

/// How far a shortest local word has been spelled.
enum Cursor<'a> {
    Automaton(&'a Paths, u32),
    /// The shortest words of a piece with no edge, or of an empty word, differ only by commutations.
    Commutations(Heap<&'a Graph>),
}

impl Cursor<'_> {
    fn allows(&self, a: Letter) -> bool {
        match self {
            Self::Automaton(paths, state) => paths.next(*state, a).is_some(),
            Self::Commutations(heap) => heap.is_free(a),
        }
    }

    fn take(&mut self, a: Letter) {
        match self {
            Self::Automaton(paths, state) => *state = paths.next(*state, a).expect("the letter is allowed"),
            Self::Commutations(heap) => drop(heap.take(a)),
        }
    }
}

/// A prefix of a shortest word of a settled element.
///
/// On a bridge s → t, the t's between two markers come before the s's. So before an s, the target must pass one marker
/// more than the source has, or have no t left. Before a t, the source must pass as many markers as the target has.
pub(super) struct Prefix<'a> {
    glued: &'a Glued,
    cursors: Vec<Cursor<'a>>,
    /// For each piece and marker, the occurrences that have been passed.
    passed: Vec<Vec<usize>>,
    /// For each bridge, its markers that are still to be passed at each end.
    left: Vec<[usize; 2]>,
    /// A set that has every vertex that may come next.
    candidates: Bitset,
}

impl<'a> Prefix<'a> {
    /// The empty prefix. `None` if some piece has a loose marker.
    pub fn new(glued: &'a Glued) -> Result<Option<Self>> {
        let pieces = &*glued.pieces;
        memory::afford("the word", 400.0 * pieces.homes.len() as f64)?;
        let (mut cursors, mut left) = (Vec::new(), vec![[0; 2]; pieces.bridges.len()]);
        for (piece, local) in pieces.all.iter().zip(&glued.locals) {
            interrupt::tick(64 + local.word.len())?;
            cursors.push(match local.findings.as_ref().and_then(|findings| findings.paths.as_ref()) {
                Some(paths) if paths.is_loose => return Ok(None),
                Some(paths) => Cursor::Automaton(paths, 0),
                None => Cursor::Commutations(Heap::new(&piece.shape.graph, &local.word)?),
            });
            for (marker, bundles) in local.bundles.iter().enumerate() {
                let end = piece.shape.vertex_of(marker).1;
                bundles.iter().flatten().for_each(|&bridge| left[bridge as usize][end] += 1);
            }
        }
        let mut candidates = Bitset::new(pieces.homes.len());
        (1..pieces.homes.len()).for_each(|vertex| candidates.set(vertex, true));
        let passed = pieces.all.iter().map(|piece| vec![0; piece.bridges.len()]).collect();
        Ok(Some(Self { glued, cursors, passed, left, candidates }))
    }

    /// The ends of the bridges at `vertex` that must pass a marker before the vertex can come, each with its bridge.
    fn behind(&self, vertex: Letter) -> impl Iterator<Item = (u32, Port)> {
        let pieces = &*self.glued.pieces;
        [SOURCE, TARGET].into_iter().flat_map(move |end| {
            let is_behind = move |&&bridge: &&u32| {
                let [source, target] = self.left[bridge as usize];
                if end == SOURCE { source == target } else { source > target }
            };
            let far_end = move |&bridge: &u32| (bridge, pieces.bridges[bridge as usize][1 - end]);
            pieces.bridges_at(vertex, end).iter().filter(is_behind).map(far_end)
        })
    }

    pub fn allows(&self, vertex: Letter) -> bool {
        let pieces = &*self.glued.pieces;
        let can_pass = |(bridge, port): (u32, Port)| {
            let (cursor, shape) = (&self.cursors[port.piece], &pieces.all[port.piece].shape);
            if self.left[bridge as usize] == [0, 0] {
                return !match cursor {
                    Cursor::Automaton(paths, state) => paths.is_coming(*state, port.marker),
                    Cursor::Commutations(heap) => heap.has(shape.vertex_of(port.marker).0),
                };
            }
            let bundle =
                &self.glued.locals[port.piece].bundles[port.marker][self.passed[port.piece][port.marker]];
            bundle.binary_search(&bridge).is_ok() && cursor.allows(shape.letter_of(port.marker))
        };
        let home = pieces.homes[vertex as usize];
        self.cursors[home.piece].allows(home.letter) && self.behind(vertex).all(can_pass)
    }

    /// Appends a `vertex` that the prefix [allows](Self::allows).
    pub fn take(&mut self, vertex: Letter) -> Result<()> {
        let (glued, pieces) = (self.glued, &*self.glued.pieces);
        let behind =
            Vec::from_iter(self.behind(vertex).filter(|(bridge, _)| self.left[*bridge as usize] != [0, 0]));
        for (_, Port { piece, marker, .. }) in behind {
            let (shape, passed) = (&pieces.all[piece].shape, &mut self.passed[piece][marker]);
            for &bridge in &glued.locals[piece].bundles[marker][*passed] {
                self.left[bridge as usize][shape.vertex_of(marker).1] -= 1;
            }
            *passed += 1;
            self.step(pieces, piece, shape.letter_of(marker))?;
        }
        let home = pieces.homes[vertex as usize];
        self.step(pieces, home.piece, home.letter)
    }

    /// Takes the letter `a` in a `piece`. A letter that commutes with `a` gains nothing by that, so only the neighbours
    /// of `a` become candidates, where a marker stands for the vertices beyond its bridges.
    fn step(&mut self, pieces: &Pieces, piece: usize, a: Letter) -> Result<()> {
        self.cursors[piece].take(a);
        let piece = &pieces.all[piece];
        for b in piece.shape.graph.far_ends(a).chain([a]) {
            let Some(marker) = piece.shape.marker_of(b) else {
                self.candidates.set(piece.vertices[b as usize - 1] as usize, true);
                continue;
            };
            interrupt::tick(4 * piece.bridges[marker].len())?;
            let far = 1 - piece.shape.vertex_of(marker).1;
            for &bridge in &piece.bridges[marker] {
                self.candidates.set(pieces.bridges[bridge as usize][far].vertex as usize, true);
            }
        }
        interrupt::tick(16 + 4 * piece.shape.graph.letter_cost())
    }

    /// The least word that completes the prefix to a shortest word.
    pub fn least_rest(mut self) -> Result<Vec<Letter>> {
        let mut word = memory::room("the word", self.glued.length)?;
        while let Some(vertex) = self.candidates.next(0) {
            self.candidates.set(vertex, false);
            if self.allows(vertex as Letter) {
                self.take(vertex as Letter)?;
                word.push(vertex as Letter);
            }
        }
        debug_assert!(self.left.iter().all(|&left| left == [0, 0]), "any shortest continuations glue");
        Ok(word)
    }
}

impl Glued {
    /// The shortlex word of a settled element, or `None` if some piece has a loose marker.
    pub fn shortlex(&self) -> Result<Option<Vec<Letter>>> {
        let word = Prefix::new(self)?.map(Prefix::least_rest).transpose()?;
        debug_assert!(word.as_ref().is_none_or(|word| word.len() == self.length));
        Ok(word)
    }
}
