//! Stephen's procedure (J. B. Stephen, thesis, Nebraska 1987): a partial table of states, closed
//! under the defining relations.
//!
//! Where one side of a relation can be read from p to q, each other side is made to lead from p to q too,
//! and where a letter leads to two states they merge. If this process ends, the table is *closed*: it is an
//! exact part of the right Cayley graph, and has all the left divisors of its states. An unfinished table
//! is incomplete but never wrong: two words that lead to one state are equal.
//!
//! An entry may have a weight, and the weights along both sides of a relation must have the same sum. The
//! table then stands for an action on the pairs (state, integer).
//!
//! The last letters may be the *markers* of gluing along bridges. A marker m is not idempotent, and an arrow at m gives
//! only the relation that keeps the number of markers: s m s = s m for s → m, and t m t = m t for m → t.

use std::collections::VecDeque;

use super::Meter;
use crate::graph::Graph;
use crate::runtime::{Result, memory};
use crate::words::Letter;

/// The state of the empty word. State 0 stands for no entry, and leads only to itself.
pub(crate) const ROOT: u32 = 1;

/// The relations of two letters a and b.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bond {
    /// a b = b a.
    None,
    /// An arrow from a to b: a b = a b a = b a b.
    Arrow,
    /// An arrow from b to a: b a = b a b = a b a.
    Back,
    /// a b a = b a b.
    Edge,
}

/// The bond of each ordered pair of letters, as an n × n matrix, row after row. With `reversed`, the bonds
/// are the opposite monoid's.
pub(crate) fn bonds(graph: &Graph, reversed: bool) -> Result<Vec<Bond>> {
    let n = graph.n() as usize;
    let mut bonds = memory::room("the relations", n * n)?;
    bonds.resize(n * n, Bond::None);
    for (a, b) in graph.arrows().map(|(a, b)| if reversed { (b, a) } else { (a, b) }) {
        let (there, back) = ((a as usize - 1) * n + b as usize - 1, (b as usize - 1) * n + a as usize - 1);
        (bonds[there], bonds[back]) =
            if bonds[there] == Bond::None { (Bond::Arrow, Bond::Back) } else { (Bond::Edge, Bond::Edge) };
    }
    Ok(bonds)
}

/// Each pair of the `n` letters once, with its bond. The tail of an arrow comes first.
pub(crate) fn pairs(bonds: &[Bond], n: usize) -> Vec<(usize, usize, Bond)> {
    let all = (0..n * n).map(|i| (i / n, i % n, bonds[i]));
    all.filter(|&(a, b, bond)| bond == Bond::Arrow || a < b && bond != Bond::Back).collect()
}

/// The weight of an entry: `()` in a table without weights, and otherwise `i64`, with sums modulo 2^64.
pub(crate) trait Weight: Copy + Default + PartialEq {
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
}

impl Weight for () {
    fn plus(self, (): ()) {}
    fn minus(self, (): ()) {}
}

impl Weight for i64 {
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    fn minus(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }
}

/// A state, and a weight with which it is reached.
pub(crate) type Place<W> = (u32, W);

/// Why a run of a search has stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    /// The search has ended, and its result is exact.
    Closed,
    /// The search has used the steps that it was given, and can go on.
    Paused,
    /// The search needs more states than it may have.
    Full,
    /// Two weights contradict each other.
    Collapsed,
}

/// The links for a state p and a letter a. They chain, for each state, the list of the other states that a
/// takes to it.
#[derive(Clone, Copy, Default)]
struct Links {
    /// The first of the other states that a takes to p, or 0.
    first: u32,
    /// The state after p in the list of the state p a, or 0.
    next: u32,
}

