//! An element as its local words, and the erasing of needless markers.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::closing::{Closing, Findings, Merges};
use super::pieces::{Pieces, Port, SOURCE, Shape, TARGET};
use crate::families::mixed::methods::classes::{Meter, Stage};
use crate::families::mixed::scheduler::budget::Budget;
use crate::graph::commutation;
use crate::runtime::{Bitset, Result, memory};
use crate::words::Letter;

const WHAT: &str = "the local words";
/// The local words are settled after this many new letters for each vertex, or as many as they had, if that is more.
const CHUNK: usize = 4;

/// The increasing numbers of the bridges whose markers one occurrence of a shared marker stands for.
pub(super) type Bundle = SmallVec<[u32; 4]>;

/// The part of an element that lies in one piece.
#[derive(Clone)]
pub(super) struct Local {
    pub word: Vec<Letter>,
    /// For each marker, the bundle of each of its occurrences in `word`.
    pub bundles: Vec<Vec<Bundle>>,
    /// For each vertex's letter, whether `word` is known to absorb it on the right. For a source's marker, whether no
    /// source has come since its last occurrence.
    spent: Vec<bool>,
    /// The findings for a settled `word` of a piece that has an edge. `None` for the empty word.
    pub findings: Option<Arc<Findings>>,
}

impl Local {
    fn letters(&self) -> usize {
        self.word.len() - self.bundles.iter().map(Vec::len).sum::<usize>()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.word == other.word && self.bundles == other.bundles
    }

    /// Takes the occurrences of a `marker` with these increasing `numbers` out of the word.
    fn drop_markers(&mut self, marker: Letter, numbers: &[usize]) {
        let (mut numbers, mut count) = (numbers.iter().peekable(), 0..);
        self.word.retain(|&a| a != marker || count.next().is_some_and(|k| numbers.next_if_eq(&&k).is_none()));
    }

    /// Deletes each letter that a cancellation allows, in one sweep through the word, and leaves `spent` as it is at
    /// the end of that sweep. Adds to `merges` each occurrence of a marker that follows an empty stretch.
    fn sweep(&mut self, shape: &Shape, from_right: bool, merges: &mut Merges) {
        let Self { word, spent, bundles, .. } = self;
        spent.fill(false);
        let mut counts: SmallVec<[usize; 8]> = smallvec![0; bundles.len()];
        word.retain(|&a| {
            let was_spent = std::mem::replace(&mut spent[a as usize], true);
            if let Some(marker) = shape.marker_of(a) {
                if was_spent && (shape.vertex_of(marker).1 == TARGET) == from_right {
                    merges[marker].push(if from_right {
                        bundles[marker].len() - counts[marker]
                    } else {
                        counts[marker]
                    });
                }
                counts[marker] += 1;
            } else if was_spent {
                return false;
            }
            let revived = if from_right { shape.graph.predecessors(a) } else { shape.graph.successors(a) };
            revived.iter().for_each(|&b| spent[b as usize] = false);
            true
        });
    }

    /// Sets `spent` for a word that has changed.
    fn find_spent(&mut self, shape: &Shape) {
        self.spent.iter_mut().enumerate().for_each(|(a, spent)| *spent = a > shape.own as usize);
        for &a in &self.word {
            self.spent[a as usize] = true;
            shape.graph.successors(a).iter().for_each(|&b| self.spent[b as usize] = false);
        }
    }
}

/// The pieces that a step has changed, as they were before it.
pub(super) type Journal = Vec<(usize, Local)>;

/// An element, as a local word for each piece. It is *settled* when no marker is needless, and each local word is the
/// least of the shortest. Equal elements are then the same.
pub(super) struct Glued {
    pub pieces: Arc<Pieces>,
    pub locals: Vec<Local>,
    /// The letters of all the local words, markers apart.
    pub length: usize,
    /// The pieces that wait for the cancellations, and those that wait for an automaton.
    unswept: Bitset,
    unclosed: Bitset,
    /// The piece whose automaton is being built.
    pub closing: Option<(usize, Closing)>,
    /// While a journal is kept: the journal, and the set of the pieces that it has.
    journal: Option<(Journal, Bitset)>,
}

