//! Listing a whole monoid, by the method of Todd and Coxeter (1936): the [closure](crate::families::mixed::methods::classes::Closure)
//! with every entry defined. The states take their turns in order, so no list of changes is needed, and a
//! state costs one row.

use super::classes::{Bond, Meter, ROOT, Stage, bonds, pairs};
use super::table::ShortlexTable;
use crate::graph::Graph;
use crate::runtime::{Result, memory};

/// The bit that marks a state as merged, in the first entry of its row. The rest of that entry then names
/// the state that it was merged into.
const MERGED: u32 = 1 << 31;

/// A Todd–Coxeter enumeration of a whole monoid, which can pause.
pub(crate) struct Enumeration {
    n: usize,
    /// Each pair of letters once, with its bond. The tail of an arrow comes first.
    pairs: Vec<(usize, usize, Bond)>,
    /// For each letter a, the letters b for which p b = p implies p a b = p a: the letters that commute
    /// with a or have an arrow to a.
    inherited: Vec<Vec<usize>>,
    /// The table, a row for each state, with 0 for no entry. An entry may name a state that has been merged
    /// since the entry was written.
    entries: Vec<u32>,
    states: u32,
    merged: u32,
    /// The state whose turn is next.
    turn: u32,
    merges: Vec<(u32, u32)>,
}

impl Enumeration {
    pub fn new(graph: &Graph) -> Result<Self> {
        let (n, bonds) = (graph.n() as usize, bonds(graph, false)?);
        let mut pairs = pairs(&bonds, n);
        // Commuting pairs come first, then edges, then arrows, as this order makes the fewest needless
        // states.
        pairs.sort_by_key(|pair| (pair.2 != Bond::None, pair.2 != Bond::Edge));
        let is_inherited =
            |a: usize, b: usize| a != b && matches!(bonds[b * n + a], Bond::None | Bond::Arrow);
        let inherited = (0..n).map(|a| (0..n).filter(|&b| is_inherited(a, b)).collect()).collect();
        Ok(Self {
            n,
            pairs,
            inherited,
            entries: vec![0; 2 * n],
            states: 1,
            merged: 0,
            turn: ROOT,
            merges: Vec::new(),
        })
    }

    /// The number of states that are not merged. Once the enumeration is closed, this is the size of the
    /// monoid.
    pub fn len(&self) -> usize {
        (self.states - self.merged) as usize
    }

    /// Enumerates until the table is closed, the meter reaches `until`, or over `most_states` states have
    /// been made.
    pub fn run(&mut self, meter: &mut Meter, until: u64, most_states: usize) -> Result<Stage> {
        let (n, room) = (self.n, self.n + 3 * self.pairs.len());
        while self.turn <= self.states {
            if meter.steps >= until {
                return Ok(Stage::Paused);
            }
            if self.states as usize > most_states {
                return Ok(Stage::Full);
            }
            let needed = (self.states as usize + 1 + room) * n;
            if self.entries.len() < needed {
                let more = (needed - self.entries.len()).max((self.entries.len() / 4).min(1 << 14));
                memory::reserve("the table", &mut self.entries, more)?;
                self.entries.resize(self.entries.len() + more, 0);
            }
            self.take_turn(self.turn);
            self.turn += 1;
            meter.add(self.pairs.len().max(1), self.len())?;
        }
        Ok(Stage::Closed)
    }

    /// Turns the enumeration into a [`ShortlexTable`]. If the enumeration is not closed, the table lacks entries,
    /// and may have several states for one element.
    pub fn table(mut self) -> Result<ShortlexTable> {
        Ok(ShortlexTable::new(self.n, self.len(), usize::MAX, |p, a| self.entry(p, a))?.0)
    }

    fn take_turn(&mut self, p: u32) {
        for k in 0..self.pairs.len() {
            if self.is_merged(p) {
                return;
            }
            let (a, b, bond) = self.pairs[k];
            let (x, y) = (self.make(p, a), self.make(p, b));
            match bond {
                _ if x == p && y == p => {}
                Bond::None => drop(self.meet((x, b), (y, a))),
                Bond::Edge => {
                    let (xb, ya) = (self.make(x, b), self.make(y, a));
                    self.meet((xb, a), (ya, b));
                }
                _ => {
                    let ya = self.make(y, a);
                    let end = self.meet((x, b), (ya, b));
                    self.join(end, a, end);
                }
            }
            if !self.merges.is_empty() {
                self.merge();
            }
        }
        if self.n == 1 {
            self.make(p, 0);
        }
    }

    #[inline(always)]
    fn is_merged(&self, p: u32) -> bool {
        self.entries[p as usize * self.n] & MERGED != 0
    }

    fn find(&self, mut p: u32) -> u32 {
        while self.is_merged(p) {
            p = self.entries[p as usize * self.n] & !MERGED;
        }
        p
    }

    /// The state to which the letter at index `a` leads from `p`, or 0 if the entry is missing.
    #[inline(always)]
    fn entry(&mut self, p: u32, a: usize) -> u32 {
        let place = p as usize * self.n + a;
        if self.is_merged(self.entries[place]) {
            self.entries[place] = self.find(self.entries[place]);
        }
        self.entries[place]
    }

    /// The state to which the letter at index `a` leads from `p`. A new state is made if the entry is
    /// missing.
    #[inline(always)]
    fn make(&mut self, p: u32, a: usize) -> u32 {
        let known = self.entry(p, a);
        if known != 0 {
            return known;
        }
        self.states += 1;
        let (q, from, to) = (self.states, p as usize * self.n, self.states as usize * self.n);
        (self.entries[from + a], self.entries[to + a]) = (q, q);
        // The new state gets its inherited loops at once. If they were left to the turn of p, many needless
        // states would be made first.
        for &b in &self.inherited[a] {
            self.entries[to + b] = if self.entries[from + b] == p { q } else { 0 };
        }
        q
    }

    /// Makes two entries, each a state and a letter's index, lead to the same state, and returns that
    /// state.
    #[inline(always)]
    fn meet(&mut self, one: (u32, usize), other: (u32, usize)) -> u32 {
        let (one, other) =
            if self.entries[one.0 as usize * self.n + one.1] == 0 { (other, one) } else { (one, other) };
        let end = self.make(one.0, one.1);
        self.join(other.0, other.1, end);
        end
    }

    /// Makes the letter at index `a` lead from `p` to `q`, and so from `q` to itself. If an entry already
    /// leads elsewhere, a merge is queued.
    #[inline(always)]
    fn join(&mut self, p: u32, a: usize, q: u32) {
        for from in [p, q] {
            match &mut self.entries[from as usize * self.n + a] {
                entry @ 0 => *entry = q,
                &mut known => {
                    if known != q {
                        self.merges.push((known, q));
                    }
                    return;
                }
            }
        }
    }

    /// Makes all the queued merges, and the merges that follow from them. Of two states, the older is kept.
    fn merge(&mut self) {
        while let Some((p, q)) = self.merges.pop() {
            let (p, q) = (self.find(p) as usize, self.find(q) as usize);
            let (kept, gone) = (p.min(q), p.max(q));
            if kept == gone {
                continue;
            }
            for a in 0..self.n {
                match (self.entries[gone * self.n + a], &mut self.entries[kept * self.n + a]) {
                    (target, entry @ 0) => *entry = target,
                    (target, &mut known) if target != 0 && target != known => {
                        self.merges.push((known, target))
                    }
                    _ => {}
                }
            }
            self.entries[gone * self.n] = MERGED | kept as u32;
            self.merged += 1;
        }
    }
}