/// A partial table of states and letters that grows by Stephen's procedure, with weights of type `W`.
pub(crate) struct Closure<W> {
    n: usize,
    /// The number of letters that are no markers.
    idempotents: usize,
    bonds: Vec<Bond>,
    entries: Vec<Place<W>>,
    links: Vec<Links>,
    /// For each state, the place that it has been merged into, or state 0 if it is not merged.
    merged: Vec<Place<W>>,
    /// The merges that are still to be made: each is a state, and the place that it must become.
    merges: Vec<(u32, Place<W>)>,
    /// The entries whose relations must be looked at again.
    changed: Vec<(u32, u32)>,
    /// The states and pairs of letters at which a relation needs a new state, oldest first.
    wanted: VecDeque<(u32, u16, u16)>,
    is_collapsed: bool,
}

impl<W: Weight> Closure<W> {
    /// The most vertices that the graph of a closure may have.
    pub const LETTERS: usize = 1 << 12;

    /// The table of the empty word. With `reversed`, the relations are the opposite monoid's.
    pub fn new(graph: &Graph, reversed: bool) -> Result<Self> {
        let (n, bonds) = (graph.n() as usize, bonds(graph, reversed)?);
        let (entries, links, merged, merges, changed, wanted, is_collapsed) = Default::default();
        let mut closure =
            Self { n, idempotents: n, bonds, entries, links, merged, merges, changed, wanted, is_collapsed };
        closure.new_state()?;
        closure.new_state()?;
        Ok(closure)
    }

    /// The table of the empty word, where each letter after the first `idempotents` is a marker.
    pub fn with_markers(graph: &Graph, idempotents: usize) -> Result<Self> {
        Ok(Self { idempotents, ..Self::new(graph, false)? })
    }

    /// The number of states made so far, including merged ones.
    pub fn states(&self) -> usize {
        self.merged.len() - 1
    }

    /// The number of entries and relations that wait to be looked at.
    pub fn backlog(&self) -> usize {
        self.wanted.len() + self.changed.len()
    }

    /// Where the letter at index `a` leads from a state that is not merged.
    #[inline]
    pub fn next(&self, (p, weight): Place<W>, a: usize) -> Place<W> {
        let (q, more) = self.entries[p as usize * self.n + a];
        (q, weight.plus(more))
    }

    pub(super) fn bond(&self, a: usize, b: usize) -> Bond {
        self.bonds[a * self.n + b]
    }

    pub(super) fn pairs(&self) -> Vec<(usize, usize, Bond)> {
        pairs(&self.bonds, self.n)
    }

    /// Each state and index of a letter that lead to `p`, including the loops at `p`.
    pub(super) fn sources(&self, p: u32) -> impl Iterator<Item = (u32, usize)> {
        (0..self.n).filter(move |&a| self.entries[p as usize * self.n + a].0 == p).flat_map(move |a| {
            let first = Some((p, self.links[p as usize * self.n + a].first));
            std::iter::successors(first, move |&(_, later)| self.listed(later, a)).map(move |(q, _)| (q, a))
        })
    }

    /// The place that a given place has become through the merges so far.
    #[inline]
    pub fn find(&self, (mut p, mut weight): Place<W>) -> Place<W> {
        while let (into @ 1.., more) = self.merged[p as usize] {
            (p, weight) = (into, weight.plus(more));
        }
        (p, weight)
    }

    /// The state to which the letter at index `a` leads from `p`. A new state is made if the entry is
    /// missing.
    pub fn extend(&mut self, p: u32, a: usize) -> Result<u32> {
        let from = self.find((p, W::default()));
        if self.next(from, a).0 == 0 {
            let q = self.new_state()?;
            self.join(from, a, (q, from.1));
        }
        Ok(self.next(from, a).0)
    }

    /// Adds a path that spells `word` from the root, and returns the state at its end.
    pub fn spell(&mut self, mut word: impl Iterator<Item = Letter>) -> Result<u32> {
        word.try_fold(ROOT, |p, a| self.extend(p, a as usize - 1))
    }

    /// Adds a cycle at the root that spells `word` and has this `weight`. The table must have no other path
    /// yet.
    pub fn spell_a_cycle(&mut self, word: &[Letter], weight: W) -> Result<()> {
        let end = self.spell(word.iter().copied())?;
        self.merges.push((end, (ROOT, weight)));
        Ok(())
    }