impl Glued {
    pub fn new(pieces: &Arc<Pieces>) -> Result<Self> {
        let count = pieces.all.len();
        memory::afford(WHAT, 300.0 * count as f64)?;
        let empty = |shape: &Shape| Local {
            word: Vec::new(),
            bundles: vec![Vec::new(); shape.markers()],
            spent: (0..=shape.graph.n()).map(|a| a > shape.own).collect(),
            findings: None,
        };
        let locals = pieces.all.iter().map(|piece| empty(&piece.shape)).collect();
        let [unswept, unclosed] = [count; 2].map(Bitset::new);
        Ok(Self {
            pieces: pieces.clone(),
            locals,
            length: 0,
            unswept,
            unclosed,
            closing: None,
            journal: None,
        })
    }

    /// Multiplies by the letters of `word` from index `read` on, and settles the element, unless the meter reaches
    /// `until` first. A later call goes on from where this one stopped. [`Stage::Full`] means that the automaton in
    /// [`Self::closing`] has no more room, or that the piece is too wide for one.
    pub fn read(
        &mut self,
        (word, read): (&[Letter], &mut usize),
        meter: &mut Meter,
        until: u64,
        budget: &Budget,
    ) -> Result<Stage> {
        loop {
            let stage = self.settle(meter, until, budget)?;
            if stage != Stage::Closed || *read == word.len() {
                return Ok(stage);
            }
            let (pieces, full) =
                (self.pieces.clone(), self.length + self.length.max(CHUNK * self.pieces.homes.len()));
            while *read < word.len() && self.length < full {
                meter.add(self.append(&pieces, word[*read])?, 0)?;
                *read += 1;
            }
        }
    }

    /// The piece that the work has stopped at.
    pub fn waiting_piece(&self) -> Option<usize> {
        self.closing.as_ref().map(|closing| closing.0).or_else(|| self.unclosed.next(0))
    }

    /// From now on, keeps each piece as it was before its first change.
    pub fn start_journal(&mut self) {
        self.journal = Some((Vec::new(), Bitset::new(self.locals.len())));
    }

    pub fn end_journal(&mut self) -> Journal {
        self.journal.take().map(|journal| journal.0).unwrap_or_default()
    }

    /// Puts back the `pieces` of a settled element, and drops all unfinished work.
    pub fn restore(&mut self, pieces: impl IntoIterator<Item = (usize, Local)>) {
        for (piece, local) in pieces {
            self.length = self.length + local.letters() - self.locals[piece].letters();
            self.locals[piece] = local;
            self.unswept.set(piece, false);
            self.unclosed.set(piece, false);
        }
        self.closing = None;
    }

    /// The local part of a `piece` that is about to change.
    fn touch(&mut self, piece: usize) -> &mut Local {
        if let Some((journal, kept)) = &mut self.journal
            && kept.next(piece) != Some(piece)
        {
            kept.set(piece, true);
            journal.push((piece, self.locals[piece].clone()));
        }
        &mut self.locals[piece]
    }

    fn push(&mut self, piece: usize, shape: &Shape, a: Letter) -> Result<()> {
        self.unswept.set(piece, true);
        let local = self.touch(piece);
        local.spent[a as usize] = true;
        shape.graph.successors(a).iter().for_each(|&b| local.spent[b as usize] = false);
        memory::push(WHAT, &mut local.word, a)
    }

    /// Whether the source of a `bridge` has come since the bridge's last marker.
    fn is_pending(&self, bridge: u32) -> bool {
        let Port { piece, marker, .. } = self.pieces.bridges[bridge as usize][SOURCE];
        let (local, letter) = (&self.locals[piece], self.pieces.all[piece].shape.letter_of(marker));
        let lacks = |bundle: &Bundle| bundle.binary_search(&bridge).is_err();
        !local.spent[letter as usize] || local.bundles[marker].last().is_some_and(lacks)
    }

