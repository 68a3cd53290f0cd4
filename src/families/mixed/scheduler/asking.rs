//! Runs the turns that [`choice::word`](super::choice::word) gives to a question about words.

use log::debug;
use smallvec::SmallVec;

use super::LOG;
use super::budget::{Account, Question};
use super::shares::SHARES;
use super::whole::Goal;
use super::word::{Choice, Moment, Schedule, Seen, Standing};
use crate::families::mixed::component::Component;
use crate::families::mixed::methods::classes::Stage;
use crate::families::mixed::methods::search::{Search, SearchKind};
use crate::runtime::Result;
use crate::words::{Letter, Side};

/// One try of a question's fallback, which gets the searches so far and about that many steps.
#[derive(Clone, Copy)]
pub(crate) struct Turn<'a> {
    pub moment: Moment,
    pub steps: u64,
    pub searches: &'a [Search],
}

impl Turn<'_> {
    /// The tables of divisors. Even an unfinished table says only what is true.
    pub fn tables(&self) -> impl Iterator<Item = &Search> {
        self.searches.iter().filter(|search| search.kind() == SearchKind::Divisors)
    }
}

impl Component {
    /// Answers the question `what` by searches from the `starts`: each is a word, and the side from which
    /// it is read. `closed` makes the answer from the first search that ends, and from the number of that
    /// search's start. The `fallback` may answer instead, and is tried as soon as the monoid has normal forms.
    pub fn ask<T>(
        &self,
        what: &str,
        starts: &[(&[Letter], Side)],
        closed: impl FnOnce(usize, &Search) -> Result<T>,
        mut fallback: impl FnMut(Turn) -> Result<Option<T>>,
    ) -> Result<T> {
        let letters = starts.iter().map(|start| start.0.len()).max().unwrap_or_default();
        debug!(target: LOG, "question: {what}; {letters} letters in {} generators", self.n());
        let question = self.budget.question(letters);
        let mut schedule = Schedule::new(starts.len(), letters, self.n(), self.has_normal_forms());
        // Beside each search is the number of its start, as a start may have no room for a search.
        let (mut meter, mut searches, mut origins) = (self.meter(), Vec::new(), Vec::new());
        loop {
            let standings: SmallVec<[Standing; 8]> = searches.iter().map(Search::standing).collect();
            let (steps_left, has_normal_forms) = (Question::left(Account::Words), self.has_normal_forms());
            let choice;
            (choice, schedule) = schedule.next(Seen { searches: &standings, steps_left, has_normal_forms });
            match choice {
                Choice::Start { kind, start } => {
                    let search = Search::new(kind, &self.graph, starts[start], &self.budget)?;
                    origins.extend(search.is_some().then_some(start));
                    searches.extend(search);
                }
                Choice::Run { place, steps } => {
                    let (search, before) = (&mut searches[place], meter.steps);
                    let stage = search.run(&mut meter, steps, &self.budget)?;
                    debug!(target: LOG, "turn of {steps} steps for {search}");
                    self.spend_and_study(meter.steps - before + SHARES.overhead)?;
                    if stage == Stage::Closed {
                        return closed(origins[place], search);
                    }
                }
                Choice::Fallback { moment, steps } => {
                    debug!(target: LOG, "turn of {steps} steps for the fallback");
                    if let Some(answer) = fallback(Turn { moment, steps, searches: &searches })? {
                        return Ok(answer);
                    }
                }
                Choice::Enlarge { place } => {
                    debug!(target: LOG, "more room for {}", searches[place]);
                    searches[place].enlarge();
                }
                Choice::CompleteEarly => self.complete_early()?,
                Choice::LastResort => break,
            }
        }
        drop(meter);
        debug!(target: LOG, "no search can go on, so the whole monoid and the fallback get a last try");
        self.study_for(&question, Goal::NormalForms)?;
        let steps = self.budget.steps(0).min(Question::left(Account::Words));
        let last = Turn { moment: Moment::Last, steps, searches: &searches };
        fallback(last)?.ok_or_else(|| self.undecided(what, &Search::accounts(&searches)))
    }
}