    /// Works on closing the table until the meter reaches `until`. Every deduction that needs no new state
    /// is made before a state is added.
    pub fn run(&mut self, meter: &mut Meter, until: u64, most_states: usize) -> Result<Stage> {
        while !self.is_collapsed {
            // Until the merges are made, a state may be cut off from the root.
            if meter.steps >= until && self.merges.is_empty() {
                return Ok(Stage::Paused);
            }
            // Makes room for what one step below adds to `changed`. A step may add more only on account of
            // the states that lead to the state at hand.
            memory::reserve("the table", &mut self.changed, 8 * self.n)?;
            let steps = if let Some((p, q)) = self.merges.pop() {
                self.merge(p, q)
            } else if let Some((p, a)) = self.changed.pop() {
                self.look_around(p, a as usize)?
            } else if let Some(&(p, a, b)) = self.wanted.front() {
                match self.look(self.find((p, W::default())).0, a.into(), b.into()) {
                    None => drop(self.wanted.pop_front()),
                    Some(_) if self.states() >= most_states => return Ok(Stage::Full),
                    Some((r, c)) => drop(self.extend(r, c)?),
                }
                1
            } else {
                return Ok(Stage::Closed);
            };
            meter.add(steps, self.states())?;
        }
        Ok(Stage::Collapsed)
    }

    fn new_state(&mut self) -> Result<u32> {
        memory::reserve("the table", &mut self.entries, self.n)?;
        memory::reserve("the table", &mut self.links, self.n)?;
        memory::push("the table", &mut self.merged, Default::default())?;
        self.entries.resize(self.entries.len() + self.n, Default::default());
        self.links.resize(self.entries.len(), Links::default());
        Ok(self.states() as u32)
    }

    /// Makes the letter at index `a` lead from the first place to the second, and so, unless it is a
    /// marker, from the second to itself. If an entry already leads elsewhere, a merge is queued.
    fn join(&mut self, (p, start): Place<W>, a: usize, (q, end): Place<W>) {
        match self.next((p, start), a) {
            (0, _) => {
                self.write(p, a, (q, end.minus(start)));
                if p != q && a < self.idempotents {
                    self.join((q, end), a, (q, end));
                }
            }
            (r, weight) if (r, weight) != (q, end) => self.merges.push((r, (q, end.minus(weight)))),
            _ => {}
        }
    }

    fn write(&mut self, p: u32, a: usize, (q, weight): Place<W>) {
        let (from, to) = (p as usize * self.n + a, q as usize * self.n + a);
        self.entries[from] = (q, weight);
        if p == q {
            self.is_collapsed |= weight != W::default();
        } else {
            self.links[from].next = std::mem::replace(&mut self.links[to].first, p);
        }
        self.changed.push((p, a as u32));
    }

    /// Merges the places (`p`, 0) and `q`, keeping the older state. Returns the steps that the merge took.
    fn merge(&mut self, p: u32, q: Place<W>) -> usize {
        let (p, q) = (self.find((p, W::default())), self.find(q));
        let (gone, kept) = if p.0 > q.0 { (p, q) } else { (q, p) };
        let (gone, kept, shift) = (gone.0, kept.0, kept.1.minus(gone.1));
        if gone == kept {
            self.is_collapsed |= shift != W::default();
            return 1;
        }
        self.merged[gone as usize] = (kept, shift);
        let before = self.changed.len();
        for a in 0..self.n {
            let mut r = std::mem::take(&mut self.links[gone as usize * self.n + a].first);
            while r != 0 {
                let later = self.links[r as usize * self.n + a].next;
                if self.merged[r as usize].0 == 0 {
                    self.write(r, a, (kept, self.next((r, shift), a).1));
                }
                r = later;
            }
            if let target @ (1.., _) = self.next((gone, W::default()), a) {
                self.join((kept, shift), a, self.find(target));
            }
        }
        self.n + self.changed.len() - before
    }