    /// Appends a `vertex`'s letter with the markers that it needs, and returns the steps taken.
    fn append(&mut self, pieces: &Pieces, vertex: Letter) -> Result<usize> {
        let (home, entering) = (pieces.homes[vertex as usize], pieces.bridges_at(vertex, TARGET));
        let shape = &pieces.all[home.piece].shape;
        let bundle: Bundle = entering.iter().copied().filter(|&bridge| self.is_pending(bridge)).collect();
        for &bridge in &bundle {
            let Port { piece, marker, .. } = pieces.bridges[bridge as usize][SOURCE];
            let shape = &pieces.all[piece].shape;
            if !self.locals[piece].spent[shape.letter_of(marker) as usize] {
                self.push(piece, shape, shape.letter_of(marker))?;
                memory::push(WHAT, &mut self.locals[piece].bundles[marker], Bundle::new())?;
            }
            let last = self.touch(piece).bundles[marker].last_mut().expect("the source has come");
            last.insert(last.partition_point(|&other| other < bridge), bridge);
        }
        if let Some(marker) = home.markers[TARGET].filter(|_| !bundle.is_empty()) {
            self.push(home.piece, shape, shape.letter_of(marker))?;
            memory::push(WHAT, &mut self.locals[home.piece].bundles[marker], bundle)?;
        }
        if !self.locals[home.piece].spent[home.letter as usize] {
            self.push(home.piece, shape, home.letter)?;
            self.length += 1;
        }
        Ok(1 + entering.len() / 4)
    }

    /// The cancellations come before any automaton, and small pieces before large ones, so that the costly automata
    /// meet as few needless markers as can be.
    fn settle(&mut self, meter: &mut Meter, until: u64, budget: &Budget) -> Result<Stage> {
        while self.closing.is_some() || self.unswept.next(0).or(self.unclosed.next(0)).is_some() {
            if meter.steps >= until {
                return Ok(Stage::Paused);
            }
            let pieces = self.pieces.clone();
            if let Some((piece, closing)) = &mut self.closing {
                let (piece, shape) = (*piece, &pieces.all[*piece].shape);
                let room = budget.room(shape.graph.n() as usize, self.locals[piece].word.len());
                let findings = match closing.run(shape, meter, (until, room.states), true)? {
                    Ok(findings) => Arc::new(findings),
                    Err(stage) => return Ok(stage),
                };
                self.closing = None;
                pieces.memo.insert(shape, &self.locals[piece].word, &findings);
                self.adopt(&pieces, piece, findings, meter)?;
            } else if let Some(piece) = self.unswept.next(0) {
                self.cancel(&pieces, piece, meter)?;
            } else if let Some(piece) = self.unclosed.next(0) {
                let (shape, word) = (&pieces.all[piece].shape, &self.locals[piece].word);
                meter.add(8 + word.len() / 4, 0)?;
                if let Some(findings) = pieces.memo.get(shape, word) {
                    self.adopt(&pieces, piece, findings, meter)?;
                } else if let Some(closing) = Closing::new(shape, word)? {
                    self.closing = Some((piece, closing));
                } else {
                    return Ok(Stage::Full);
                }
            }
        }
        Ok(Stage::Closed)
    }

    /// Makes the cancellations in a `piece`. In a piece with no edge they show every needless marker.
    fn cancel(&mut self, pieces: &Pieces, piece: usize, meter: &mut Meter) -> Result<()> {
        self.unswept.set(piece, false);
        self.unclosed.set(piece, pieces.all[piece].has_edge);
        let (shape, local) = (&pieces.all[piece].shape, &mut self.locals[piece]);
        let (before, mut merges) = (local.word.len(), vec![Vec::new(); shape.markers()]);
        meter.add(4 + before * (1 + shape.graph.letter_cost() / 4), 0)?;
        for from_right in [false, true] {
            local.sweep(shape, from_right, &mut merges);
            local.word.reverse();
        }
        self.length -= before - local.word.len();
        merges.iter_mut().for_each(|merges| merges.sort_unstable());
        self.merge(pieces, piece, &merges, meter)?;
        let local = &mut self.locals[piece];
        commutation::sort(&shape.graph, &mut local.word)?;
        local.find_spent(shape);
        Ok(())
    }

