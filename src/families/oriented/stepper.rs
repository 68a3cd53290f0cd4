//! A shortest word that gains a letter at a time, by the two cancellations of `graph/cancellation.rs`.
//!
//! A new letter a is absorbed if no letter with an arrow into a has come since the last a. Otherwise it
//! is appended. An earlier a is cancelled once it has no *witness*: a letter between it and the next a
//! to which a has an arrow. Each occurrence counts its witnesses, and points to the occurrences that it
//! is a witness of. So appending or cancelling a letter costs its degree, however long the word is, and
//! an occurrence is cancelled at most once. No pointer goes stale, since what is cancelled has no witness.

use super::{Oriented, Word};
use crate::runtime::{Result, interrupt, memory, refuse};
use crate::words::stepper::{AnyStepper, Stepper, Stepping, WALKER, cloned};
use crate::words::{Letter, Monoid};

/// An occurrence is a run of cells: its letter, its number of witnesses, and then for each letter with an
/// arrow into it the occurrence of that letter that came last before it.
const LETTER: usize = 0;
const WITNESSES: usize = 1;
const HEADER: usize = 2;
/// A cancelled occurrence has no witness, so that cell links it to the next one in a list.
const LINK: usize = WITNESSES;
/// The first cells stand for no occurrence. What they count means nothing.
const NONE: u32 = 0;
/// Added to the letter of a cancelled occurrence.
const CANCELLED: u32 = 1 << 31;
/// The word is written afresh once it has that many cancelled occurrences for each one that is left,
/// and some more.
const SPARSENESS: usize = 3;
const FEW_CANCELLED: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Ending {
    /// The letter's last occurrence, which is never a cancelled one.
    last: u32,
    /// How often a letter with an arrow into this one has been appended since then. The letter is absorbed
    /// if that is 0, so it starts at 1.
    revivals: u32,
}

#[derive(Clone)]
struct Position {
    cells: Vec<u32>,
    /// By letter.
    endings: Vec<Ending>,
    /// The letters that are not absorbed.
    open: usize,
    length: usize,
    cancelled: usize,
}

/// What undoes a change: the ending that its letter had, and the list of what was cancelled.
type Note = (Ending, u32);

#[derive(Clone)]
struct Cancelling {
    monoid: Oriented,
    now: Position,
    start: Position,
    trail: Vec<Note>,
}

impl Position {
    /// The position of a `shortest` word, with room for that many `cells`.
    fn of(monoid: &Oriented, shortest: &[Letter], cells: usize) -> Result<Self> {
        let n = monoid.n() as usize;
        let (mut cells, mut endings) = (memory::room(WALKER, cells)?, memory::room(WALKER, n + 1)?);
        cells.resize(HEADER, 0);
        endings.resize(n + 1, Ending { last: NONE, revivals: 1 });
        let mut position = Self { cells, endings, open: n, length: 0, cancelled: 0 };
        for &a in shortest {
            interrupt::tick(2 + monoid.graph.letter_cost())?;
            position.append(monoid, a)?;
        }
        debug_assert_eq!(position.cancelled, 0, "the word is a shortest one");
        Ok(position)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.endings[..])
    }

    /// Appends a letter that is not absorbed, and cancels what that leaves without a witness.
    #[inline(always)]
    fn append(&mut self, monoid: &Oriented, a: Letter) -> Result<Note> {
        let (tails, new) = (monoid.graph.predecessors(a), self.cells.len());
        if new + HEADER + tails.len() > u32::MAX as usize {
            refuse!(Limit, "the word of a walker, with the arrows at its letters, may have 2^32 entries");
        }
        memory::reserve(WALKER, &mut self.cells, HEADER + tails.len())?;
        self.cells.extend([a, 0]);
        for &b in tails {
            let earlier = self.endings[b as usize].last;
            self.cells[earlier as usize + WITNESSES] += u32::from(earlier != NONE);
            self.cells.push(earlier);
        }
        for &b in monoid.graph.successors(a) {
            let revivals = &mut self.endings[b as usize].revivals;
            self.open += usize::from(*revivals == 0);
            *revivals += 1;
        }
        let before =
            std::mem::replace(&mut self.endings[a as usize], Ending { last: new as u32, revivals: 0 });
        (self.open, self.length) = (self.open - 1, self.length + 1);
        let is_needless = before.last != NONE && self.cells[before.last as usize + WITNESSES] == 0;
        Ok((before, if is_needless { self.cancel(monoid, before.last) } else { NONE }))
    }

    /// Cancels `first` and all that follows from it, and gives their list, the last one first.
    fn cancel(&mut self, monoid: &Oriented, first: u32) -> u32 {
        let (mut waiting, mut done) = (first, NONE);
        while waiting != NONE {
            let at = waiting as usize;
            let tails = monoid.graph.predecessors(self.cells[at + LETTER]);
            (waiting, done) = (std::mem::replace(&mut self.cells[at + LINK], done), waiting);
            self.cells[at + LETTER] += CANCELLED;
            (self.length, self.cancelled) = (self.length - 1, self.cancelled + 1);
            for (k, &b) in tails.iter().enumerate() {
                let earlier = self.cells[at + HEADER + k];
                let witnesses = &mut self.cells[earlier as usize + WITNESSES];
                *witnesses -= u32::from(earlier != NONE);
                if (*witnesses == 0) & (earlier != NONE) & (earlier != self.endings[b as usize].last) {
                    self.cells[earlier as usize + LINK] = std::mem::replace(&mut waiting, earlier);
                }
            }
        }
        done
    }

    /// The inverse of [`Self::append`].
    fn retract(&mut self, monoid: &Oriented, a: Letter, (before, mut cancelled): Note) {
        let pointers = |at: usize, a| at + HEADER..at + HEADER + monoid.graph.predecessors(a).len();
        while cancelled != NONE {
            let at = cancelled as usize;
            cancelled = std::mem::take(&mut self.cells[at + LINK]);
            self.cells[at + LETTER] -= CANCELLED;
            (self.length, self.cancelled) = (self.length + 1, self.cancelled - 1);
            for pointer in pointers(at, self.cells[at + LETTER]) {
                let earlier = self.cells[pointer];
                self.cells[earlier as usize + WITNESSES] += u32::from(earlier != NONE);
            }
        }
        let at = std::mem::replace(&mut self.endings[a as usize], before).last as usize;
        for pointer in pointers(at, a) {
            let earlier = self.cells[pointer];
            self.cells[earlier as usize + WITNESSES] -= u32::from(earlier != NONE);
        }
        self.cells.truncate(at);
        for &b in monoid.graph.successors(a) {
            let revivals = &mut self.endings[b as usize].revivals;
            *revivals -= 1;
            self.open -= usize::from(*revivals == 0);
        }
        (self.open, self.length) = (self.open + 1, self.length - 1);
    }

    /// The letters that are not cancelled, which are a shortest word.
    fn word(&self, monoid: &Oriented) -> Result<Vec<Letter>> {
        let (mut word, mut at) = (memory::room("the word", self.length)?, HEADER);
        while let Some(&letter) = self.cells.get(at + LETTER) {
            interrupt::tick(1)?;
            word.extend((letter < CANCELLED).then_some(letter));
            at += HEADER + monoid.graph.predecessors(letter % CANCELLED).len();
        }
        Ok(word)
    }
}

