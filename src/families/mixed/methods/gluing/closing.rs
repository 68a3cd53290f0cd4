//! The local problem of a piece that has an edge: the automaton of the words equal to a local word.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::pieces::{Shape, TARGET};
use crate::families::mixed::methods::classes::{Closure, Meter, ROOT, Stage};
use crate::runtime::parallel::locked;
use crate::runtime::{Result, memory};
use crate::words::Letter;

const WHAT: &str = "the automaton of a piece";
/// An unfinished automaton is searched for needless markers when it has this many states, and at each doubling.
const FIRST_LOOK: usize = 1 << 7;
/// The bytes of results that a [`Memo`] holds before it starts afresh.
const REMEMBERED: usize = 1 << 23;

/// For each marker, the increasing numbers of its occurrences that can be merged with the occurrence before.
pub(super) type Merges = Vec<Vec<usize>>;

/// What the automaton of a local word shows.
pub(super) struct Findings {
    /// An equal word. With `paths`, it is the least of the shortest.
    pub word: Vec<Letter>,
    /// Letters that the word absorbs on the right.
    pub absorbed: Vec<Letter>,
    pub merges: Merges,
    /// `None` if there are `merges`, since the word is then about to change.
    pub paths: Option<Paths>,
}

/// The shortest words of a local element, as the paths from state 0 to the last state of an automaton.
pub(super) struct Paths {
    width: usize,
    /// For each state and letter, the next state on a shortest path, or 0.
    next: Vec<u32>,
    /// For each state, the set of the markers of targets whose vertex is still to come.
    coming: Vec<u64>,
    /// Whether the shortest words disagree about the stretch in which some letter stands. The words of the pieces
    /// are then not proved to glue to all the shortest words of the element.
    pub is_loose: bool,
}

impl Paths {
    pub fn next(&self, state: u32, a: Letter) -> Option<u32> {
        Some(self.next[state as usize * self.width + a as usize - 1]).filter(|&next| next != 0)
    }

    /// Whether the vertex of this target's `marker` occurs after `state`.
    pub fn is_coming(&self, state: u32, marker: usize) -> bool {
        self.coming[state as usize] >> marker & 1 == 1
    }
}

/// The findings for recent local words, by the address of the shape and the word. Alike pieces, later words and
/// other threads all gain from them.
#[derive(Default)]
pub(super) struct Memo(Mutex<(Remembered, usize)>);

type Remembered = FxHashMap<usize, FxHashMap<Vec<Letter>, Arc<Findings>>>;

impl Memo {
    pub fn get(&self, shape: &Shape, word: &[Letter]) -> Option<Arc<Findings>> {
        locked(&self.0).0.get(&std::ptr::from_ref(shape).addr())?.get(word).cloned()
    }

    pub fn insert(&self, shape: &Shape, word: &[Letter], findings: &Arc<Findings>) {
        let paths = findings.paths.as_ref().map_or(0, |paths| 4 * paths.next.len() + 8 * paths.coming.len());
        let (size, (known, bytes)) = (512 + 12 * word.len() + paths, &mut *locked(&self.0));
        if *bytes + size > REMEMBERED {
            (*known, *bytes) = Default::default();
        }
        if size <= REMEMBERED {
            let of_shape = known.entry(std::ptr::from_ref(shape).addr()).or_default();
            of_shape.insert(word.into(), findings.clone());
            if findings.paths.is_some() {
                of_shape.insert(findings.word.clone(), findings.clone());
            }
            *bytes += size;
        }
    }
}

/// Stephen's procedure on one local word, which can pause.
pub(super) struct Closing {
    closure: Closure<()>,
    end: u32,
    next_look: usize,
    pub steps: u64,
}

/// The states of a closure in the order of a breadth-first search, which reaches each by its least shortest word.
struct Search {
    order: Vec<u32>,
    /// By state: its distance from the root, and the state and the letter by which the search came to it.
    ways: Vec<[u32; 3]>,
}

impl Closing {
    /// `None` if the piece has too many letters or markers for an automaton.
    pub fn new(shape: &Shape, word: &[Letter]) -> Result<Option<Self>> {
        if shape.graph.n() as usize > Closure::<()>::LETTERS || shape.markers() > u64::BITS as usize {
            return Ok(None);
        }
        let mut closure = Closure::with_markers(&shape.graph, shape.own as usize)?;
        let end = closure.spell(word.iter().copied())?;
        Ok(Some(Self { closure, end, next_look: FIRST_LOOK.max(2 * word.len()), steps: 0 }))
    }

    pub fn states(&self) -> usize {
        self.closure.states()
    }

    pub fn backlog(&self) -> usize {
        self.closure.backlog()
    }

