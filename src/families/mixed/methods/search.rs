//! The search for an automaton that reads, from one side, the words equal to a given word. The automaton
//! is the table of the word's divisors, or the least automaton of the word's class. A search from the
//! right is a search from the left in the opposite monoid.

use std::fmt;

use super::asked::{Answer, Asked, WordMethod};
use super::classes::{ClassSearch, Closure, Meter, ROOT, Stage};
use super::divisors::{Divisors, as_read};
use super::table::ShortlexTable;
use crate::families::mixed::component::Component;
use crate::families::mixed::scheduler::budget::{Budget, NARROW_ROWS};
use crate::families::mixed::scheduler::shares::SHARES;
use crate::families::mixed::scheduler::turns::{Method, Standing};
use crate::graph::Graph;
use crate::runtime::{Result, interrupt};
use crate::words::{Letter, Side, content};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SearchKind {
    Divisors,
    Class,
}

impl SearchKind {
    pub const ALL: [Self; 2] = [Self::Divisors, Self::Class];
}

enum Work {
    /// The closure of the word, and the state to which the word leads.
    Divisors(Closure<()>, u32),
    Class(Box<ClassSearch>),
}

/// One method's attempt on one word, in the subgraph of the word's letters.
pub(crate) struct Search {
    work: Work,
    /// The letters that occur in the word, in order. The search calls them 1, 2, ….
    letters: Vec<Letter>,
    side: Side,
    /// The length of the word.
    length: usize,
    stage: Stage,
    /// Whether a table of divisors has been given the room of a class automaton.
    is_enlarged: bool,
    steps: u64,
    /// The steps since the last turn in which the [backlog](Self::backlog) fell.
    stalled: u64,
}

