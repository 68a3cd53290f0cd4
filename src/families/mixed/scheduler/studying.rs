//! When the whole monoid is studied, and for how long.

use std::sync::atomic::Ordering::Relaxed;

use log::debug;

use super::LOG;
use super::budget::{Account, Completer, Question};
use super::turns::{Method, Pause};
use super::whole::{FIRST_COMPLETION, Goal, Schedule, is_study_due};
use crate::families::mixed::component::Component;
use crate::families::mixed::methods::classes::Meter;
use crate::families::mixed::methods::{self, whole::Completing};
use crate::runtime::parallel::locked;
use crate::runtime::{Error, Result};
use crate::words::Side;

/// The monoid of a connected graph grows by about this factor or more with each vertex, as that of a path whose arrows
/// alternate does.
const LEAST_GROWTH: f64 = 2.6;

impl Component {
    /// Counts `steps` as spent on words, both in the question's account and towards a study.
    pub fn spend_and_study(&self, steps: u64) -> Result<()> {
        Question::spend(Account::Words, steps);
        self.earn_a_study(steps)
    }

    /// Whether words are best left to gluing alone: the graph has a bridge, and no enumeration could end.
    fn is_left_to_gluing(&self) -> Result<bool> {
        let is_large = LEAST_GROWTH.powf(self.n() as f64) > self.budget.elements(self.n()) as f64;
        Ok(is_large && self.pieces(Side::Left)?.is_some())
    }

    /// Studies the whole monoid if, with these `steps`, the cost of words has grown fourfold. The study gets as many
    /// steps as the words have had, since a table or rules would make all later words cheap.
    pub fn earn_a_study(&self, steps: u64) -> Result<()> {
        let before = self.spent.fetch_add(steps, Relaxed);
        if !is_study_due(before, before + steps) || self.is_left_to_gluing()? {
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
            || self.is_left_to_gluing()?
            || self.finiteness()? != Some(false)
            || !completer.is_imported()?
        {
            return Ok(());
        }
        debug!(target: LOG, "early completion of {} generators", self.n());
        Completing.take_turn(self, &Goal::NormalForms, &mut self.meter(), FIRST_COMPLETION).map(drop)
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
        let (mut methods, mut schedule) = (methods::for_the_whole(), Schedule::new(steps));
        while !self.has_reached(goal)? {
            // Another thread may have taken the finished enumeration, and then this one enumerates again.
            let listed = locked(&self.listed).take();
            if let Some(listed) = listed {
                drop(self.table.set(listed.table()?.into()));
                continue;
            }
            debug!(target: LOG, "study of {} generators for {goal:?}", self.n());
            if self.take_turns(&goal, &mut methods, &mut schedule, meter)? == Pause::Stop {
                return self.has_reached(goal);
            }
        }
        Ok(true)
    }

    fn has_reached(&self, goal: Goal) -> Result<bool> {
        Ok(match goal {
            Goal::Finiteness => self.finiteness()?.is_some(),
            Goal::Proof => self.finiteness()? == Some(true) || self.proof().is_some(),
            Goal::Size => self.size().is_some() || self.rules().is_some(),
            Goal::NormalForms => self.has_normal_forms(),
            Goal::Table => self.table().is_some(),
        })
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
