//! The methods that study a whole monoid. Each keeps what it finds, or its failure, in the [`Component`].

use std::fmt;

use super::classes::{Meter, Stage};
use super::enumeration::Enumeration;
use super::infinite_order;
use super::rules::Rules;
use crate::families::mixed::component::{Component, Failure};
use crate::families::mixed::scheduler::turns::{Method, Standing};
use crate::families::mixed::scheduler::whole::{COMPLETION_STEP, Goal, completion_stops};
use crate::runtime::Result;
use crate::runtime::parallel::locked;

/// Whether a method may be tried with the present budget, after this `failure`.
fn may_try(component: &Component, failure: Option<&Failure>) -> bool {
    failure.is_none_or(|failure| failure.budget < component.budget.get())
}

/// The enumeration of all elements, which goes on from one turn to the next.
#[derive(Default)]
pub(super) struct Enumerating {
    so_far: Option<Enumeration>,
    steps: u64,
}

impl Method<Goal> for Enumerating {
    fn take_turn(&mut self, component: &Component, _: &Goal, meter: &mut Meter, steps: u64) -> Result<Stage> {
        let (budget, states) = (component.budget.get(), component.budget.elements(component.n()));
        let fail = |account| {
            locked(&component.failures).enumeration = Some(Failure { budget, account });
            Ok(Stage::Full)
        };
        // Each set of letters gives an element of its own.
        if component.n() > states.max(1).ilog2() as usize {
            return fail(format!("it has more than {states} elements, so they were not listed"));
        }
        let mut enumeration = self.so_far.take().map_or_else(|| Enumeration::new(&component.graph), Ok)?;
        let before = meter.steps;
        let stage = enumeration.run(meter, before.saturating_add(steps), states)?;
        self.steps += meter.steps - before;
        match stage {
            Stage::Closed => {
                component.size.get_or_init(|| enumeration.len());
                *locked(&component.listed) = Some(enumeration);
            }
            Stage::Paused => self.so_far = Some(enumeration),
            _ => return fail(format!("the enumeration stopped at {} states", enumeration.len())),
        }
        Ok(stage)
    }

    fn standing(&self, component: &Component, _: &Goal) -> Result<Standing> {
        let is_open = component.finiteness()? != Some(false)
            && may_try(component, locked(&component.failures).enumeration.as_ref());
        Ok(Standing { is_open, steps: self.steps, ..Standing::default() })
    }
}

impl fmt::Display for Enumerating {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the enumeration, which has had {} steps", self.steps)
    }
}

/// The search for a word of infinite order, which starts afresh in each turn.
pub(super) struct SeekingInfiniteOrder;

impl Method<Goal> for SeekingInfiniteOrder {
    fn take_turn(&mut self, component: &Component, _: &Goal, meter: &mut Meter, steps: u64) -> Result<Stage> {
        let (budget, most) = (component.budget.get(), component.budget.steps(0));
        let until = meter.steps.saturating_add(steps.min(most));
        if let Some(proof) = infinite_order::search(&component.graph, meter, until)? {
            drop(component.proof.set(proof));
            return Ok(Stage::Closed);
        }
        if steps >= most {
            let account = format!("{most} steps found no word of infinite order");
            locked(&component.failures).search = Some(Failure { budget, account });
        }
        Ok(Stage::Paused)
    }

    fn standing(&self, component: &Component, goal: &Goal) -> Result<Standing> {
        let is_open = (component.finiteness()?.is_none() || *goal == Goal::Proof)
            && may_try(component, locked(&component.failures).search.as_ref());
        Ok(Standing { is_open, is_reserve: true, ..Standing::default() })
    }
}

impl fmt::Display for SeekingInfiniteOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the search for a word of infinite order")
    }
}

/// Knuth–Bendix completion. A turn does nothing unless its steps reach a stop that no earlier turn has reached.
pub(crate) struct Completing;

impl Method<Goal> for Completing {
    fn take_turn(&mut self, component: &Component, _: &Goal, meter: &mut Meter, steps: u64) -> Result<Stage> {
        let stops = completion_stops(steps, component.budget.get());
        let reached = locked(&component.failures).completion.as_ref().map(|failure| failure.budget);
        let Some(&last) = stops.last().filter(|&&last| Some(last) > reached) else {
            return Ok(Stage::Paused);
        };
        meter.steps += last.saturating_mul(COMPLETION_STEP).min(1 << 48);
        let completer = component.budget.completer().expect("no completion is chosen without a completer");
        match completer.complete(&component.graph, &stops)? {
            Ok(rules) => {
                let rules = Rules::new(component.n(), rules)?;
                let is_finite = rules.automaton()?.is_finite();
                drop(component.rules.set((rules, is_finite)));
                Ok(Stage::Closed)
            }
            Err(account) => {
                let (is_installed, mut failures) = (completer.is_installed()?, locked(&component.failures));
                failures.completion = Some(Failure { budget: last, account });
                failures.lacked_the_library = !is_installed;
                Ok(Stage::Paused)
            }
        }
    }

    fn standing(&self, component: &Component, goal: &Goal) -> Result<Standing> {
        let is_of_use = match goal {
            Goal::Size | Goal::NormalForms => true,
            Goal::Finiteness | Goal::Proof => component.finiteness()?.is_none(),
            Goal::Table => false,
        };
        let is_open = is_of_use
            && component.budget.completer().is_some()
            && may_try(component, locked(&component.failures).completion.as_ref());
        Ok(Standing { is_open, is_reserve: true, ..Standing::default() })
    }
}

impl fmt::Display for Completing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the completion")
    }
}