    fn adopt(
        &mut self,
        pieces: &Pieces,
        piece: usize,
        findings: Arc<Findings>,
        meter: &mut Meter,
    ) -> Result<()> {
        self.unclosed.set(piece, false);
        let local = &mut self.locals[piece];
        self.length -= local.word.len() - findings.word.len();
        local.word.clone_from(&findings.word);
        if findings.paths.is_none() {
            self.unswept.set(piece, true);
            return self.merge(pieces, piece, &findings.merges, meter);
        }
        local.find_spent(&pieces.all[piece].shape);
        findings.absorbed.iter().for_each(|&a| local.spent[a as usize] = true);
        local.findings = Some(findings);
        Ok(())
    }

    /// Makes the `merges` in a `piece`. A bridge that is in both of two merged bundles has a needless marker, which
    /// is erased beyond the bridge too: a target loses the later of the two, and a source the earlier.
    fn merge(&mut self, pieces: &Pieces, piece: usize, merges: &Merges, meter: &mut Meter) -> Result<()> {
        let shape = &pieces.all[piece].shape;
        for (marker, merges) in merges.iter().enumerate().filter(|(_, merges)| !merges.is_empty()) {
            let (sharing, end) = (&pieces.all[piece].bridges[marker], shape.vertex_of(marker).1);
            let local = &mut self.locals[piece];
            local.drop_markers(shape.letter_of(marker), merges);
            // For each bridge, the number of its markers so far, and the numbers of those to erase.
            let mut counts = vec![(0, Vec::new()); sharing.len()];
            let (mut kept, mut merges) = (Vec::<Bundle>::new(), merges.iter().peekable());
            for (k, bundle) in std::mem::take(&mut local.bundles[marker]).into_iter().enumerate() {
                meter.add(bundle.len(), 0)?;
                if merges.next_if_eq(&&k).is_none() {
                    memory::push(WHAT, &mut kept, Bundle::new())?;
                }
                let merged = kept.last_mut().expect("the first occurrence has none before it");
                for bridge in bundle {
                    let (count, erased) = &mut counts[sharing.partition_point(|&other| other < bridge)];
                    match merged.binary_search(&bridge) {
                        Ok(_) => erased.push(*count - usize::from(end == TARGET)),
                        Err(place) => merged.insert(place, bridge),
                    }
                    *count += 1;
                }
            }
            local.bundles[marker] = kept;
            for (&bridge, (_, erased)) in sharing.iter().zip(counts).filter(|(_, count)| !count.1.is_empty())
            {
                meter.add(self.erase(pieces, bridge, 1 - end, &erased), 0)?;
            }
        }
        Ok(())
    }

    /// Erases the markers of a `bridge` with these increasing `numbers` at one `end`, and returns the steps taken.
    fn erase(&mut self, pieces: &Pieces, bridge: u32, end: usize, numbers: &[usize]) -> usize {
        let Port { piece, marker, .. } = pieces.bridges[bridge as usize][end];
        let (local, mut numbers, mut count) = (self.touch(piece), numbers.iter().peekable(), 0..);
        let (steps, mut emptied) = (1 + local.word.len() / 4, Vec::new());
        for (k, bundle) in local.bundles[marker].iter_mut().enumerate() {
            if let Ok(place) = bundle.binary_search(&bridge)
                && count.next().is_some_and(|number| numbers.next_if_eq(&&number).is_some())
            {
                bundle.remove(place);
                emptied.extend(bundle.is_empty().then_some(k));
            }
        }
        debug_assert!(numbers.next().is_none(), "both ends of a bridge have equally many markers");
        if !emptied.is_empty() {
            local.bundles[marker].retain(|bundle| !bundle.is_empty());
            local.drop_markers(pieces.all[piece].shape.letter_of(marker), &emptied);
            self.unswept.set(piece, true);
        }
        steps
    }
}