    /// The first state that is not merged in a list of [`Links`] for the letter at index `a`, from `r` on,
    /// and the state that follows it in the list.
    #[inline]
    fn listed(&self, mut r: u32, a: usize) -> Option<(u32, u32)> {
        while r != 0 {
            let later = self.links[r as usize * self.n + a].next;
            if self.merged[r as usize].0 == 0 {
                return Some((r, later));
            }
            r = later;
        }
        None
    }

    /// Looks at each relation that passes through the entry of state `p` and the letter at index `a`, and
    /// returns the steps taken. Such a relation starts at most two letters before the entry.
    fn look_around(&mut self, p: u32, a: usize) -> Result<usize> {
        let (n, mut steps) = (self.n, 1);
        if self.merged[p as usize].0 != 0 {
            return Ok(steps);
        }
        for b in (0..n).filter(|&b| b != a) {
            steps += self.look_and_note(p, a, b)?;
            if self.entries[p as usize * n + b].0 != p && b < self.idempotents {
                continue;
            }
            let mut middle = Some((p, self.links[p as usize * n + b].first));
            while let Some((r, later)) = middle {
                if r != p {
                    steps += self.look_and_note(r, a, b)?;
                }
                let mut rest = if self.bonds[a * n + b] == Bond::None {
                    0
                } else {
                    self.links[r as usize * n + a].first
                };
                while let Some((s, later)) = self.listed(rest, a) {
                    (steps, rest) = (steps + self.look_and_note(s, a, b)?, later);
                }
                middle = self.listed(later, b);
            }
        }
        Ok(steps)
    }

    #[inline]
    fn look_and_note(&mut self, p: u32, a: usize, b: usize) -> Result<usize> {
        if self.look(p, a, b).is_some() {
            if self.wanted.len() == self.wanted.capacity() {
                memory::afford("the table", 16.0 * self.wanted.len() as f64)?;
            }
            self.wanted.push_back((p, a as u16, b as u16));
        }
        Ok(1)
    }

    /// Deduces what the relations of the letters at indices `a` and `b` say at state `p`. If one side can
    /// be read in full, but another not even as far as its last letter, returns the first entry that is
    /// missing, as a state and the index of a letter.
    #[inline(always)]
    fn look(&mut self, p: u32, a: usize, b: usize) -> Option<(u32, usize)> {
        let bond = self.bonds[a * self.n + b];
        let (a, b) = if bond == Bond::Back { (b, a) } else { (a, b) };
        let (x, y) = (self.next((p, W::default()), a), self.next((p, W::default()), b));
        let (xb, ya) = (self.next(x, b), self.next(y, a));
        // Each side, as the place before its last letter and that letter.
        let sides = match bond {
            Bond::None => [(x, b), (y, a), (y, a)],
            Bond::Edge => [(xb, a), (ya, b), (ya, b)],
            _ if b >= self.idempotents => [(x, b), (xb, a), (xb, a)],
            _ if a >= self.idempotents => [(x, b), (ya, b), (ya, b)],
            _ => [(x, b), (xb, a), (ya, b)],
        };
        let ends = match bond {
            Bond::None => [xb, ya, ya],
            _ => sides.map(|(place, letter)| self.next(place, letter)),
        };
        if ends[0] == ends[1] && ends[1] == ends[2] {
            return None;
        }
        let end = ends.into_iter().find(|end| end.0 != 0)?;
        sides.iter().filter(|side| side.0.0 != 0).for_each(|&(place, letter)| self.join(place, letter, end));
        match bond {
            _ if x.0 == 0 => Some((p, a)),
            Bond::Arrow | Bond::Back if b >= self.idempotents => None,
            _ if y.0 == 0 => Some((p, b)),
            Bond::Edge if xb.0 == 0 => Some((x.0, b)),
            Bond::Edge | Bond::Arrow | Bond::Back if ya.0 == 0 => Some((y.0, a)),
            _ => None,
        }
    }
}
