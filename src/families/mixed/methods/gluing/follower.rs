//! Gluing as a follower of a walker. A step settles only the pieces that it touches, and keeps them for an undo.

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use super::pieces::Pieces;
use super::settling::{Glued, Journal, Local};
use crate::families::mixed::component::Component;
use crate::families::mixed::methods::classes::{Meter, Stage};
use crate::families::mixed::methods::followers::{Follower, Outcome, Walk};
use crate::families::mixed::scheduler::turns::{Method, Standing};
use crate::runtime::{Result, interrupt, memory};
use crate::words::Letter;
use crate::words::stepper::WALKER;

pub(crate) struct GluingFollower {
    element: Glued,
    /// The letters of the last prefix that has been settled, of the one in hand, and of that one's part that is read.
    settled: usize,
    goal: usize,
    read: usize,
    /// The last prefixes that were settled, each as its letters and the journal that leads back to it from the next.
    journals: VecDeque<(usize, Journal)>,
    /// The walker's start, or the empty prefix until the start has been settled, with its number of letters.
    start: (usize, Vec<Local>),
    steps: u64,
    is_open: bool,
}

impl GluingFollower {
    pub fn new(pieces: &Arc<Pieces>) -> Result<Self> {
        let element = Glued::new(pieces)?;
        let (start, journals) = ((0, element.locals.clone()), VecDeque::new());
        Ok(Self { element, settled: 0, goal: 0, read: 0, journals, start, steps: 0, is_open: true })
    }

    /// Settles the start, then all that cannot be undone, and then one letter at a time.
    fn follow(&mut self, component: &Component, walk: &Walk, meter: &mut Meter, until: u64) -> Result<Stage> {
        while self.settled < walk.word.len() {
            if self.goal == self.settled {
                let stops = [walk.start, walk.undoable.min(walk.word.len() - 1)];
                self.goal = stops.into_iter().find(|&stop| stop > self.settled).unwrap_or(self.settled + 1);
                self.element.start_journal();
            }
            let stage = self.element.read(
                (&walk.word[..self.goal], &mut self.read),
                meter,
                until,
                &component.budget,
            )?;
            if stage != Stage::Closed {
                return Ok(stage);
            }
            while self.journals.front().is_some_and(|oldest| oldest.0 < walk.undoable) {
                self.journals.pop_front();
            }
            let journal = self.element.end_journal();
            // The copies in the journal are work too.
            meter.add(journal.iter().map(|(_, local)| 4 + local.word.len() / 8).sum(), 0)?;
            if self.journals.len() == self.journals.capacity() {
                memory::afford(WALKER, 64.0 * self.journals.len() as f64)?;
            }
            self.journals.push_back((std::mem::replace(&mut self.settled, self.goal), journal));
            if self.settled == walk.start {
                self.start = (walk.start, self.element.locals.clone());
            }
        }
        Ok(Stage::Closed)
    }
}

impl Method<Walk> for GluingFollower {
    fn take_turn(
        &mut self,
        component: &Component,
        walk: &Walk,
        meter: &mut Meter,
        steps: u64,
    ) -> Result<Stage> {
        let before = meter.steps;
        let stage = self.follow(component, walk, meter, before + steps)?;
        self.steps += meter.steps - before;
        self.is_open = stage != Stage::Full;
        // The meter of a quick step never comes as far as a look at Ctrl-C.
        interrupt::tick(8 * (meter.steps - before) as usize)?;
        component.earn_a_study(meter.steps - before).map(|()| stage)
    }

    fn standing(&self, _: &Component, walk: &Walk) -> Result<Standing> {
        let promise = (walk.word.len() - self.settled) as u64;
        Ok(Standing { is_open: self.is_open, steps: self.steps, promise, is_reserve: false })
    }
}

impl Follower for GluingFollower {
    fn outcome(&self) -> Outcome {
        let (_, journal) = self.journals.back().expect("a letter has been read");
        let is_change = journal.iter().any(|(piece, before)| !before.is_same(&self.element.locals[*piece]));
        is_change.then_some(self.element.length as u32)
    }

    fn retreat(&mut self, letters: usize) {
        if self.goal <= letters {
            return;
        }
        let unfinished = self.element.end_journal();
        self.element.restore(unfinished);
        while self.settled > letters {
            if let Some((settled, journal)) = self.journals.pop_back() {
                self.element.restore(journal);
                self.settled = settled;
            } else {
                self.element.restore(self.start.1.iter().cloned().enumerate());
                self.settled = self.start.0;
            }
        }
        (self.goal, self.read) = (self.settled, self.settled);
    }

    fn forget(&mut self, _: &Walk) {
        self.journals = VecDeque::new();
    }

    fn shortlex(&mut self, _: &Component, walk: &Walk) -> Result<Option<Vec<Letter>>> {
        if self.settled == walk.word.len() { self.element.shortlex() } else { Ok(None) }
    }
}

impl fmt::Display for GluingFollower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the walker's gluing along bridges: {} letters read after {} steps",
            self.settled, self.steps
        )
    }
}
