//! Runs the turns that [`choice::whole`](super::choice::whole) gives to a study of the whole monoid, and
//! keeps what the methods find.

use std::sync::atomic::Ordering::Relaxed;

use log::debug;

use super::LOG;
use super::budget::{Account, Completer, Question};
use super::shares::SHARES;
use super::whole::{Choice, Goal, Known, Schedule, completion_stops, is_study_due};
use crate::families::mixed::component::{Component, Failure};
use crate::families::mixed::methods::classes::{Meter, Stage};
use crate::families::mixed::methods::enumeration::Enumeration;
use crate::families::mixed::methods::infinite_order;
use crate::families::mixed::methods::rules::Rules;
use crate::runtime::parallel::locked;
use crate::runtime::{Error, Result};

impl Component {
    /// Counts `steps` as spent on words, and studies the whole monoid if those have grown fourfold. The study
    /// gets as many steps as the words have had, since a table or rules would make all later words cheap.
    pub fn spend_and_study(&self, steps: u64) -> Result<()> {
        Question::spend(Account::Words, steps);
        let before = self.spent.fetch_add(steps, Relaxed);
        if !is_study_due(before, before + steps) {
            return Ok(());
        }
        match self.study_aside(Goal::NormalForms, before + steps) {
            Err(Error::Limit(_)) => Ok(()), // the word may need less memory than the monoid
            outcome => outcome.map(drop),
        }
    }

    /// Runs the completion to its first stop, once for each infinite monoid, if its library is imported. A
    /// finite monoid is left to the enumeration, whose table answers more questions than rules do.
    pub fn complete_early(&self) -> Result<()> {
        let Some(completer) = self.budget.completer() else { return Ok(()) };
        if self.has_had_early_completion.swap(true, Relaxed)
            || self.has_tried_to_complete()
            || self.finiteness()? != Some(false)
            || !completer.is_imported()?
        {
            return Ok(());
        }
        let stops = completion_stops(SHARES.first_completion, self.budget.get());
        debug!(target: LOG, "early completion of {} generators, to {stops:?}", self.n());
        self.complete(&mut self.meter(), &stops)
    }

    /// Reaches the `goal` with the whole budget, or gives an error that says `what` was asked.
    pub fn reach(&self, goal: Goal, what: &str) -> Result<()> {
        if self.study_for(&self.budget.question(0), goal)? {
            return Ok(());
        }
        if let Some(completer) = self.budget.completer()
            && goal == Goal::NormalForms
            && self.finiteness()? == Some(false)
        {
            completer.require()?;
        }
        Err(self.undecided(what, &[]))
    }

    /// Studies the monoid, and says whether the `goal` is reached. Each method gets all that it may have,
    /// unless the `question` is asked on the way to another.
    pub fn study_for(&self, question: &Question, goal: Goal) -> Result<bool> {
        if question.is_outermost() {
            self.study(goal, u64::MAX, &mut self.meter())
        } else {
            self.study_aside(goal, u64::MAX)
        }
    }

    /// Studies the monoid for up to that many `steps`, which come from the open question's account.
    pub fn study_aside(&self, goal: Goal, steps: u64) -> Result<bool> {
        let mut meter = self.meter();
        let outcome = self.study(goal, steps.min(Question::left(Account::Studies)), &mut meter);
        Question::spend(Account::Studies, meter.steps);
        outcome
    }

    /// Lets the methods take turns for about that many `steps`, and says whether the goal is reached.
    fn study(&self, goal: Goal, steps: u64, meter: &mut Meter) -> Result<bool> {
        self.notice_the_library()?;
        let mut schedule = Schedule::new(goal, steps, self.budget.get());
        let (mut enumeration, mut enumerated) = (None, 0);
        loop {
            let (choice, before);
            ((choice, schedule), before) = (schedule.next(self.known(enumerated)?), meter.steps);
            debug!(target: LOG, "study of {} generators for {goal:?}: {choice:?}", self.n());
            match choice {
                Choice::Tabulate => self.tabulate()?,
                Choice::Enumerate { steps } => {
                    self.enumerate(&mut enumeration, meter, steps)?;
                    enumerated += meter.steps - before;
                }
                Choice::SeekInfiniteOrder { steps } => self.seek_infinite_order(meter, steps)?,
                Choice::Complete { stops } => self.complete(meter, &stops)?,
                Choice::Stop { is_reached } => return Ok(is_reached),
            }
        }
    }

