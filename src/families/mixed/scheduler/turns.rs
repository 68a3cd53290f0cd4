//! The trait of the methods, and the one loop in which they take turns.

use std::fmt::Display;

use log::debug;
use smallvec::SmallVec;

use super::LOG;
use super::budget::{Account, Question};
use crate::families::mixed::component::Component;
use crate::families::mixed::methods::classes::{Meter, Stage};
use crate::runtime::Result;

/// One way to answer a question of type `Q` in a [`Component`]. Its `Display` tells the log how far it has come.
pub(crate) trait Method<Q>: Display {
    /// Works on the `question` for about that many more `steps` of the `meter`, and charges them to the account
    /// that they belong to. [`Stage::Closed`] means that the method has found something.
    fn take_turn(
        &mut self,
        component: &Component,
        question: &Q,
        meter: &mut Meter,
        steps: u64,
    ) -> Result<Stage>;

    fn standing(&self, component: &Component, question: &Q) -> Result<Standing>;
}

/// How far a method has come. A [`Policy`] knows nothing else about it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Standing {
    /// Whether another turn could be of use.
    pub is_open: bool,
    /// The steps that the method has taken, which are 0 only before its first turn.
    pub steps: u64,
    /// A guess at the work that is left, by which the methods for one question are compared. Before the first
    /// turn, the least that the method is likely to need.
    pub promise: u64,
    /// Whether the method is only a second choice, for when the others do badly.
    pub is_reserve: bool,
}

/// What a policy sees when it chooses.
#[derive(Clone, Copy)]
pub(crate) struct Seen<'a> {
    pub methods: &'a [Standing],
    /// The steps that the question may still spend on words.
    pub steps_left: u64,
    /// Whether the whole monoid has a table or complete rules.
    pub has_normal_forms: bool,
}

/// A rule for dividing the work. A policy runs no method and touches no monoid.
pub(crate) trait Policy {
    fn next(&mut self, seen: Seen) -> Choice;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    /// Let the method at this `place` take that many more `steps`.
    Turn {
        place: usize,
        steps: u64,
    },
    /// Give the whole monoid its first completion now, if one is cheap and the monoid is known to be infinite.
    CompleteEarly,
    Pause(Pause),
}

/// Why the loop has returned to the code that asked the question. The loop can be entered again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pause {
    /// The method at this place has found something.
    Closed(usize),
    /// The question's own fallback should be tried, with about that many `steps`.
    Fallback { moment: Moment, steps: u64 },
    /// No method can go on.
    Stop,
}

/// When a question's fallback is tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Moment {
    /// The methods have had one turn.
    First,
    Between,
    /// All else has failed.
    Last,
}

impl Component {
    /// Carries out the choices of the `policy` among the `methods`, and logs each, until there is a reason to pause.
    pub fn take_turns<Q, M: Method<Q> + ?Sized>(
        &self,
        question: &Q,
        methods: &mut [Box<M>],
        policy: &mut impl Policy,
        meter: &mut Meter,
    ) -> Result<Pause> {
        let mut standings = SmallVec::<[Standing; 9]>::new();
        loop {
            standings.clear();
            for method in &*methods {
                standings.push(method.standing(self, question)?);
            }
            let (steps_left, has_normal_forms) = (Question::left(Account::Words), self.has_normal_forms());
            match policy.next(Seen { methods: &standings, steps_left, has_normal_forms }) {
                Choice::Turn { place, steps } => {
                    let stage = methods[place].take_turn(self, question, meter, steps)?;
                    debug!(target: LOG, "turn of {steps} steps for {}", methods[place]);
                    if stage == Stage::Closed {
                        return Ok(Pause::Closed(place));
                    }
                }
                Choice::CompleteEarly => self.complete_early()?,
                Choice::Pause(pause) => {
                    if let Pause::Fallback { steps, .. } = pause {
                        debug!(target: LOG, "turn of {steps} steps for the fallback");
                    }
                    return Ok(pause);
                }
            }
        }
    }
}