impl Search {
    /// Sets up a search for `word` from one `side`. `None` if the budget has no room for the word itself.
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
        Ok(Some(Self {
            work,
            letters,
            side,
            length,
            stage: Stage::Paused,
            is_enlarged: false,
            steps: 0,
            stalled: 0,
        }))
    }

    pub fn kind(&self) -> SearchKind {
        if let Work::Divisors(..) = self.work { SearchKind::Divisors } else { SearchKind::Class }
    }

    /// A guess at the steps that the search has yet to take. The longer it stalls, the larger the guess.
    fn promise(&self) -> u64 {
        let backlog = self.backlog() as u64;
        match self.kind() {
            SearchKind::Divisors => backlog * SHARES.steps_a_relation + self.steps,
            SearchKind::Class => {
                // The letters that are read first are the cheapest, so the pace so far is doubled.
                let pace = 2 * self.steps / (self.length as u64 - backlog + 1);
                pace.saturating_mul(backlog).saturating_add(2 * self.stalled)
            }
        }
    }

    /// Gives a full table of divisors, once, as many states as a class automaton may have nodes. An exponential
    /// table has relations waiting at a fixed part of its states, so this is done only for a table with far fewer,
    /// which is probably polynomial and may well close.
    fn enlarge_if_thin(&mut self) {
        let is_cramped =
            self.kind() == SearchKind::Divisors && self.stage == Stage::Full && !self.is_enlarged;
        if is_cramped && self.backlog() * SHARES.thin_backlog <= self.states() {
            (self.is_enlarged, self.stage) = (true, Stage::Paused);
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

    /// Takes up to that many more `steps`. The search is full when it has had all that the `budget` allows.
    pub fn run(&mut self, meter: &mut Meter, steps: u64, budget: &Budget) -> Result<Stage> {
        let (room, start, backlog) =
            (budget.room(self.letters.len(), self.length), meter.steps, self.backlog());
        let most_states = if self.is_enlarged { room.rows } else { room.states };
        let until = start.saturating_add(steps);
        while self.is_open() && meter.steps < until {
            let allowed = match &self.work {
                Work::Divisors(..) => budget.table_steps(self.length),
                Work::Class(class) => budget.steps(self.length - class.unread()),
            };
            let (before, left) = (meter.steps, allowed.saturating_sub(self.steps));
            self.stage = match &mut self.work {
                _ if left == 0 => Stage::Full,
                Work::Divisors(closure, _) => closure.run(meter, until.min(before + left), most_states)?,
                Work::Class(class) => class.run(meter, until.min(before + left), room)?,
            };
            self.steps += meter.steps - before;
        }
        self.stalled = if self.backlog() < backlog { 0 } else { self.stalled + meter.steps - start };
        Ok(self.stage)
    }

    /// The state to which the letter at index `a` leads from `state`.
    fn next(&self, state: u32, a: usize) -> u32 {
        match &self.work {
            Work::Divisors(closure, _) => closure.next((state, ()), a).0,
            Work::Class(class) => class.next(state, a),
        }
    }

    /// The state to which the word leads. A class automaton has no such state until it is closed.
    fn end(&self) -> u32 {
        match &self.work {
            Work::Divisors(closure, end) => closure.find((*end, ())).0,
            Work::Class(class) => class.end(),
        }
    }

    /// Whether the automaton so far shows that `word` equals the search's own word. Once the search is
    /// closed, `false` means that the words differ.
    pub fn reads(&self, word: &[Letter]) -> bool {
        as_read(word, &self.letters, self.side).is_some_and(|word| {
            word.iter().fold(ROOT, |state, &a| self.next(state, a as usize - 1)) == self.end()
        })
    }

    /// The divisors that have been found so far. A class automaton must be closed.
    pub fn divisors(&self) -> Result<Divisors> {
        let size = if self.kind() == SearchKind::Divisors { self.states() } else { 1 };
        let (table, numbers) =
            ShortlexTable::new(self.letters.len(), size, usize::MAX, |p, a| self.next(p, a))?;
        Ok(Divisors::new(table.into(), numbers[self.end() as usize] - 1, self.letters.clone(), self.side))
    }

    /// For each kind of search, a sentence for the user on how far the best of these `searches` came.
    pub fn accounts(searches: &[&Self]) -> Vec<String> {
        let of = |kind| searches.iter().filter(move |search| search.kind() == kind);
        let table = of(SearchKind::Divisors)
            .map(|search| search.states())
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

/// A [`Search`] as a method. The search is set up only at its first turn, as another method may end before that.
pub(super) struct Searching<'a> {
    kind: SearchKind,
    start: (&'a [Letter], Side),
    search: Option<Search>,
    lacks_room: bool,
}

impl<'a> Searching<'a> {
    pub fn new(kind: SearchKind, start: (&'a [Letter], Side)) -> Self {
        Self { kind, start, search: None, lacks_room: false }
    }
}

impl Method<Asked<'_>> for Searching<'_> {
    fn take_turn(
        &mut self,
        component: &Component,
        _: &Asked,
        meter: &mut Meter,
        steps: u64,
    ) -> Result<Stage> {
        if self.search.is_none() {
            self.search = Search::new(self.kind, &component.graph, self.start, &component.budget)?;
            self.lacks_room = self.search.is_none();
        }
        let Some(search) = &mut self.search else { return Ok(Stage::Full) };
        let before = meter.steps;
        search.run(meter, steps, &component.budget)?;
        search.enlarge_if_thin();
        component.spend_and_study(meter.steps - before + SHARES.overhead).map(|()| search.stage)
    }

    fn standing(&self, component: &Component, _: &Asked) -> Result<Standing> {
        let (is_reserve, letters) = (self.kind == SearchKind::Class, self.start.0.len());
        let pairs = |n: usize| letters.saturating_mul(n * n / 2);
        let (is_open, steps, promise) = match &self.search {
            Some(search) => (search.is_open(), search.steps.max(1), search.promise()),
            None if is_reserve => {
                (!self.lacks_room, 0, SHARES.easy_class.at(pairs(component.n().min(NARROW_ROWS))))
            }
            None => (!self.lacks_room, 0, pairs(component.n()) as u64),
        };
        Ok(Standing { is_open, steps, promise, is_reserve })
    }
}

impl WordMethod<'_> for Searching<'_> {
    fn answer(&mut self, asked: &Asked) -> Result<Answer> {
        let search = self.search.as_ref().expect("the search has closed");
        Ok(match *asked {
            Asked::NormalForm(_) => Answer::Letters(Some(search.divisors()?.least()?)),
            Asked::Equality(words) => Answer::Truth(words.iter().all(|word| search.reads(word))),
            Asked::Descents(_, side) => Answer::Letters(Some(search.divisors()?.descents(side)?)),
            Asked::Quotient { x, .. } => Answer::Letters(search.divisors()?.quotient(x)?),
            Asked::Factor { x, .. } => Answer::Truth(search.divisors()?.has_factor(x)?),
            Asked::Automaton(..) => Answer::Automaton(search.divisors()?),
        })
    }

    fn search(&self) -> Option<&Search> {
        self.search.as_ref()
    }
}

impl fmt::Display for Searching<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, backlog) = match self.kind {
            SearchKind::Divisors => ("table of divisors", "relations waiting"),
            SearchKind::Class => ("class automaton", "letters unread"),
        };
        write!(f, "the {} {name}: ", if self.start.1 == Side::Left { "left" } else { "right" })?;
        let Some(search) = &self.search else { return f.write_str("no room for the word") };
        write!(f, "{:?} after {} steps, ", search.stage, search.steps)?;
        write!(f, "with {} states and {} {backlog}", search.states(), search.backlog())
    }
}