    /// Works until the meter reaches `until`. Gives the findings, or else the stage at which the work stopped. An
    /// automaton that `stops_early` is given up as soon as it shows some merge, as the next will be smaller.
    pub fn run(
        &mut self,
        shape: &Shape,
        meter: &mut Meter,
        (until, most_states): (u64, usize),
        stops_early: bool,
    ) -> Result<std::result::Result<Findings, Stage>> {
        loop {
            let before = meter.steps;
            let stage = self.closure.run(meter, until, most_states.min(self.next_look))?;
            self.steps += meter.steps - before;
            if stage == Stage::Paused {
                return Ok(Err(stage));
            }
            let search = self.search(shape, meter)?;
            let merges = self.merges(shape, &search)?;
            let has_merges = merges.iter().any(|merges| !merges.is_empty());
            if stage == Stage::Closed || has_merges && stops_early {
                let end = self.closure.find((self.end, ())).0;
                let way_back = std::iter::successors(Some(end), |&p| Some(search.ways[p as usize][1]));
                let mut word =
                    Vec::from_iter(way_back.take_while(|&p| p != ROOT).map(|p| search.ways[p as usize][2]));
                word.reverse();
                let absorbed = (1..=shape.own).filter(|&a| self.next(end, a) == end).collect();
                let paths = (!has_merges).then(|| self.paths(shape, &search, end)).transpose()?;
                return Ok(Ok(Findings { word, absorbed, merges, paths }));
            }
            if self.states() >= most_states {
                return Ok(Err(Stage::Full));
            }
            self.next_look *= 2;
        }
    }

    fn next(&self, p: u32, a: Letter) -> u32 {
        self.closure.next((p, ()), a as usize - 1).0
    }

    fn search(&self, shape: &Shape, meter: &mut Meter) -> Result<Search> {
        let (mut order, mut ways) =
            (memory::room(WHAT, self.states())?, memory::zeros(WHAT, self.states() + 1, 1)?);
        order.push(ROOT);
        for k in 0.. {
            let Some(&p) = order.get(k) else { break };
            meter.add(2, self.states())?;
            for a in 1..=shape.graph.n() {
                let q = self.next(p, a);
                let [distance, ..]: [u32; 3] = ways[p as usize];
                if q > ROOT && ways[q as usize][0] == 0 {
                    ways[q as usize] = [distance + 1, p, a];
                    order.push(q);
                }
            }
        }
        Ok(Search { order, ways })
    }

    /// Two occurrences of a marker can be merged if some equal word has them side by side.
    fn merges(&self, shape: &Shape, search: &Search) -> Result<Merges> {
        let (mut merges, mut passed) = (Vec::new(), Vec::new());
        for marker in (0..shape.markers()).map(|marker| shape.letter_of(marker)) {
            let is_doubled = |&&p: &&u32| self.next(self.next(p, marker), marker) != 0;
            let mut found = Vec::new();
            if search.order.iter().any(|p| is_doubled(&p)) {
                if passed.is_empty() {
                    passed = memory::zeros::<u32>(WHAT, search.ways.len(), 1)?;
                }
                for &p in &search.order[1..] {
                    let [_, parent, a] = search.ways[p as usize];
                    passed[p as usize] = passed[parent as usize] + u32::from(a == marker);
                }
                found
                    .extend(search.order.iter().filter(is_doubled).map(|&p| passed[p as usize] as usize + 1));
                found.sort_unstable();
                found.dedup();
            }
            merges.push(found);
        }
        Ok(merges)
    }

    fn paths(&self, shape: &Shape, search: &Search, end: u32) -> Result<Paths> {
        let (width, distance) = (shape.graph.n() as usize, |p: u32| search.ways[p as usize][0]);
        let onward =
            |p: u32, a: Letter| Some(self.next(p, a)).filter(|&q| q != 0 && distance(q) == distance(p) + 1);
        // The states on shortest paths, from the end backwards, and one more than the place of each in that list.
        let (mut kept, mut places) = (vec![end], memory::zeros::<u32>(WHAT, search.ways.len(), 1)?);
        places[end as usize] = 1;
        for &p in search.order.iter().rev().filter(|&&p| distance(p) < distance(end)) {
            if (1..=width as Letter).any(|a| onward(p, a).is_some_and(|q| places[q as usize] != 0)) {
                memory::push(WHAT, &mut kept, p)?;
                places[p as usize] = kept.len() as u32;
            }
        }
        let (next, coming) = (memory::zeros(WHAT, kept.len(), width)?, memory::zeros(WHAT, kept.len(), 1)?);
        let (mut paths, mut marker_sets) =
            (Paths { width, next, coming, is_loose: false }, vec![0u64; width + 1]);
        let vertices = Vec::from_iter((0..shape.markers()).map(|marker| shape.vertex_of(marker)));
        for (marker, &(a, end)) in vertices.iter().enumerate() {
            marker_sets[a as usize] |= u64::from(end == TARGET) << marker;
        }
        for (state, &p) in (0..kept.len()).rev().zip(&kept) {
            let mut coming = None;
            for a in 1..=width as Letter {
                let Some(place @ 1..) = onward(p, a).map(|q| places[q as usize] as usize) else { continue };
                paths.next[state * width + a as usize - 1] = (kept.len() - place) as u32;
                let set = paths.coming[kept.len() - place] | marker_sets[a as usize];
                paths.is_loose |= *coming.get_or_insert(set) != set;
            }
            paths.coming[state] = coming.unwrap_or(0);
            paths.is_loose |= vertices.iter().enumerate().any(|(marker, &(a, _))| {
                let after_marker = paths.next(state as u32, shape.letter_of(marker));
                paths.next(state as u32, a).is_some()
                    && after_marker.is_some_and(|q| paths.next(q, a).is_some())
            });
        }
        Ok(paths)
    }
}