    /// What is known by now, to a study whose enumeration has taken `enumerated` steps.
    fn known(&self, enumerated: u64) -> Result<Known> {
        let (is_finite, has_listing) = (self.finiteness()?, locked(&self.listed).is_some());
        let failures = locked(&self.failures);
        let is_open = |failure: &Option<Failure>| {
            failure.as_ref().is_none_or(|failure| failure.budget < self.budget.get())
        };
        Ok(Known {
            is_finite,
            has_proof: self.proof().is_some(),
            has_size: self.size().is_some(),
            has_listing,
            has_table: self.table().is_some(),
            has_rules: self.rules().is_some(),
            may_enumerate: is_open(&failures.enumeration),
            may_search: is_open(&failures.search),
            may_complete: is_open(&failures.completion) && self.budget.completer().is_some(),
            completed_to: failures.completion.as_ref().map(|failure| failure.budget),
            enumerated,
        })
    }

    /// Turns the finished enumeration into the table, unless another thread has taken it.
    fn tabulate(&self) -> Result<()> {
        let Some(listed) = locked(&self.listed).take() else { return Ok(()) };
        drop(self.table.set(listed.table()?.into()));
        Ok(())
    }

    /// Starts the enumeration, or goes on with the one `so_far`, for that many `steps`.
    fn enumerate(&self, so_far: &mut Option<Enumeration>, meter: &mut Meter, steps: u64) -> Result<()> {
        let (budget, states) = (self.budget.get(), self.budget.elements(self.n()));
        let fail = |account| locked(&self.failures).enumeration = Some(Failure { budget, account });
        // Each set of letters gives an element of its own.
        if self.n() > states.max(1).ilog2() as usize {
            fail(format!("it has more than {states} elements, so they were not listed"));
            return Ok(());
        }
        let mut enumeration = so_far.take().map_or_else(|| Enumeration::new(&self.graph), Ok)?;
        match enumeration.run(meter, meter.steps.saturating_add(steps), states)? {
            Stage::Closed => {
                self.size.get_or_init(|| enumeration.len());
                *locked(&self.listed) = Some(enumeration);
            }
            Stage::Paused => *so_far = Some(enumeration),
            _ => fail(format!("the enumeration stopped at {} states", enumeration.len())),
        }
        Ok(())
    }

    fn seek_infinite_order(&self, meter: &mut Meter, steps: u64) -> Result<()> {
        let (budget, most) = (self.budget.get(), self.budget.steps(0));
        match infinite_order::search(&self.graph, meter, meter.steps.saturating_add(steps.min(most)))? {
            Some(proof) => drop(self.proof.set(proof)),
            None if steps < most => {}
            None => {
                let account = format!("{most} steps found no word of infinite order");
                locked(&self.failures).search = Some(Failure { budget, account });
            }
        }
        Ok(())
    }

    /// Runs the completion as far as the last of the `stops`, and keeps its rules or its failure.
    fn complete(&self, meter: &mut Meter, stops: &[u64]) -> Result<()> {
        let steps = stops.last().copied().unwrap_or_default();
        meter.steps += steps.saturating_mul(SHARES.completion_step).min(1 << 48);
        let completer = self.budget.completer().expect("no completion is chosen without a completer");
        match completer.complete(&self.graph, stops)? {
            Ok(rules) => {
                let rules = Rules::new(self.n(), rules)?;
                let is_finite = rules.automaton()?.is_finite();
                drop(self.rules.set((rules, is_finite)));
            }
            Err(account) => {
                let (is_installed, mut failures) = (completer.is_installed()?, locked(&self.failures));
                failures.completion = Some(Failure { budget: steps, account });
                failures.lacked_the_library = !is_installed;
            }
        }
        Ok(())
    }

    /// Forgets a completion that failed for want of its library, if the library has been installed since.
    fn notice_the_library(&self) -> Result<()> {
        let lacked_it = locked(&self.failures).lacked_the_library;
        if lacked_it && self.budget.completer().map(Completer::is_installed).transpose()? == Some(true) {
            let mut failures = locked(&self.failures);
            (failures.completion, failures.lacked_the_library) = (None, false);
        }
        Ok(())
    }
}
