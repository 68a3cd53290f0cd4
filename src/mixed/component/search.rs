//! The search for an automaton that reads the words equal to a given one, from one side: the table
//! of its divisors, or the least automaton. The right side is the left one of the opposite monoid.

use std::fmt;

use super::budget::Budget;
use super::choice::word::Standing;
use super::divisors::{Divisors, as_read, content};
use super::table::ShortlexTable;
use crate::classes::{ClassSearch, Closure, Meter, ROOT, Stage};
use crate::graph::Graph;
use crate::runtime::{Result, interrupt};
use crate::words::{Letter, Side};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SearchKind {
    Divisors,
    Class,
}

impl SearchKind {
    pub const ALL: [Self; 2] = [Self::Divisors, Self::Class];
}

enum Work {
    /// With the state of the word.
    Divisors(Closure<()>, u32),
    Class(Box<ClassSearch>),
}

/// It has only the letters that occur.
pub(super) struct Search {
    work: Work,
    letters: Vec<Letter>,
    side: Side,
    length: usize,
    stage: Stage,
    steps: u64,
    /// Those since the last turn in which its backlog fell.
    stalled: u64,
}

impl Search {
    /// `None` if the budget has no room for the word itself.
    pub fn new(
        kind: SearchKind,
        graph: &Graph,
        (word, side): (&[Letter], Side),
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let (letters, length) = (content(word, graph.n()), word.len());
        let room = budget.room(letters.len(), length);
        if kind == SearchKind::Divisors && length >= room.states || letters.len() > Closure::<()>::LETTERS {
            return Ok(None);
        }
        interrupt::tick(length * letters.len())?;
        let part = (letters.len() < graph.n() as usize).then(|| graph.restricted(&letters));
        let (graph, reversed) = (part.as_ref().unwrap_or(graph), side == Side::Right);
        let word = as_read(word, &letters, side).expect("a word has its own letters");
        let work = match kind {
            SearchKind::Divisors => {
                let mut closure = Closure::new(graph, reversed)?;
                let end = closure.spell(word.into_iter())?;
                Work::Divisors(closure, end)
            }
            SearchKind::Class => Work::Class(ClassSearch::new(graph, word, reversed)?.into()),
        };
        Ok(Some(Self { work, letters, side, length, stage: Stage::Paused, steps: 0, stalled: 0 }))
    }

    pub fn kind(&self) -> SearchKind {
        if let Work::Divisors(..) = self.work { SearchKind::Divisors } else { SearchKind::Class }
    }

    pub fn standing(&self) -> Standing {
        let Self { steps, stalled, length, .. } = *self;
        Standing {
            kind: self.kind(),
            is_open: self.is_open(),
            steps,
            stalled,
            backlog: self.backlog(),
            length,
        }
    }

    fn is_open(&self) -> bool {
        self.stage == Stage::Paused
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn states(&self) -> usize {
        match &self.work {
            Work::Divisors(closure, _) => closure.states(),
            Work::Class(class) => class.size(),
        }
    }

    /// The relations that wait in a table, or the letters that an automaton has yet to read.
    fn backlog(&self) -> usize {
        match &self.work {
            Work::Divisors(closure, _) => closure.backlog(),
            Work::Class(class) => class.unread(),
        }
    }

    /// Takes up to that many more `steps`. It is full when it has had all that the `budget` allows.
    pub fn run(&mut self, meter: &mut Meter, steps: u64, budget: &Budget) -> Result<Stage> {
        let (room, start, backlog) =
            (budget.room(self.letters.len(), self.length), meter.steps, self.backlog());
        let until = start.saturating_add(steps);
        while self.is_open() && meter.steps < until {
            let allowed = match &self.work {
                Work::Divisors(..) => budget.table_steps(self.length),
                Work::Class(class) => budget.steps(self.length - class.unread()),
            };
            let (before, left) = (meter.steps, allowed.saturating_sub(self.steps));
            self.stage = match &mut self.work {
                _ if left == 0 => Stage::Full,
                Work::Divisors(closure, _) => closure.run(meter, until.min(before + left), room.states)?,
                Work::Class(class) => class.run(meter, until.min(before + left), room)?,
            };
            self.steps += meter.steps - before;
        }
        self.stalled = if self.backlog() < backlog { 0 } else { self.stalled + meter.steps - start };
        Ok(self.stage)
    }

    /// Where the letter at index `a` leads.
    fn next(&self, state: u32, a: usize) -> u32 {
        match &self.work {
            Work::Divisors(closure, _) => closure.next((state, ()), a).0,
            Work::Class(class) => class.next(state, a),
        }
    }

    /// The state of the word. A class automaton has none until it is closed.
    fn end(&self) -> u32 {
        match &self.work {
            Work::Divisors(closure, end) => closure.find((*end, ())).0,
            Work::Class(class) => class.end(),
        }
    }

    /// Whether it shows that `word` equals its own. Once it is closed, no other word does.
    pub fn reads(&self, word: &[Letter]) -> bool {
        as_read(word, &self.letters, self.side).is_some_and(|word| {
            word.iter().fold(ROOT, |state, &a| self.next(state, a as usize - 1)) == self.end()
        })
    }

    /// Those found so far.
    pub fn divisors(&self) -> Result<Divisors> {
        let size = if self.kind() == SearchKind::Divisors { self.states() } else { 1 };
        let (table, numbers) =
            ShortlexTable::new(self.letters.len(), size, usize::MAX, |p, a| self.next(p, a))?;
        Ok(Divisors::new(table.into(), numbers[self.end() as usize] - 1, self.letters.clone(), self.side))
    }

    /// How far the `searches` of each method came.
    pub fn accounts(searches: &[Self]) -> Vec<String> {
        let of = |kind| searches.iter().filter(move |search| search.kind() == kind);
        let table = of(SearchKind::Divisors)
            .map(Self::states)
            .max()
            .map_or("the word is too long for a table".into(), |states| {
                format!("the table of divisors stopped at {states} states")
            });
        let class = of(SearchKind::Class).map(|search| (search.backlog(), search.length)).min().map(
            |(unread, length)| format!("the class automaton stopped with {unread} of {length} letters to go"),
        );
        [table].into_iter().chain(class).collect()
    }
}

/// How far the search has come, for the log.
impl fmt::Display for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, backlog) = match self.kind() {
            SearchKind::Divisors => ("table of divisors", "relations waiting"),
            SearchKind::Class => ("class automaton", "letters unread"),
        };
        let side = if self.side == Side::Left { "left" } else { "right" };
        write!(f, "the {side} {name}: {:?} after {} steps, ", self.stage, self.steps)?;
        write!(f, "with {} states and {} {backlog}", self.states(), self.backlog())
    }
}