impl Stepping<Word> for Oriented {
    fn bytes(&self, x: &Word) -> usize {
        size_of_val(x.letters())
    }

    fn stepper(&self, start: &Word) -> Result<AnyStepper<Word>> {
        let now = Position::of(self, &start.0, HEADER)?;
        memory::afford(WALKER, now.bytes() as f64)?;
        Ok(Box::new(Cancelling { monoid: self.clone(), start: now.clone(), now, trail: Vec::new() }))
    }
}

impl Cancelling {
    /// Kept apart from `push`, so that a letter that is absorbed costs only a test.
    #[inline(never)]
    fn change(&mut self, a: Letter, remembered: bool) -> Result<bool> {
        let Self { monoid, now, start, trail } = self;
        if now.cancelled > SPARSENESS * now.length + now.endings.len() + FEW_CANCELLED && trail.is_empty() {
            // The room for the start's cells lets `reset` do without an allocation.
            *now = Position::of(monoid, &now.word(monoid)?, start.cells.len())?;
        }
        monoid.graph.tick_if_costly()?;
        memory::reserve(WALKER, trail, remembered.into())?;
        let note = now.append(monoid, a)?;
        if remembered {
            trail.push(note);
        }
        Ok(true)
    }
}

impl Stepper for Cancelling {
    type Element = Word;

    #[inline(always)]
    fn push(&mut self, a: Letter, remembered: bool) -> Result<bool> {
        if self.absorbs(a)? { Ok(false) } else { self.change(a, remembered) }
    }

    fn undo(&mut self, a: Letter) {
        self.now.retract(&self.monoid, a, self.trail.pop().expect("a change was remembered"));
    }

    fn forget(&mut self) {
        self.trail = Vec::new();
    }

    fn reset(&mut self) {
        let Self { now, start, trail, .. } = self;
        now.cells.clone_from(&start.cells);
        now.endings.copy_from_slice(&start.endings);
        (now.open, now.length, now.cancelled) = (start.open, start.length, start.cancelled);
        trail.clear();
    }

    #[inline]
    fn absorbs(&mut self, a: Letter) -> Result<bool> {
        Ok(self.now.endings[a as usize].revivals == 0)
    }

    fn length(&self) -> Option<u64> {
        Some(self.now.length as u64)
    }

    /// With a cycle in the graph, some letter of the cycle is always open.
    fn is_zero(&mut self) -> Result<bool> {
        Ok(self.now.open == 0)
    }

    fn element(&mut self) -> Result<Word> {
        self.monoid.evaluate(&self.now.word(&self.monoid)?)
    }

    fn copy(&self) -> Result<AnyStepper<Word>> {
        cloned(self, self.now.bytes() + self.start.bytes() + size_of_val(&self.trail[..]))
    }
}
